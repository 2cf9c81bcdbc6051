"""The preview shows what became of each number."""

import pytest
from PySide6.QtCore import Qt

RETURNS = "District,Year,Local,Tested\nMopani,2019,9000,20000\nVhembe,2019,514,3000\nTotal,,{total},23000\n"


@pytest.fixture
def preview_of(window, settle, tmp_path):
    def opened(text):
        (path := tmp_path / "returns.csv").write_text(text)
        page = window.show_page("data")
        page.import_files([path])
        settle()
        return page.preview

    return opened


def test_the_totals_line_and_the_shading_of_unused_cells(preview_of):
    preview = preview_of(RETURNS.format(total=9514))
    assert preview.totals.isVisible()
    assert preview.totals.text().startswith("Your file's total 9,514, read 9,514")
    cells = preview.sheet_view.cells
    shaded = {(r, c) for r in (1, 2, 3) for c in range(4) if cells.index(r, c).data(Qt.ItemDataRole.BackgroundRole)}
    assert shaded == {(1, 3), (2, 3), (3, 0), (3, 2), (3, 3)}
    preview.sheet_view.go_to(3, 2)
    assert "It is a total" in preview.unused.text()


def test_a_total_that_differs_holds_the_import_until_it_is_answered(preview_of, settle):
    preview = preview_of(RETURNS.format(total=9600))
    assert not preview.import_button.isEnabled()
    (choice,) = preview.answers.values()
    choice.setCurrentIndex(0)
    choice.activated.emit(0)
    settle()
    assert preview.import_button.isEnabled()
    assert "9,600, read 9,514" in preview.totals.text()


def test_a_file_without_totals_has_no_totals_line(preview_of):
    assert not preview_of("Year,Local\n2019,4\n").totals.isVisible()
