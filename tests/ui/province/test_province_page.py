import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor

from malaria_planner.app.project import Project
from malaria_planner.io import palette
from malaria_planner.io.cases.reading import read_files
from malaria_planner.ui.province.overview import MAP_FILE, STRATA
from tests.io.boundaries.samples import DISTRICTS, feature, geojson, polygon, square, written

CASES = """Province,District,Year,Local,Imported,Population
West,Sao Joao,2021,5,10,100000
West,Sao Joao,2022,400,100,100000
West,Town,2021,30,20,10000
West,Town,2022,0,20,10000
East,Coast,2021,20,80,50000
East,Coast,2022,20,80,50000
East,Hil,2021,1,1,9000
"""
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def page(window, settle, tmp_path):
    window.context.edit(Project().with_cases(read_files([written(tmp_path, {"c.csv": CASES.encode()})])), "data")
    window.open_paths([written(tmp_path, {"m.geojson": geojson([*DISTRICTS, feature("Far", polygon(square(80, 9)))])})])
    settle()
    overview = window.page("province").overview
    overview.tabs.setCurrentIndex(0)
    return overview


def spot(page, name):
    canvas = page.map.canvas
    return canvas.pixel_of(next(area.outline for area in canvas.chart.areas if area.name == name)).toPoint()


def colour(page, name):
    """Clear of the name that is written there."""
    return page.map.canvas.grab().toImage().pixelColor(spot(page, name) + QPoint(0, 16))


def test_with_one_area_the_page_offers_the_example(window, settle):
    page = window.show_page("province")
    next(button for button in page.findChildren(type(page.overview.pairing.accept), "example")).click()
    page.overview.fits.stop()
    settle()
    assert len(page.overview.map.canvas.chart.areas) == 6


def test_figures_and_fits_fill_the_table_in_order_of_cases(page):
    assert [tile.value.text() for tile in page.figures.tiles] == ["420", "2.6", "200", "2 of 4"]
    table = page.table.table
    rc = [column.heading for column in table.columns].index("Rc")
    assert [row[:2] for row in table.rows] == [("Sao Joao", 400), ("Coast", 20), ("Town", 0), ("Hil", None)]
    assert table.rows[1][rc] == pytest.approx(0.2, abs=0.01)  # in a steady state, the local share


def test_the_slider_recolours_the_map_and_the_table_keeps_its_order(page):
    page.table.sort_by(0)
    assert colour(page, "Town") == QColor(palette.NONE_SHADE.colour)
    page.year.setValue(2021)
    assert colour(page, "Town") == colour(page, "Coast") == QColor(palette.ramp(3)[1].colour)
    assert [row[:2] for row in page.table.table.rows][:2] == [("Coast", 20), ("Hil", 1)]


def test_strata_sort_from_none_upwards(page):
    page.wide.click()
    at = [column.heading for column in page.table.table.columns].index("Stratum")
    page.table.sort_by(at)
    assert [row[at] for row in page.table.table.rows] == ["None", "0.1 to under 1", "1 to under 10", None]


def test_the_map_the_table_and_the_header_choose_the_same_area(page, window, qtbot):
    canvas = page.map.canvas
    qtbot.mouseMove(canvas, spot(page, "Town"))
    qtbot.mouseClick(canvas, LEFT, pos=spot(page, "Town"))  # it lies in a hole of São João
    assert window.header.area.key == "Town" == page.table.table.rows[page.table.grid.currentIndex().row()][0]
    assert "Local cases: 0" in canvas.readout.text()
    page.table.grid.selectRow(1)
    assert window.context.project.area == "Coast" == canvas.marked
    qtbot.keyClick(canvas, Qt.Key.Key_Left)
    qtbot.keyClick(canvas, Qt.Key.Key_Return)
    assert window.context.project.area == "Sao Joao"


def test_the_map_is_cropped_to_the_areas_and_zooms(page, qtbot):
    def apart():
        return (spot(page, "Town") - spot(page, "Coast")).manhattanLength()

    whole = apart()
    assert whole > page.map.canvas.width() / 4
    qtbot.keyClick(page.map.canvas, "+")
    assert apart() == pytest.approx(1.5 * whole, abs=3)
    page.year.setValue(2021)
    assert page.map.canvas.zoom == 1.5
    qtbot.keyClick(page.map.canvas, "0")
    assert apart() == whole


def test_an_offered_shape_is_paired_by_a_click_and_remembered(page, window, settle, tmp_path):
    assert "Not on the map: Hil" in page.map.canvas.chart.note
    page.tabs.setCurrentIndex(MAP_FILE)
    assert page.pairing.table.table.rows[0] == ("Hil", None, "Hill")
    assert "Hill and Far" in page.pairing.spare.text()
    page.pairing.table.grid.selectRow(0)
    page.pairing.accept.click()
    assert window.files.save_to(tmp_path / "p.mplan") and window.files.open(tmp_path / "p.mplan")
    settle()
    assert "Hil" in [area.name for area in page.map.canvas.chart.areas]


def test_a_damaged_file_is_refused_and_the_project_stays(page, window, settle, tmp_path):
    before = window.context.project
    window.open_paths([written(tmp_path, {"cut.geojson": geojson()[:99]})])
    settle()
    assert window.context.project is before
    assert window.notices.notice.problem and "cut.geojson" in window.notices.notice.text


def test_a_file_of_other_places_is_flagged_and_can_be_undone(page, window, settle, tmp_path):
    before = window.context.project
    window.open_paths([written(tmp_path, {"other.geojson": geojson([feature("Far", polygon(square(80, 9)))])})])
    settle()
    assert window.notices.notice.problem
    window.notices.notice.actions["Undo"]()
    assert window.context.project == before


def test_levels_and_limits_change_what_is_shown(page, settle):
    page.level.choose(1)
    settle()
    assert [area.name for area in page.map.canvas.chart.areas] == ["East", "West"]
    assert len(page.map.canvas.chart.areas[1].outline.rings) == 1  # the town fills the hole
    page.tabs.setCurrentIndex(STRATA)
    page.limits.fields[3].enter("3,5")
    settle()
    assert page.strata.blocks[0].rows[1][:2] == ("3.5 to under 10", 1)


def test_without_boundaries_ranked_bars_stand_in(page, settle):
    page.pairing.remove.click()
    settle()
    assert not page.map.isVisible()
    assert page.bars.isVisible() and page.bars.picture.labels == ("Sao Joao", "Coast", "Town")
