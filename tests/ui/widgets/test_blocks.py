import math

import pyqtgraph as pg
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QTextDocumentFragment

from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Axis, Chart, Column, Format, Guide, RankChart, Series, Table, Text
from malaria_planner.ui import theme
from malaria_planner.ui.charts.export import copy_picture, save_picture
from malaria_planner.ui.widgets.basics import tooltip
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.table import save_table

MARKUP = "<b>North</b> & $x$ {0}"
TABLE = Table(
    "Districts",
    (Column("Area"), Column("Rc", Format.DECIMAL)),
    (("b", Band(0.5, 0.1, 0.9)), ("=a", None), ("C", Band(1.5, 1.1, 1.9))),
)
CHART = Chart(
    MARKUP,
    Axis("Year", "years"),
    Axis(MARKUP, from_zero=True),
    (Series(MARKUP, (2020, 2021, 2022), (5, math.nan, 7), low=(1, math.nan, 2), high=(9, math.nan, 30)),),
    (Guide("y", 1, MARKUP),),
)


@pytest.fixture
def blocks(window):
    view = BlocksView(window.context)
    view.setParent(window)
    view.resize(800, 700)
    view.show()
    return view


def test_users_text_stays_text(blocks):
    blocks.show_blocks([Text(MARKUP), CHART])
    text, chart = blocks.views
    assert text.textFormat() == Qt.TextFormat.PlainText
    assert chart.plot.getAxis("left").label.toPlainText().strip() == MARKUP
    assert QTextDocumentFragment.fromHtml(tooltip(MARKUP)).toPlainText() == MARKUP


def test_pointing_gives_the_value_with_its_band_and_nothing_for_a_gap(blocks):
    blocks.show_blocks([CHART])
    plot = blocks.views[0].plot
    plot.point_at(2021.8)
    assert plot.readout.text() == f"Year: 2022\n{MARKUP}: 7 (2 to 30)"
    plot.point_at(2021)
    assert plot.readout.text() == "Year: 2021"


@pytest.mark.parametrize("kind", ["linear", "log", "percent"])
@pytest.mark.parametrize("mark", ["line", "points", "line and points", "bars"])
def test_degenerate_series_are_drawn_within_a_finite_range(blocks, kind, mark):
    for y in [(), (0,), (math.nan, math.nan), (0, 0), (1e-300, 1e30), (-5, 5)]:
        series = Series("s", tuple(range(len(y))), y, mark=mark, low=y, high=y)
        blocks.show_blocks([Chart("t", Axis("x", "years"), Axis("y", kind), (series,))])
        plot = blocks.views[0].plot
        plot.point_at(0)
        plot.grab()
        assert -math.inf < plot.y_range[0] < plot.y_range[1] < math.inf
        assert "nan" not in plot.readout.text()


def test_tables_sort_by_number_with_unknowns_last_and_copy_as_shown(blocks, qtbot):
    blocks.show_blocks([TABLE])
    (view,) = blocks.views
    view.sort_by(1)
    view.sort_by(1)
    assert [row[0] for row in view.table.rows] == ["C", "b", "=a"]
    qtbot.keyClick(view.grid, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().splitlines()[1].startswith("C\t1.5")


def test_pictures_are_drawn_in_a_worker(blocks, qtbot):
    blocks.show_blocks([RankChart("Ranking", Axis("Effect"), ("a", "b"), (1, -1))])
    qtbot.waitUntil(lambda: not blocks.views[0].image.pixmap().isNull(), timeout=60_000)
    assert blocks.views[0].image.pixmap().width() >= 320


def test_charts_and_tables_are_saved_and_copied(window, settle, tmp_path):
    context = window.context
    save_picture(context, CHART, "slide", tmp_path / "chart.png")
    save_picture(context, CHART, "page", tmp_path / "chart.svg")
    save_table(context, TABLE, tmp_path / "table.csv")
    copy_picture(context, CHART, "slide")
    settle()
    assert QImage(str(tmp_path / "chart.png")).size().toTuple() == (4000, 2250)
    assert "<svg" in (tmp_path / "chart.svg").read_text(encoding="utf-8")
    assert len((tmp_path / "table.csv").read_bytes().splitlines()) == 4
    assert QGuiApplication.clipboard().image().width() == 4000
    QGuiApplication.clipboard().clear()


def test_a_failed_export_can_be_tried_again(window, settle, tmp_path):
    path = tmp_path / "later" / "table.csv"
    save_table(window.context, TABLE, path)
    settle()
    path.parent.mkdir()
    window.notices.notice.actions["Try again"]()
    settle()
    assert path.exists()


def line(*values, from_zero=True):
    return Chart("t", Axis("x"), Axis("y", from_zero=from_zero), (Series("s", (0, 1), values),))


def test_grid_lines_move_with_the_ticks_when_the_chart_changes(blocks, qtbot):
    for top in (100, 430):
        blocks.show_blocks([line(0, top)])
        qtbot.wait(1)
        plot = blocks.views[0].plot
        image, view = plot.grab().toImage(), plot.getViewBox()
        ticks = plot.getAxis("left").tickValues(*plot.y_range, view.height())[0][1]
        places = [view.mapViewToScene(QPointF(0.1, tick)) for tick in ticks if tick > top / 5]
        assert len(places) >= 2
        for place in places:
            near = [image.pixelColor(round(place.x()), round(place.y()) + off) for off in (-1, 0, 1)]
            assert QColor(theme.current().rule) in near


def test_a_trivial_change_is_not_magnified(blocks):
    blocks.show_blocks([line(6_199_920, 6_199_980, from_zero=False)])
    low, high = blocks.views[0].plot.y_range
    assert low < 6_140_000 < 6_260_000 < high


def test_long_names_of_points_are_shortened_and_stay_inside_the_plot(blocks, qtbot):
    points = Series("", (0, 1), (0, 1), mark="points", labels=("São João da Conceição do Alto Limpopo",) * 2)
    blocks.show_blocks([Chart("t", Axis("x"), Axis("y"), (points,))])
    for width in (800, 400):
        blocks.resize(width, 300)
        qtbot.wait(1)
        blocks.grab()
        view = blocks.views[0].plot.getViewBox()
        labels = [item for item in view.allChildren() if isinstance(item, pg.TextItem)]
        assert [label.toPlainText() for label in labels] == ["São João da Conceição do…"] * 2
        assert all(view.sceneBoundingRect().adjusted(-1, -1, 1, 1).contains(one.sceneBoundingRect()) for one in labels)


def test_words_keep_clear_of_the_numbers_to_their_left(blocks):
    columns = (Column("Area"), Column("Rc", Format.DECIMAL), Column("Trend"), Column("Method"))
    blocks.show_blocks([Table("t", columns, (("a", 1.0, "b", "c"),))])
    model, role = blocks.views[0].grid.model(), Qt.ItemDataRole.DecorationRole
    cells = [model.index(0, index).data(role) is not None for index in range(4)]
    headings = [model.headerData(index, Qt.Orientation.Horizontal, role) is not None for index in range(4)]
    assert cells == headings == [False, False, True, False]


@pytest.mark.parametrize("values", [(0.1, 0.2), (1.0, 9.0), (0.5, 2.0)])
@pytest.mark.parametrize("guide", [Guide("y", 1, "Rc = 1"), Guide("x", 2020, "Start"), Guide("x", 2021, "The end")])
def test_a_guides_label_is_never_cut_off(blocks, qtbot, values, guide):
    blocks.show_blocks([Chart("Rc", Axis("Year", "years"), Axis("Rc"), (Series("", (2020, 2021), values),), (guide,))])
    qtbot.wait(1)
    view = blocks.views[0].plot.getViewBox()
    (label,) = (item.label for item in view.allChildren() if hasattr(item, "label"))
    blocks.grab()
    assert view.sceneBoundingRect().adjusted(-1, -1, 1, 1).contains(label.sceneBoundingRect())
