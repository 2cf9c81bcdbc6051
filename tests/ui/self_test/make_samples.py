"""Writes the self-test's sample files again: python -m tests.ui.self_test.make_samples"""

from malaria_planner.ui.self_test.imports import HEADINGS, ROWS, SAMPLES
from tests.io.cases.samples import WORKBOOKS, as_html

if __name__ == "__main__":
    for ending, write in {**WORKBOOKS, "html": as_html}.items():
        (SAMPLES / f"cases.{ending}").write_bytes(write({"Made-up cases": [HEADINGS, *ROWS]}))
