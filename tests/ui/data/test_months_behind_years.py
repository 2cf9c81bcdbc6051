"""The Data page never loses a year's months without saying so."""

import pytest

from malaria_planner.app.project import Project
from malaria_planner.app.project.importing import with_tables
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.timeline import reported_periods
from malaria_planner.ui.data.workspace import Workspace
from tests.io.cases.test_kept_periods import monthly


@pytest.fixture
def workspace(window):
    window.context.edit(with_tables(Project(), [monthly([1] * 24)], ReadOptions()), "data")
    return window.show_page("data").findChild(Workspace)


def shown(workspace):
    return [(row.period, row.local) for row in workspace.grid.cases.rows]


def months(workspace):
    return sum(period.values["local"] or 0 for period in reported_periods(workspace.context.project.cases, "Hill"))


def type_local(workspace, text):
    workspace.grid.cases.typed.emit([(workspace.grid.cases.rows[0], "local", text)])


def test_the_first_month_is_changed_above_the_table_and_can_be_undone(workspace):
    workspace.rules.year_start.chosen.emit(7)
    assert shown(workspace) == [("2018/19", 6), ("2019/20", 12), ("2020/21", 6)]
    assert workspace.context.project.data.reading.year_start == 7
    workspace.context.session.undo()
    assert shown(workspace) == [("2019", 12), ("2020", 12)]


def test_a_typed_year_keeps_its_months_and_goes_only_after_a_warning(window, workspace):
    type_local(workspace, "50")
    assert (shown(workspace)[0], months(workspace)) == (("2019", 50), 24)
    workspace.rules.year_start.chosen.emit(7)
    assert shown(workspace)[0] == ("2019", 50)
    window.notices.notice.actions["Change the first month"]()
    assert shown(workspace)[1] == ("2019/20", 12)


@pytest.mark.parametrize("remove", [Workspace.remove_years, lambda workspace: type_local(workspace, "")])
def test_months_are_removed_only_after_a_warning(window, workspace, remove):
    workspace.grid.go_to("Hill", 2019, "local")
    remove(workspace)
    assert months(workspace) == 24
    window.notices.notice.actions["Remove them too"]()
    assert months(workspace) == 12
