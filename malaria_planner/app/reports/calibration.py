"""The findings of the Calibrate page and of the fit in a report."""

from malaria_planner.app.findings.fit_results import fit_blocks
from malaria_planner.app.findings.other_assumptions import other_assumption_blocks
from malaria_planner.app.findings.past_years import area_backtest_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.tasks.area_backtests import backtest
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.app.tasks.robustness import robustness
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block


def fit_inputs_of(project: Project) -> FitInputs:
    return project.fit_inputs


def calibration_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    fit = calibrate(project.fit_inputs, progress, compare=True)
    return fit_blocks(fit, has_seasons=bool(project.baseline_inputs.months))


def backtest_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """For the method that the project's plans start from."""
    method = calibrate(project.fit_inputs, progress.part(0, 0.3)).method
    return area_backtest_blocks(backtest(project.fit_inputs, method, progress.part(0.3, 1)))


def robustness_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    return other_assumption_blocks(robustness(project.fit_inputs, progress))
