import csv
import io

import pytest

from malaria_planner.io.document import Column, Table, Text
from malaria_planner.io.reports.text import blocks_text, table_csv, table_tsv
from tests.io.charts.samples import AWKWARD, BARS
from tests.io.reports.samples import TABLE


def test_csv_has_whole_numbers_three_columns_for_a_band_and_blanks_for_the_unknown():
    content = table_csv(TABLE)
    assert content.startswith(b"\xef\xbb\xbf")
    headings, first, second = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert headings[3:6] == ["Local cases", "Local cases: low", "Local cases: high"]
    assert first == ["2021", "São Tomé", "2630100", "25.2", "12.4", "40.1", "0.6423", "", "", "1.8147e-07", "0.861"]
    assert second == ["2022", f"'{AWKWARD}", "", "8.71", "", "", "1.2", "0.9", "1.55", "-0.5", ""]


@pytest.mark.parametrize("text", ["=A1", "+1", "-1+1", "@SUM(A1)", " =A1"])
def test_text_that_excel_would_run_is_marked_as_text(text):
    assert table_tsv(Table("", (Column(text),), ((text,),))) == f"'{text}\n'{text}\n"


def test_the_clipboard_follows_the_computers_decimal_point():
    assert table_tsv(TABLE, ",").splitlines()[1].split("\t")[3] == "25,2"


def test_the_terminal_gets_sentences_and_aligned_tables():
    text = blocks_text([Text("Check\x1b this.", "warning"), BARS, TABLE])
    lines = text.splitlines()
    assert lines[:3] == ["Warning: Check this.", "", "Results by year"]
    assert "25 (12 to 40)" in lines[-3]
    assert len(lines[-3]) == len(lines[-2])
    assert BARS.title not in text
