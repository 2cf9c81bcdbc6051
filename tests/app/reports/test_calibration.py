from dataclasses import replace

import pytest

from malaria_planner.app.findings.area_fits import area_fits_blocks
from malaria_planner.app.findings.fit_warnings import fit_warnings
from malaria_planner.app.findings.other_assumptions import alternative_name
from malaria_planner.app.findings.past_years import area_backtest_blocks
from malaria_planner.app.reports.calibration import calibration_blocks, robustness_blocks
from malaria_planner.app.tasks.all_areas import fit_all_areas
from malaria_planner.app.tasks.area_backtests import backtest
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.app.tasks.robustness import robustness
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.document import Chart
from malaria_planner.models.catalogue import models
from tests.app.fit_projects import example, project_of, rows, tables, words


def test_eswatini_by_the_published_method():
    project = example("eswatini").with_method("steady")
    fit = calibrate(project.fit_inputs)
    assert fit.years == tuple(range(2011, 2023))
    assert (fit.setup.parameters["a"], fit.setup.parameters["delta"]) == pytest.approx((1.8146992e-7, 4.3306772e-5))
    assert fit.estimate.rc.median == pytest.approx(0.6421324)
    assert "fits poorly" in words(calibration_blocks(project), "warning")


def test_kwazulu_natal_has_the_published_origins_and_reads_rightly_for_one_year():
    project = example("kwazulu-natal")
    cases = calibrate(project.fit_inputs).implied.origins.cases
    assert [round(cases[name].median, 1) for name in ("imported", "introduced", "indigenous")] == [460, 63.7, 10.3]
    said = words(calibration_blocks(project))
    for part in (
        "86% of cases are imported",
        "would fade out",
        "a = 1.007×10⁻⁸",
        "One year cannot show",
        "L = 2,496,000",
    ):
        assert part in said


def test_cabo_verdes_outbreak_and_the_years_after():
    project = example("cabo-verde")
    fit, blocks = calibrate(project.fit_inputs), calibration_blocks(project)
    rc = {year.year: year.rc for year in fit.yearly.by_year}
    assert rc[2017].low > 1 > max(rc[year].high for year in range(2018, 2023))
    assert fit.method == "yearly"
    assert "no sign of local transmission" in words(blocks, "finding")
    assert "fewer than 0.03" in words(blocks)  # 3 in 95 imports
    assert "above 1 in 2017" in words(blocks)
    drawn = next(block for block in blocks if isinstance(block, Chart))
    assert {series.name for series in drawn.series} >= {"Average year", "Year by year", "Reported"}


@pytest.mark.parametrize(
    ("series", "expected", "absent"),
    [
        ({"local": [0, 0], "imported": [30, 40]}, "Every case in Hill from 2015 onwards was imported", "fade"),
        ({"local": [90, 110], "imported": [0, 0]}, "No imported cases were reported", "fade"),
        ({"local": [60_000], "imported": [50]}, "would persist", "fade"),
        ({"local": [0, 1], "imported": [0, 0]}, "however few", "fade"),
        (
            {"local": [10, 12, 8, 11, 400], "imported": [30] * 5},
            "too soon to say whether malaria would fade out without imports: Rc was above 1 in 2019",
            "neither",
        ),
        ({"local": [100, 120, 80, 110, 0], "imported": [30] * 5}, "fell from 110 to none in 2019", "persist"),
        ({"local": [30, 90, 300, 900, 2600], "imported": [20] * 5}, "assume that this outbreak is met", "fade"),
        ({"local": [9], "imported": [20]}, "is not fitted and stays", "δ ="),
    ],
)
def test_sentences_suit_the_data(series, expected, absent):
    said = words(calibration_blocks(project_of(rows(**series))))
    assert expected in said
    assert absent not in said


@pytest.mark.parametrize("model", models().values(), ids=lambda model: model.name)
def test_every_model_that_counts_people_is_calibrated(model):
    project = project_of(rows(local=[190, 210], imported=[20, 22], deaths=[2, 1])).with_model(model.name)
    if not model.fitting:
        with pytest.raises(PlannerError, match="shares, not people"):
            calibrate(project.fit_inputs)
        return
    said = words(calibration_blocks(project))
    deaths = ("delta",) if "delta" in model.parameter else ()
    assert calibrate(project.fit_inputs).fitted == (*model.fitting.transmission, *deaths)
    assert ("Without imports" in said) == bool(model.arrivals)
    assert ("mosquitoes assumed" in said) == model.by_mosquito
    assert "nan" not in said


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (rows(local=[0], imported=[0]), "no cases at all"),
        (rows(local=[3], imported=[3], deaths=[9]), "reach the number of cases"),
        (rows(local=[3], imported=[3], population=None), "population at risk is not known"),
        (rows(local=[3]), "Imported cases are not known"),
        (rows(total=[3]), "imported share"),
        (rows(local=[3, None], imported=[None, 3]), "No year has both"),
    ],
)
def test_no_answer_says_why(data, reason):
    with pytest.raises(PlannerError, match=reason):
        calibrate(project_of(data).fit_inputs)


def test_an_incomplete_year_is_left_out_until_it_is_put_back():
    first, second = rows(local=[100, 10], imported=[100, 10])
    project = project_of((first, replace(second, incomplete=True)))
    assert calibrate(project.fit_inputs).years == (2015,)
    assert "incomplete: 2016" in fit_warnings(calibrate(project.fit_inputs))[-1]
    settings = project.calibration.with_year("Hill", 2016, used=True, complete=False)
    assert calibrate(replace(project, calibration=settings).fit_inputs).years == (2015, 2016)


def test_too_few_years_fall_back_on_the_average_year_with_a_warning():
    fit = calibrate(project_of(rows(local=[5, 6], imported=[9, 9]), method="yearly").fit_inputs)
    assert fit.method == "steady"
    assert "average year is used instead" in fit_warnings(fit)[-1]


def test_rc_moves_with_detection_as_the_local_share_does():
    project = project_of(rows(local=[100], imported=[300], unclassified=[200]))
    rc = {
        alternative_name(variant.alternative): variant.rc.median for variant in robustness(project.fit_inputs).variants
    }
    expected = {
        "As assumed": 1 / 4,
        "50% of local infections detected": 2 / 5,
        "50% of imported infections detected": 1 / 7,
        "50% of local and 50% of imported detected": 1 / 4,
        "Infectious for 60 days": 1 / 4,
        "Infectious for 270 days": 1 / 4,
        "Unclassified cases all local": 1 / 2,
        "Unclassified cases all imported": 1 / 6,
        "Unclassified cases left out": 1 / 4,
    }
    assert rc == pytest.approx(expected, rel=0.01)
    assert "Does not move: the central Rc stays below 1" in words(robustness_blocks(project))


def test_all_areas_ranks_them_and_lists_those_skipped():
    project = project_of(
        rows("Border", local=[10], imported=[400]),
        rows("Empty", local=[0], imported=[0]),
        rows("River", local=[20, 45, 110, 260, 600], imported=[50] * 5),
    )
    assert [(area.area, "no cases" in area.reason) for area in fit_all_areas(project.fit_inputs).skipped] == [
        ("Empty", True)
    ]
    blocks = area_fits_blocks(fit_all_areas(project.fit_inputs))
    assert [(row[0], row[4]) for row in tables(blocks)[0].rows] == [("River", "Getting worse"), ("Border", "Not known")]
    assert "could not be fitted to Empty" in words(blocks)


def test_the_backtest_says_plainly_when_the_model_did_worse():
    project = project_of(rows(local=[900, 800, 100, 100, 100], imported=[100] * 5, population=None))
    said = words(area_backtest_blocks(backtest(project.fit_inputs, "steady")))
    assert "worse than “the same as last year”" in said
    assert "no population at risk" in said
    _model, last_year, held = area_backtest_blocks(backtest(project.fit_inputs, "steady"))[0].figures
    assert (last_year.value, held.detail.endswith("of 1 forecast")) == ("1.00", True)
