"""`self-test`: works the real window off screen, to show that this copy is whole and gets the right numbers."""

from malaria_planner.ui.self_test.run import run_self_test

__all__ = ["run_self_test"]
