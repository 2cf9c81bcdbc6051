import datetime

import pytest

from malaria_planner.base import dates, numbers
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import system_language
from malaria_planner.base.region import REGION_VARIABLE, choose_region, number_marks, system_locales
from malaria_planner.base.typed_numbers import for_typing, read_typed


@pytest.fixture
def region(monkeypatch):
    monkeypatch.setenv(REGION_VARIABLE, "")
    yield choose_region
    number_marks.cache_clear()


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("en_GB", "1,234.50; 45%; 1.81×10⁻⁷"),
        ("pt_BR", "1.234,50; 45%; 1,81×10⁻⁷"),
        ("pt_MZ", "1 234,50; 45%; 1,81×10⁻⁷"),
        ("fr_FR", "1 234,50; 45 %; 1,81×10⁻⁷"),
        ("es_MX", "1,234.50; 45%; 1.81×10⁻⁷"),
        ("xx_YY", "1,234.50; 45%; 1.81×10⁻⁷"),
    ],
)
def test_numbers_follow_the_region_in_results_and_fields_alike(region, name, written):
    region(name)
    texts = numbers.decimal(1234.5), numbers.percent(0.45), numbers.significant(1.81e-7)
    assert "; ".join(texts).replace("\N{NO-BREAK SPACE}", " ") == written
    assert for_typing(184_000) == numbers.whole(184_000)
    assert read_typed("0,02") == read_typed("0.02") == 0.02
    for value in (1.234, 1234, 2_630_100, 0.125):
        assert read_typed(for_typing(value), shown=for_typing(value)) == value


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [("en_GB", "1,234", "12"), ("pt_BR", "1,234", "12"), ("pt_BR", "1.234", "0,5"), ("fr_FR", "1.234", "")],
)
def test_a_number_that_can_be_read_in_two_ways_is_refused(region, name, typed, shown):
    region(name)
    with pytest.raises(PlannerError, match=f"Type 1234 or {typed}0"):
        read_typed(typed, shown)
    assert read_typed(f"{typed}0", shown) == 1.234


def test_dates_take_the_regions_order(region):
    day = datetime.date(2019, 3, 4)
    assert (dates.long_date(day), dates.month_and_year(day), dates.month_name(3)) == (
        "4 March 2019",
        "March 2019",
        "March",
    )
    region("en_US")
    assert dates.long_date(day) == "March 4, 2019"


def test_the_system_gives_the_language_and_the_region_apart(monkeypatch):
    for name, value in {"LANGUAGE": "zu:en", "LC_ALL": "", "LC_NUMERIC": "en_ZA.UTF-8", "LANG": "C"}.items():
        monkeypatch.setenv(name, value)
    assert (system_language(), system_locales("numbers")) == ("en", ["en_ZA"])
