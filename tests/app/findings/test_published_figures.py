import re
from dataclasses import replace

import pytest

from malaria_planner.app.findings.published_figures import curve_blocks
from malaria_planner.app.project.analysis_settings import AnalysisSettings
from malaria_planner.app.reports.exploring import gallery_topic
from malaria_planner.app.tasks.gallery.curve_edits import (
    MOST_CURVES,
    curve_columns,
    value_of,
    with_column,
    with_copy_of_curve,
    with_value,
    without_curve,
)
from malaria_planner.app.tasks.gallery.experiment_runs import run_experiment
from malaria_planner.app.tasks.gallery.paper_list import EXPERIMENTS, curves_of, open_experiment, with_curves
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.document import Chart, Panels, Table, Text
from malaria_planner.models.catalogue import models, preset_setup

FIGURE_5 = EXPERIMENTS["kzn-figure-5"]


def shown(kind, experiment, comparison=None):
    blocks = curve_blocks(run_experiment(experiment, comparison or experiment.comparison))
    return next(block for block in blocks if isinstance(block, kind))


def column(table, index):
    return [row[index] for row in table.rows]


@pytest.mark.parametrize("experiment", EXPERIMENTS.values(), ids=EXPERIMENTS)
def test_every_difference_has_a_reason_and_every_margin_holds(experiment):
    assert Text(experiment.description) in gallery_topic(experiment, experiment.comparison)
    for printed in experiment.printed:
        ours = printed.ours()
        assert bool(printed.reason) != printed.agrees_with(ours), printed.quantity
        if margin := re.search(r"Within ([\d.]+)%", printed.reason):
            assert ours == pytest.approx(float(printed.number), rel=float(margin[1]) / 100), printed.quantity


@pytest.mark.parametrize(
    ("key", "index", "expected"),
    [
        ("kzn-figure-3", 3, [257.46497, 48.472658]),
        ("kzn-figure-4", 3, [257.46497, 240.56301, 233.27091]),
        ("kzn-figure-5", 3, [8.6553961, 138.46929, 268.28274]),
        ("south-africa-figure-2", 3, [2797.4312, 3136.7966, 3739.0279, 5064.3259]),
        ("south-africa-table-3", 1, [16.095814, 14.891961, 13.704412]),
        ("measles-figure-1", 3, [306.7402, 318.32471, 326.68639, 333.35097]),
        (
            "measles-table-2",
            2,
            [733.73552, 782.26735, 817.55353, 845.40566, 2.9346684, 10.806114, 17.942822, 24.479009],
        ),
        ("immigration-table-2", 1, [0.4330127, 0.43322915, 3.1072773, 10.856203, 0.43366173]),
        ("climate-figure-1", 3, [22.355949]),
    ],
)
def test_the_comparisons_agree_with_a_separate_implementation(key, index, expected):
    assert column(shown(Table, EXPERIMENTS[key]), index) == pytest.approx(expected, rel=1e-5)


def test_what_the_descriptions_say_is_so():
    for series in shown(Chart, EXPERIMENTS["measles-figure-2"]).series:
        assert series.y[-1] > series.y[0]
    mixes = column(shown(Table, EXPERIMENTS["climate-figure-3"]), 3)
    assert mixes == pytest.approx([mixes[0]] * 4, rel=1e-4)
    (r0,) = shown(Chart, EXPERIMENTS["immigration-figure-7"]).series
    assert r0.y == pytest.approx([0.4330127 * (1 + xi) ** 0.5 for xi in r0.x])

    starts = EXPERIMENTS["climate-figure-2"]
    for until, apart in ((500, True), (73_000, False)):
        recovered = shown(Panels, starts, replace(starts.comparison, until=until)).charts[3]
        ends = [series.y[-1] for series in recovered.series]
        assert max(ends) > 5 * min(ends) if apart else max(ends) < 1.5 * min(ends)

    south_africa = preset_setup("south-africa").changed({"a": 5.67e-6})
    p = south_africa.model.namespace(south_africa.parameters)
    assert round(south_africa.model.r0(south_africa.parameters)) == 234
    assert p.L / (p.theta + p.a * p.c * 2800) == pytest.approx(59_120_000, rel=1e-5)


def test_curves_can_be_added_changed_and_removed():
    comparison = with_copy_of_curve(FIGURE_5, FIGURE_5.comparison, 0)
    comparison = with_value(FIGURE_5, comparison, 3, "K1", 920 / 365)
    comparison = without_curve(comparison, 0)
    table = shown(Table, FIGURE_5, comparison)
    assert column(table, 0) == ["1: K₁ = 240 a year", "2: K₁ = 480 a year", "3: K₁ = 920 a year"]
    assert column(table, 3)[2] == pytest.approx(506.2729)


@pytest.mark.parametrize("name", ["sigma", "Ih"])
def test_a_new_column_changes_nothing_until_it_is_typed_in(name):
    comparison = with_column(FIGURE_5, FIGURE_5.comparison, name)
    assert [one.name for one in curve_columns(FIGURE_5, comparison)] == ["K1", name]
    assert shown(Table, FIGURE_5, comparison) == shown(Table, FIGURE_5)
    doubled = with_value(FIGURE_5, comparison, 0, name, 2 * value_of(FIGURE_5, comparison.curves[0], name))
    assert column(shown(Table, FIGURE_5, doubled), 3)[0] != pytest.approx(8.6553961, rel=0.1)


def test_impossible_changes_are_refused():
    climate = EXPERIMENTS["climate-figure-3"]
    with pytest.raises(PlannerError, match="more than 100%"):
        with_value(climate, climate.comparison, 1, "p", 0.9)
    with pytest.raises(PlannerError, match="at least one curve"):
        without_curve(EXPERIMENTS["climate-figure-1"].comparison, 0)
    full = replace(climate.comparison, curves=climate.comparison.curves[:1] * MOST_CURVES)
    with pytest.raises(PlannerError, match="at most 7"):
        with_copy_of_curve(climate, full, 0)


def test_a_row_with_no_answer_leaves_the_others():
    table_3 = EXPERIMENTS["south-africa-table-3"]
    comparison = with_value(table_3, table_3.comparison, 2, "gamma1", 0.0)
    comparison = with_value(table_3, comparison, 2, "gamma2", 0.0)
    assert column(shown(Table, table_3, comparison), 1)[::2] == [pytest.approx(16.095814), None]
    assert "No number of arrivals" in shown(Text, table_3, comparison).text


def test_only_changed_comparisons_are_kept():
    longer = replace(FIGURE_5.comparison, until=3650)
    settings = with_curves(AnalysisSettings(), FIGURE_5, longer)
    assert curves_of(settings, FIGURE_5) == longer
    assert with_curves(settings, FIGURE_5, FIGURE_5.comparison) == AnalysisSettings()


def test_the_gallery_opens_at_the_model_in_use():
    assert open_experiment(AnalysisSettings(), models()["seir"]).key == "measles-figure-1"
    assert open_experiment(AnalysisSettings(experiment="gone"), models()["sir"]).key == "kzn-figure-3"
