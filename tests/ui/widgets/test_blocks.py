import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage, QTextDocumentFragment

from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Axis, Chart, Column, Format, Guide, RankChart, Series, Table, Text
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
