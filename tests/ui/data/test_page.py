import msgspec
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPushButton

from malaria_planner.app.project import Project
from malaria_planner.io.cases.table import CaseRow, CaseTable, Problem
from tests.io.cases.samples import values

RETURNS = (
    "District,Year,Local,Imported,Population\nMopani,2019,10,4,9000\nMopani,2020,12,5,9000\nVhembe,2019,30,7,8000\n"
)


@pytest.fixture
def page(window):
    return window.show_page("data")


@pytest.fixture
def open_file(page, settle, tmp_path):
    def opened(text, name="returns 2020.csv"):
        (path := tmp_path / name).write_text(text)
        page.import_files([path])
        settle()
        return page.preview

    return opened


def cases(page, *measures):
    return values(page.context.project.cases, *measures)


def type_into(qtbot, grid, year, field, text):
    grid.go_to(grid.cases.rows[0].area, year, field)
    grid.edit(grid.currentIndex())
    editor = grid.indexWidget(grid.currentIndex())
    editor.setText(text)
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.wait(1)


def test_a_clean_file_takes_one_click_and_can_be_undone(page, open_file):
    preview = open_file(RETURNS)
    assert not page.context.project.cases.rows
    assert "2 areas, 2019 to 2020" in preview.summary.text()
    preview.import_button.click()
    assert cases(page, "local")["Vhembe", 2019] == (30,)
    page.workspace.grid.go_to("Mopani", 2020, "imported")
    assert "returns 2020.csv, D3" in page.workspace.source.text()
    page.context.session.undo()
    assert page.welcome.isVisible()


def test_a_value_leads_to_its_cell_in_the_original(open_file):
    preview = open_file(RETURNS)
    preview.grid.go_to("Vhembe", 2019, "imported")
    assert preview.sheet_view.currentIndex().data() == "7"


def test_a_long_title_does_not_widen_its_column(open_file):
    plain = open_file(RETURNS).sheet_view.columnWidth(0)
    view = open_file("Malaria cases by district and source of infection\n" + RETURNS).sheet_view
    assert (view.columnWidth(0), view.columnSpan(0, 0)) == (plain, 5)
    view.horizontalHeader().sectionClicked.emit(2)
    assert view.currentIndex().data() == "Local"


def test_the_checks_tab_shows_that_something_was_passed_over(open_file):
    assert open_file("Year,Local,Foreign cases\n2020,10,4\n").tabs.tabText(1) == "Data checks: notes only"
    assert not open_file("a,b\nx,1\n", "other.csv").tabs.isTabVisible(1)


def test_roles_and_answers_are_remembered_for_next_years_file(page, open_file, settle):
    preview = open_file("District,Year,Plaaslik,Imported\nMopani,FY2020,10,4\n")
    assert not preview.import_button.isEnabled()
    preview.answers["financial-year"].choose("ends")
    settle()
    preview.sheet_view.go_to(0, 2)
    preview.roles.of_column.choose("local")
    settle()
    preview.accept()
    preview = open_file("District,Year,Plaaslik,Imported\nMopani,FY2020,11,4\nMopani,FY2021,12,5\n", "next.csv")
    assert "New values: 2. Changed values: 1." in preview.summary.text()
    assert preview.changes.table.rows[0] == ("Mopani", 2019, "Local", 10, 11)
    preview.accept()
    assert cases(page, "local") == {("Mopani", 2019): (11,), ("Mopani", 2020): (12,)}


def test_labels_of_rows_can_be_given_their_measure(page, open_file, settle):
    preview = open_file("Indicator,2019\nPlaaslik,10\nImported,4\n")
    preview.sheet_view.go_to(1, 0)
    assert preview.roles.of_label.key == "ignore"
    preview.roles.of_label.choose("local")
    settle()
    preview.accept()
    assert list(cases(page, "local", "imported").values()) == [(10, 4)]


def test_a_bad_file_or_cancelling_leaves_the_project_as_it_was(page, open_file, qtbot, settle, tmp_path):
    open_file(RETURNS).accept()
    before = page.context.project
    with qtbot.waitSignal(page.context.noticed) as noticed:
        assert open_file("") is None
    assert "is empty" in noticed.args[0].text
    assert "no column or row" in open_file("a,b\nx,1\n", "other.csv").failure.text()
    page.preview.accept()
    page.findChild(QPushButton, "cancel_import").click()
    page.import_files([tmp_path / "returns 2020.csv"])
    page.veil.bar.cancel_button.click()
    settle()
    assert (page.context.project, page.preview) == (before, None)


def test_own_data_replace_an_example_and_its_assumptions(page, open_file):
    page.findChild(QPushButton, "example_kwazulu-natal").click()
    assert page.context.project.assumed == {"L": 2_496_000}
    open_file(RETURNS).accept()
    assert (page.context.project.cases.areas, page.context.project.assumed) == (("Mopani", "Vhembe"), {})


def test_a_project_opened_under_the_preview_is_not_replaced(page, open_file, settle):
    page.findChild(QPushButton, "example_eswatini").click()
    preview = open_file(RETURNS)
    page.context.session.start(Project().with_cases(CaseTable((CaseRow("Mine", 2019, local=1),))))
    settle()
    preview.accept()
    assert page.context.project.cases.areas == ("Mine", "Mopani", "Vhembe")


def test_a_pasted_line_list_leaves_no_patient_in_the_project(page, settle):
    QGuiApplication.clipboard().setText(
        "Name\tDate\tClass\nAnn Example\t2019-01-15\tLocal\nBo Example\t2019-12-20\tImported\n"
    )
    page.findChild(QPushButton, "paste").click()
    settle()
    page.preview.area.setText("Mopani")
    page.preview.accept()
    assert cases(page, "local", "imported") == {("Mopani", 2019): (1, 1)}
    assert b"Example" not in msgspec.json.encode(page.context.project)


def test_editing_marks_and_clears_problems(page, open_file, qtbot):
    open_file(RETURNS).accept()
    grid = page.workspace.grid
    type_into(qtbot, grid, 2020, "deaths", "99")
    assert grid.currentIndex().data().startswith("▲")
    assert "more deaths" in page.workspace.problems.item(0).text()
    type_into(qtbot, grid, 2020, "deaths", "-1")
    assert cases(page, "deaths")["Mopani", 2020] == (99,)
    qtbot.keyClick(grid, Qt.Key.Key_Delete)
    assert page.workspace.problems.count() == 0
    page.workspace.add_year()
    assert grid.paste_numbers("1,300\t6\n")
    assert cases(page, "local", "imported")["Mopani", 2021] == (1300, 6)
    page.workspace.remove_years()
    assert ("Mopani", 2021) not in cases(page)


def test_rules_show_where_they_are_needed(page, open_file):
    open_file("Area,Year,Cases\nA,2019,100\nB,2019,50\n").accept()
    rules = page.workspace.rules
    assert (rules.share.isVisible(), rules.population.isVisible(), rules.unclassified.isVisible()) == (
        True,
        True,
        False,
    )
    rules.share.enter("30")
    rules.population.enter("25000")
    assert page.context.project.data.imported_share == 0.3
    assert cases(page, "population") == {("A", 2019): (25000,), ("B", 2019): (None,)}


def test_merged_spellings_and_sums_follow_later_files(page, open_file):
    open_file(RETURNS + "Mopani District,2018,1,1,9000\n").accept()
    page.workspace.ask_merge().accept()
    dialog = page.workspace.ask_sum()
    dialog.accept()
    assert "at least two" in dialog.problem.text()
    dialog.tick(["Mopani", "Vhembe"])
    dialog.accept()
    assert page.context.project.cases.areas == ("Mopani", "Vhembe", "Province")
    open_file("District,Year,Local,Imported\nMopani District,2021,2,1\nVhembe,2021,3,1\n", "next.csv").accept()
    assert [cases(page, "local")["Province", year] for year in (2019, 2020, 2021)] == [(40,), (None,), (5,)]


def test_years_with_only_a_population_and_notes_on_reading_are_one_click_away(window, settle):
    rows = (CaseRow("Hill", 2018, population=9000), CaseRow("Hill", 2019, local=4, imported=5, population=9100))
    note = Problem("The sheet Notes was not read.", remark=True)
    window.context.edit(Project().with_cases(CaseTable(rows, (), (note,))), "")
    workspace = window.show_page("data").workspace
    assert [row.year for row in workspace.grid.cases.rows] == [2019]
    assert (list(workspace.problems.problems), list(workspace.remarks.problems)) == ([], [note])
    workspace.all_columns.trigger()
    assert [row.year for row in workspace.grid.cases.rows] == [2018, 2019]
