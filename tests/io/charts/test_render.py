import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations
from math import inf, nan
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from PIL import Image
from pypdf import PdfReader

from malaria_planner.io.charts import figure
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.render import render_for_screen, render_picture
from malaria_planner.io.document import Axis, Chart, RankChart, Series
from tests.io.charts.samples import (
    AWKWARD,
    BARS,
    CASES_AXIS,
    DIAGRAM,
    EQUATIONS,
    FIT,
    LONG_NAME,
    MAP,
    PICTURES,
    RANK,
    YEAR_AXIS,
    YEARS,
)

PAGE = Look(width=482, type_size=9.5)
SLIDE = Look(width=960, height=540, type_size=18, margin=30)


def drawn(picture, look=PAGE):
    """The figure, and each text that shows on it with its box in pixels."""
    with matplotlib.rc_context(figure.settings(look)):
        result = figure.draw(picture, look)
        canvas = FigureCanvasAgg(result)
        shown = []
        for text in result.findobj(Text):
            text.draw = lambda _renderer, text=text: shown.append(text) if text.get_visible() else None
        canvas.draw()
        return result, [(t.get_text(), t.get_window_extent(canvas.get_renderer())) for t in shown if t.get_text()]


def assert_nothing_cut_off(result, texts):
    frame = result.bbox.padded(1)
    assert [text for text, box in texts if not (frame.contains(*box.min) and frame.contains(*box.max))] == []


def ticks(axis):
    low, high = sorted(axis.get_view_interval())
    return [
        label.get_text()
        for label, at in zip(axis.get_ticklabels(), axis.get_ticklocs(), strict=True)
        if low <= at <= high
    ]


@pytest.mark.parametrize("picture", PICTURES, ids=lambda picture: picture.title)
def test_every_kind_of_picture_shows_its_title_and_keeps_within_its_edges(picture):
    result, texts = drawn(picture)
    assert picture.title in [text for text, _box in texts]
    assert_nothing_cut_off(result, texts)


@pytest.mark.parametrize("look", [PAGE, SLIDE], ids=["page", "slide"])
def test_long_names_are_wrapped_whole_and_touch_nothing(look):
    series = tuple(Series(f"{LONG_NAME * (1 + n % 2)} {n}", YEARS, (n,) * 8) for n in range(7))
    result, texts = drawn(Chart(LONG_NAME * 2, YEAR_AXIS, Axis(LONG_NAME), series, note=LONG_NAME * 3), look)
    assert_nothing_cut_off(result, texts)
    assert {one.name for one in series} <= {text.replace("\n", " ") for text, _box in texts}
    assert [(a[0], b[0]) for a, b in combinations(texts, 2) if a[1].padded(-1).overlaps(b[1].padded(-1))] == []


def test_no_labels_of_the_diagram_overlap():
    _figure, texts = drawn(DIAGRAM)
    assert r"$\mu I_h + \delta I_h$" in [text for text, _box in texts]
    assert [(a[0], b[0]) for a, b in combinations(texts, 2) if a[1].overlaps(b[1])] == []


def test_bars_stack_and_an_unknown_draws_no_bar():
    (axes,) = drawn(BARS)[0].axes
    local, imported, _unclassified = axes.containers
    assert [bar.get_height() for bar in local] == [157, 67, 687, 268, 252, 121, 214]
    assert [bar.get_y() for bar in imported] == [157, 67, 687, 268, 252, 121, 0, 214]
    assert ticks(axes.xaxis) == [str(year) for year in range(2015, 2023)]
    assert "1,000" in ticks(axes.yaxis)


@pytest.mark.parametrize("values", [(), (0.0,), (nan,), (inf,), (-3.0,), (1e-300,)])
@pytest.mark.parametrize("kind", ["linear", "log"])
def test_one_year_or_nothing_still_gives_sensible_axes(values, kind):
    series = Series("Local", (2022.0,) * len(values), values)
    (axes,) = drawn(Chart("Cases", YEAR_AXIS, Axis("Cases", kind), (series,)))[0].axes
    labels = ticks(axes.yaxis)
    assert len(set(labels)) == len(labels) >= 2
    assert not values or "2022" in ticks(axes.xaxis)


def test_no_cases_draws_no_negative_cases_and_a_lone_value_shows():
    (axes,) = drawn(Chart("Cases", YEAR_AXIS, CASES_AXIS, (Series("", YEARS[:3], (nan, 0.0, nan)),)))[0].axes
    assert axes.get_ylim()[0] == 0
    assert list(axes.lines[0].get_markevery()) == [False, True, False]


def test_a_flat_map_and_an_empty_ranking_can_be_drawn():
    for picture in (replace(MAP, z=((0.0,) * 21,) * 21), RankChart("None", Axis("Rc"), (), ())):
        assert_nothing_cut_off(*drawn(picture))


def test_png_is_300_dpi_and_a_slide_is_16_by_9():
    image = Image.open(io.BytesIO(render_picture(EQUATIONS, "png", "slide")))
    assert image.size == (4000, 2250)
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)


def test_users_text_is_not_read_as_mathematics():
    chart = replace(FIT, title=AWKWARD, series=(Series("_a $b$", YEARS, (1.0,) * 8),))
    (page,) = PdfReader(io.BytesIO(render_picture(chart, "pdf", "page"))).pages
    assert float(page.mediabox.width) == pytest.approx(170 / 25.4 * 72)
    for text in (AWKWARD, "_a $b$", "Cases a year"):
        assert text.replace(" ", "") in "".join(page.extract_text().split())


def test_the_screen_gets_a_transparent_picture_in_the_themes_ink():
    for dark in (False, True):
        image = Image.open(io.BytesIO(render_for_screen(EQUATIONS, 600, 1.5, dark)))
        assert image.width == 900
        assert image.getpixel((0, 0))[3] == 0
        assert {colour[0] > 128 for _count, colour in image.getcolors(10**6) if colour[3] == 255} == {dark}


def test_threads_drawing_at_once_give_the_same_files():
    pictures = [replace(RANK, note="a -- b\x00"), EQUATIONS] * 2
    with ThreadPoolExecutor(4) as pool:
        files = list(pool.map(lambda picture: render_picture(picture, "svg"), pictures))
    assert files[:2] == files[2:]
    assert ElementTree.fromstring(files[0]).tag.endswith("svg")


def test_what_the_window_imports_loads_no_heavy_library():
    code = (
        "import sys, malaria_planner.io.charts.files, malaria_planner.io.reports.text;"
        "assert not {'matplotlib', 'reportlab', 'docx', 'xlsxwriter', 'PIL', 'pypdfium2'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(("kind", "values"), [("linear", (6_199_920, 6_199_980)), ("percent", (0.9998, 0.9999))])
def test_a_trivial_change_is_not_magnified(kind, values):
    (axes,) = drawn(Chart("Level", YEAR_AXIS, Axis("y", kind), (Series("", YEARS[:2], values),)))[0].axes
    low, high = axes.get_ylim()
    assert low < values[0] < values[1] < high
    assert 0.02 < (high - low) / values[1] < 0.03


def test_a_long_name_in_a_corner_is_shortened_and_kept():
    points = Series("", (1, 200), (1.4, 0.0), mark="points", labels=("Hill", LONG_NAME))
    result, texts = drawn(Chart("Areas", Axis("Imports"), CASES_AXIS, (points,)))
    ((label, box),) = [(text, box) for text, box in texts if text.startswith("Cut imports")]
    assert label.endswith("…")
    assert result.axes[0].bbox.contains(*box.min)
    assert result.axes[0].bbox.contains(*box.max)
