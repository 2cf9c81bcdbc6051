from dataclasses import replace

import pytest

from malaria_planner.app.project import Project
from malaria_planner.app.project.analysis_edits import with_imports_question, with_sweep
from malaria_planner.app.project.analysis_settings import ImportsQuestion, SweepChoice
from malaria_planner.app.project.climate_settings import ClimateSettings, Month
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.reports.exploring import (
    arrivals_topic,
    climate_topic,
    long_run_topic,
    sensitivity_topic,
    structure_topic,
    sweep_topic,
)
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.charts.measure import formula_size
from malaria_planner.io.document import Chart, Diagram, Equations, HeatMap, RankChart, Table, Text
from malaria_planner.io.reports.text import blocks_text
from malaria_planner.models.catalogue import models, presets

KZN = Project.of_preset("kzn")
SEASONS = ClimateSettings("normals", tuple(Month(month, 25.0 if month <= 8 else 12.0, 20.0) for month in range(1, 13)))


def words(blocks):
    return " ".join(blocks_text(blocks).split())


def of_kind(kind, blocks):
    return [block for block in blocks if isinstance(block, kind)]


def test_kwazulu_natal_in_the_long_run():
    text = words(long_run_topic(KZN))
    assert "R0 is 0.3703" in text
    assert "257 people are infectious at any one time, and there are 73 local cases a year" in text
    assert "cannot settle below 222" in text
    assert "86% of the 257" in text


def test_the_analysis_follows_the_changes():
    text = words(long_run_topic(KZN.with_explore(changes={"K1": 0.0})))
    assert "nobody is infected" in text
    assert "no floor (B1, B2)" in text


def test_an_r0_near_one_shows_which_side_it_is_on():
    scaled = Project.of_preset("susceptible-immigration-scaled").with_explore(changes={"gamma": 1, "theta": 1.99996})
    assert "R0 is 0.99999." in words(long_run_topic(scaled))


def test_a_longer_illness_is_shown_as_raising_cases_though_its_rate_lowers_them():
    blocks = sensitivity_topic(KZN)
    for chart in of_kind(RankChart, blocks):
        bars = dict(zip(chart.labels, chart.values, strict=True))
        assert bars["Time a person stays infectious (σ)"] > 0 > bars["Spraying deaths of infectious mosquitoes (γ₂)"]
        assert sorted(chart.values, key=lambda value: -abs(value)) == list(chart.values)
    assert "still zero: K₂, γ₀" in words(blocks)
    assert "nominal guesses" in words(blocks)


def test_without_transmission_nothing_is_ranked():
    blocks = sensitivity_topic(KZN.with_explore(changes={"a": 0.0}))
    assert not of_kind(RankChart | Table, blocks)
    assert "R0 is zero" in words(blocks)


@pytest.mark.parametrize("ends", [(1 / 20, 1 / 100), (1 / 100, 1 / 20)])
def test_a_duration_is_swept_in_even_steps_of_days(ends):
    family, cases, r0 = of_kind(Chart, sweep_topic(with_sweep(KZN, SweepChoice("sigma", *ends))))
    assert [series.name for series in family.series] == ["20 days", "40 days", "60 days", "80 days", "100 days"]
    assert cases.series[0].x == r0.series[0].x == pytest.approx(range(20, 101, 4))


def test_a_sweep_says_where_r0_passes_one():
    project = with_sweep(Project.of_preset("measles"), SweepChoice("v"))
    assert "R0 passes 1 at 95.15%" in words(sweep_topic(project))


def test_a_short_run_is_not_stretched_to_a_year():
    (table,) = of_kind(Table, sweep_topic(KZN.with_explore(until=73.0)))
    assert table.columns[2].heading == "Local cases in the run"
    assert table.rows[2][2] == pytest.approx(73.07151 / 5)


@pytest.mark.parametrize(
    ("choice", "reason"),
    [
        (SweepChoice("K1", 1, 1), "Both ends"),
        (SweepChoice("K1", -1, 1), "K1 cannot be"),
        (SweepChoice("sigma", 0, 1), "sigma cannot be"),
        (SweepChoice("nothing"), "cannot be swept"),
    ],
)
def test_an_impossible_sweep_is_refused(choice, reason):
    with pytest.raises(PlannerError, match=reason):
        sweep_topic(with_sweep(KZN, choice))


def test_the_inverse_question_has_its_own_length():
    project = Project.of_preset("south-africa").with_explore(until=100.0)
    assert arrivals_topic(project) == ()
    text = words(arrivals_topic(with_imports_question(project, ImportsQuestion(33_451, 2190))))
    assert "5,875 infected arrivals a year" in text
    assert "each adds 4.71" in text


def test_a_fitted_area_is_charted_in_calendar_years():
    example = next(one for one in EXAMPLES if one.key == "eswatini")
    project = Project().with_cases(example.table())
    project = replace(project, calibration=replace(project.calibration, method="steady"))
    family = of_kind(Chart, sweep_topic(project))[0]
    assert family.x.kind == "years"
    assert 2015 < family.series[0].x[0] == pytest.approx(family.series[0].x[-1] - 10)


def test_only_a_model_with_a_climate_has_a_map():
    assert climate_topic(KZN) == ()
    blocks = climate_topic(Project.of_preset("climate").with_explore(changes={"rainfall": 120.0}))
    (chart,) = of_kind(HeatMap, blocks)
    assert chart.ys[-1] == chart.points.y[0] == 120
    assert ["monthly total" in text.text for text in of_kind(Text, blocks) if text.tone == "warning"] == [True]


def test_a_monthly_climate_is_marked_and_moved_as_a_whole():
    project = replace(Project.of_preset("climate"), climate=SEASONS).with_explore(until=365.0)
    text = words(climate_topic(project))
    assert "above 1 in 67% of the months" in text
    assert "outside the curves' range" in text
    assert "yearly mean climate" in words(long_run_topic(project))
    (table,) = of_kind(Table, sweep_topic(with_sweep(project, SweepChoice("rainfall", 0, 20))))
    assert table.rows[0][1] == 0 < table.rows[-1][1]
    assert table.rows[0][3] != pytest.approx(table.rows[-1][3])


def test_the_published_outflow_is_the_one_shown():
    def recovered(project):
        return of_kind(Equations, structure_topic(project))[0].lines[3][1]

    assert "I_{m}" in recovered(KZN)
    assert "K_{3}" in recovered(KZN.with_explore(constant_outflow=True))


@pytest.mark.parametrize("model", models().values(), ids=models())
def test_every_diagram_and_equation_can_be_typeset(model):
    blocks = structure_topic(Project.of_preset(model.presets[0].name))
    (diagram,) = of_kind(Diagram, blocks)
    assert [box.name for box in diagram.boxes] == list(model.compartment)
    assert {(arrow.source, arrow.target) for arrow in diagram.arrows} == {(f.source, f.target) for f in model.flows}
    if diagram.arrows[0].formula.isdecimal():  # a crowded one numbers its arrows
        assert all(flow.label in diagram.note for flow in model.flows)
    else:
        assert [bool(arrow.driver) for arrow in diagram.arrows] == [flow.new_infection for flow in model.flows]
    formulas = [arrow.formula for arrow in diagram.arrows]
    formulas += [side for equations in of_kind(Equations, blocks) for line in equations.lines for side in line]
    assert all(formula_size(formula)[0] > 0 for formula in formulas)


@pytest.mark.parametrize("preset", presets())
def test_every_preset_has_every_analysis(preset):
    project = Project.of_preset(preset)
    for analysis in (long_run_topic, sensitivity_topic, sweep_topic):
        blocks = analysis(project)
        assert blocks[0].tone == "finding"
        assert of_kind(Table, blocks)
        assert " nan" not in words(blocks)


def test_the_equations_need_no_baseline():
    blocks = structure_topic(KZN.with_explore(until=-1.0))
    assert of_kind(Equations, blocks)
    assert blocks[-1].rows[0] == ("K₁", "K1", "Imported cases, not yet infectious", None)


@pytest.mark.parametrize(
    ("preset", "changes", "expected"),
    [
        ("climate", {}, "uninfected arrivals a year"),
        ("kzn", {"K2": 100 / 365}, "on top of the 100 a year"),
        ("kzn", {"a": 2e-10}, "more arrivals a year than the area has people"),
    ],
)
def test_the_answer_says_what_else_arrives(preset, changes, expected):
    project = Project.of_preset(preset).with_explore(changes=changes)
    assert expected in words(arrivals_topic(with_imports_question(project, ImportsQuestion(5000))))
