"""`backtest`: forecasts each past year from the years before it."""

import argparse
from dataclasses import asdict

from malaria_planner.app.calibration.areas import Skipped, each_area
from malaria_planner.app.calibration.past_years import Backtest, area_blocks, backtest, many_areas_blocks
from malaria_planner.app.calibration.settings import Method
from malaria_planner.app.commands.fit_options import add_fit_options, project_to_fit
from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models.yearly.backtest import Score
from malaria_planner.models.yearly.fit import suits

add_arguments = add_fit_options


def run(arguments: argparse.Namespace) -> Outcome:
    project = project_to_fit(arguments, None, one_area=False)
    method: Method = project.calibration.method or ("yearly" if suits(project.model) else "steady")
    tests: tuple[Backtest, ...]
    skipped: tuple[Skipped, ...]
    if arguments.area or len(project.cases.areas) == 1:
        tests, skipped = (backtest(project, method),), ()
    else:
        tests, skipped = each_area(project, lambda one, progress: backtest(one, method, progress))
    if not tests:
        message = _("No area can be checked against past years. {area}: {reason}")
        raise PlannerError(message.format(area=skipped[0].area, reason=skipped[0].reason))
    data = {
        "method": method,
        "forecasts": [
            {"area": test.area, "year": f.year, "observed": f.observed, **asdict(f.local), "year_before": f.year_before}
            for test in tests
            for f in test.forecasts
        ],
        "skipped": [asdict(area) for area in skipped],
        "score": asdict(Score.of([forecast for test in tests for forecast in test.forecasts])),
        "warnings": [warning for test in tests for warning in test.warnings],
    }
    return Outcome(
        data, area_blocks(tests[0]) if len(tests) == 1 and not skipped else many_areas_blocks(tests, skipped)
    )
