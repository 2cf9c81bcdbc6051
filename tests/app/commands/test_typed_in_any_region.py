"""What is typed as an option or into the table of cases means the same in every region, or is refused."""

import argparse

import pytest

from malaria_planner.app.commands.options import add_data_options, number
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.region import REGION_VARIABLE, choose_region, number_marks
from malaria_planner.io.cases.editing import typed_count


@pytest.fixture(params=["en_GB", "pt_BR", "pt_MZ", "fr_FR"])
def region(request, monkeypatch):
    monkeypatch.setenv(REGION_VARIABLE, "")
    choose_region(request.param)
    yield request.param
    number_marks.cache_clear()


@pytest.mark.parametrize(("typed", "value"), [("0,02", 0.02), ("0.02", 0.02), ("0,125", 0.125), ("0.125", 0.125)])
def test_either_mark_starts_the_decimals(region, typed, value):
    add_data_options(parser := argparse.ArgumentParser())
    assert number(typed) == typed_count(typed) == parser.parse_args(["--imported-share", typed]).imported_share == value


@pytest.mark.parametrize(("typed", "thousands_in"), [("1,234", "en_GB"), ("1.234", "pt_BR")])
def test_a_count_takes_only_the_regions_own_mark_for_thousands(region, typed, thousands_in):
    if region == thousands_in:
        assert typed_count(typed) == 1234
    else:
        with pytest.raises(PlannerError, match="can be read in two ways"):
            typed_count(typed)
    assert typed_count("1 234") == 1234


def test_an_option_that_can_be_read_in_two_ways_is_refused(region):
    with pytest.raises(argparse.ArgumentTypeError, match="Type 1234 or 1,2340"):
        number("1,234")
