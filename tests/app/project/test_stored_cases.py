"""Whatever is done to the data, the project opens as it was saved. Whatever is done to the file, it never crashes."""

import contextlib
import json

from hypothesis import given, settings
from hypothesis import strategies as st

from malaria_planner.app.project import Project, data_edits
from malaria_planner.app.project.importing import with_tables
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases import editing
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.timeline import reported_periods, timeline
from tests.io.cases.samples import read
from tests.io.cases.test_kept_periods import dated, every, line_list, monthly, origins

TABLES = [
    monthly([1, None, *range(14)]),
    monthly([5] * 3, area="Vale", first=11),
    dated(every(28, 15)),
    line_list([("Hill", "2019-04-30"), ("Lake", "2020-05-01")]),
    origins(2019, {"Coast": 3}),
    read("Area|Period|Local\n" + "\n".join(f"Vale|2020W{week}|1" for week in range(40, 54))),
    read("Area|Year|Local|Deaths\nHill|2019|70|1\nLake|2020/21|4|0"),
    read("Area|Population\nHill|9000"),
]


def edited(project, data):
    table = project.cases
    row = data.draw(st.sampled_from(table.rows))
    area, other = row.area, data.draw(st.sampled_from(table.areas))
    value, measure = data.draw(st.sampled_from([None, 0, 8])), data.draw(st.sampled_from(["local", "population"]))
    of_table = [
        lambda: editing.set_value(table, area, row.year, measure, value),
        lambda: editing.set_incomplete(table, area, [row.year], not row.incomplete),
        lambda: editing.set_period(table, area, row.year, "2030"),
        lambda: editing.add_year(table, area, 2019),
        lambda: editing.remove_rows(table, area, [row.year]),
    ]
    edits = [
        lambda: with_tables(project, [data.draw(st.sampled_from(TABLES))], ReadOptions()),
        lambda: data_edits.with_table(project, data.draw(st.sampled_from(of_table))()),
        lambda: data_edits.with_year_start(project, data.draw(st.sampled_from([1, 4, 7]))),
        lambda: data_edits.with_merged_areas(project, list({area: 0, other: 0}), "Joined"),
        lambda: data_edits.with_sum(project, [area, other], "Sum"),
        lambda: data_edits.with_new_area(project, "Hill", 2019),
    ]
    return data.draw(st.sampled_from(edits))()


def look_at(cases):
    all_problems(cases)
    for area in cases.areas:
        assert reported_periods(cases, area)
        for by in (None, "week", "month"):
            line = timeline(cases, area, by)
            assert line is None or len(line.starts) == len(line.values("local"))


@settings(max_examples=25)
@given(st.data())
def test_any_edited_project_opens_as_it_was_saved(tmp_path, data):
    project = with_tables(Project(), [TABLES[0], *data.draw(st.lists(st.sampled_from(TABLES)))], ReadOptions())
    for _step in range(5):
        with contextlib.suppress(PlannerError):
            project = edited(project, data) if project.cases.rows else project
    look_at(project.cases)
    assert open_project(save_project(project, tmp_path / "edited").path) == project


@settings(max_examples=25)
@given(st.data())
def test_any_changed_value_is_refused_or_harmless(tmp_path, data):
    path = save_project(with_tables(Project(), TABLES, ReadOptions()), tmp_path / "changed").path
    file = json.loads(path.read_bytes())
    holder, key = file["project"]["cases"], "returns"
    while isinstance(inner := holder[key], dict | list) and inner and data.draw(st.integers(0, 9)) < 9:
        holder, key = inner, data.draw(st.sampled_from(list(inner) if isinstance(inner, dict) else range(len(inner))))
    holder[key] = data.draw(st.sampled_from([None, -1, 0, 7, 10**15, True, "", "week", "9999-12-31", [], {}]))
    path.write_text(json.dumps(file))
    try:
        project = open_project(path)
    except PlannerError as error:
        assert "changed.mplan is damaged" in str(error)
    else:
        look_at(project.cases)
