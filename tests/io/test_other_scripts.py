"""With a font made here, so that the tests need none on the computer."""

import io

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfReader

from malaria_planner.io import other_scripts
from malaria_planner.io.charts.render import render_picture
from malaria_planner.io.document import Axis, RankChart, Text
from malaria_planner.io.reports.pdf import pdf_report
from malaria_planner.io.reports.pdf_text import markup
from tests.io.reports.samples import document

NAME = "\ua500\ua501"  # Vai, of Liberia


@pytest.fixture(scope="module", autouse=True)
def installed(tmp_path_factory):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((250, 700))
    pen.lineTo((500, 0))
    pen.closePath()
    glyphs = dict.fromkeys((".notdef", "first", "second"), pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(NAME[0]): "first", ord(NAME[1]): "second"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "MadeUp", "styleName": "Regular", "psName": "MadeUp"})
    font.setupOS2(fsType=0)
    font.setupPost()
    folder = tmp_path_factory.mktemp("fonts")
    font.save(folder / "made-up.ttf")
    (folder / "damaged.ttf").write_bytes(b"no font")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(other_scripts, "_installed", lambda: sorted(folder.iterdir()))
        yield


def fonts_in(page):
    return " ".join(str(font.get_object()["/BaseFont"]) for font in page["/Resources"]["/Font"].values())


def test_only_letters_that_no_font_has_are_missing():
    assert other_scripts.missing_letters(f"São Ж ⁻ {NAME} \ua502") == "\ua502"


def test_the_pdf_and_the_charts_use_the_installed_font():
    page = PdfReader(io.BytesIO(pdf_report(document(Text(f"In {NAME}."))))).pages[1]
    assert NAME in page.extract_text()
    assert "MadeUp" in fonts_in(page)
    chart = render_picture(RankChart("Areas", Axis("Cases"), (NAME,), (1,)), "pdf")
    assert "MadeUp" in fonts_in(PdfReader(io.BytesIO(chart)).pages[0])


def test_the_words_of_a_name_that_runs_from_right_to_left_are_set_in_that_order():
    marked = markup("In ولاية الخرطوم today")
    assert marked.index("In") < marked.index("الخرطوم") < marked.index("ولاية") < marked.index("today")
