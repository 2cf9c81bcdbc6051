import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malaria_planner.base import numbers
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Band
from malaria_planner.base.typed_numbers import for_typing, read_typed


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (numbers.whole, 2630100, "2,630,100"),
        (numbers.whole, 6.32, "6.32"),
        (numbers.significant, 1.8147e-7, "1.81×10⁻⁷"),
        (numbers.significant, 12345, "12,300"),
        (numbers.significant, 999.96, "1,000"),
        (numbers.cases, 8.655, "8.7"),
        (numbers.cases, -0.01, "0"),
        (numbers.cases, 48.47, "48"),
        (numbers.decimal, -0.001, "0.00"),
        (numbers.percent, 0.001, "<1%"),
        (numbers.percent, 0.999, ">99%"),
        (numbers.percent, 1, "100%"),
    ],
)
def test_writing(write, value, text):
    assert write(value) == text


@pytest.mark.parametrize("write", [numbers.whole, numbers.significant, numbers.cases, numbers.decimal, numbers.percent])
def test_what_is_not_a_number_is_written_as_unknown(write):
    assert {write(math.nan), write(math.inf)} == {numbers.UNKNOWN}


def test_a_band_whose_ends_read_the_same_is_one_number():
    assert numbers.with_span(Band(25, 12, 40)) == "25 (12 to 40)"
    assert numbers.with_span(Band(25, 24.9, 25.1)) == "25"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-8", 1e-8),
        ("1,5E-8", 1.5e-8),
        ("0,500", 0.5),
        ("2,630,100", 2630100),
        ("2.630.100", 2630100),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        (" 2 630 100 ", 2630100),
        ("−3", -3),
    ],
)
def test_reading_what_is_typed(text, value):
    assert read_typed(text) == value


@pytest.mark.parametrize("text", ["1,500", "many", "nan", "inf", "1e999", "1,2,3", "1_000", ""])
def test_doubtful_typing_is_refused(text):
    with pytest.raises(PlannerError, match="Type"):
        read_typed(text)


@given(st.floats(1e-15, 1e13))
def test_a_field_reads_back_what_it_shows(value):
    assert read_typed(for_typing(value), shown=for_typing(value)) == pytest.approx(value, rel=6e-4)
