"""Any table reads back the same from any layout and format, and no damage gives a crash."""

import contextlib
import datetime as dt
import re
from collections import Counter
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import WORKBOOKS, WRITERS, read, values

MEASURES = ("local", "imported", "deaths", "population")
HEADINGS = (
    ("District", "Year", "Local cases", "Imported cases", "Deaths", "Population at risk"),
    ("Distrito", "Ano", "Casos locais", "Casos importados", "Óbitos", "População"),
    ("Région", "Année", "Cas locaux", "Cas importés", "Décès", "Population à risque"),
)
AREAS = ("Mopani", "São Tomé", "Côte Nord", "Upper West", "King Cetshwayo", "Ward 7", "Manhiça")
NUMBER_STYLES = (
    lambda n: n,
    str,
    *(lambda n, sign=sign: f"{n:,}".replace(",", sign) for sign in ", .’"),
    lambda n: f"{n}*",
)


def years_down(h, areas, years, cell):
    return {"Data": [list(h), *([a, y, *cell[a, y]] for a in areas for y in years)]}


def years_across(h, areas, years, cell):
    rows = ([None if m else a, h[2 + m], *(cell[a, y][m] for y in years)] for a in areas for m in range(4))
    return {"Data": [[h[0], None, *years], *rows]}


def long_form(h, areas, years, cell):
    rows = ([y, h[2 + m], a, cell[a, y][m]] for y in years for m in range(4) for a in areas)
    return {"Data": [[h[1], "Indicator", h[0], "Value"], *rows]}


def two_row_heading(h, areas, years, cell):
    upper = [h[0], *(label for y in years for label in (y, None, None, None))]
    return {
        "Data": [upper, [None, *h[2:] * len(years)], *([a, *(v for y in years for v in cell[a, y])] for a in areas)]
    }


def total(cells):
    return sum(int(digits) for cell in cells if (digits := re.sub(r"\D", "", str(cell))))


def _of_area(h, area, years, cell):
    return [
        list(h[1:]),
        *([y, *cell[area, y]] for y in years),
        ["Total", *(total(cell[area, y][m] for y in years) for m in range(3))],
    ]


def blocks(h, areas, years, cell):
    return {"Data": [row for a in areas for row in ([f"{h[0]}: {a}"], *_of_area(h, a, years, cell), [])]}


def sheet_for_each_area(h, areas, years, cell):
    return {a: _of_area(h, a, years, cell) for a in areas}


def sheet_for_each_measure(h, areas, years, cell):
    return {h[2 + m]: [[h[0], *years], *([a, *(cell[a, y][m] for y in years)] for a in areas)] for m in range(4)}


ONE_SHEET = (years_down, years_across, long_form, two_row_heading, blocks)


@st.composite
def files(draw):
    areas = draw(st.lists(st.sampled_from(AREAS), min_size=1, max_size=3, unique=True))
    first = draw(st.integers(1995, 2024))
    years = range(first, first + draw(st.integers(1, 4)))
    count = st.integers(0, 30) | st.integers(0, 3_000_000)
    truth = {(a, y): draw(st.tuples(count, count | st.none(), count | st.none(), count)) for a in areas for y in years}
    style, unknown = draw(st.sampled_from(NUMBER_STYLES)), draw(st.sampled_from([None, "-", "n/a"]))
    period = draw(st.sampled_from([int, str, lambda y: f"{y}/{(y + 1) % 100:02}", lambda y: f"{y}-{y + 1}"]))
    cell = {(a, period(y)): [unknown if n is None else style(n) for n in found] for (a, y), found in truth.items()}
    kind = draw(st.sampled_from(sorted(WRITERS)))
    layout = draw(st.sampled_from(ONE_SHEET + (sheet_for_each_area, sheet_for_each_measure) * (kind in WORKBOOKS)))
    headings = tuple(map(draw(st.sampled_from([str, str.upper, str.lower])), draw(st.sampled_from(HEADINGS))))
    above = draw(st.sampled_from([[], [[]], [["Ministry of Health"], []], [["Annual malaria report"]]]))
    below = draw(st.sampled_from([[], [[], ["Source: the programme"]], [["* provisional"]]]))
    margin = [None] * draw(st.integers(0, 2))
    sheets = layout(headings, areas, [period(year) for year in years], cell)
    return truth, {name: [margin + row for row in above + rows + below] for name, rows in sheets.items()}, kind


@settings(max_examples=80)
@given(files())
def test_any_table_reads_back_from_any_layout(file):
    truth, sheets, kind = file
    assert values(read(WRITERS[kind](sheets)), *MEASURES) == truth


MONTHS = ("January", "February", "March", "April", "May", "June", "July", "August", "September", "October",
          "November", "December")  # fmt: skip
CLASSES = ("Local cases", "Imported cases")
UNRELATED = {
    "Altitude": lambda random: random.randint(5, 900),
    "Tested": lambda random: random.randint(500, 900),
    "Rainfall mm": lambda random: round(random.uniform(0, 300), 1),
    "IRS coverage %": lambda random: random.randint(0, 100),
    "Dengue cases": lambda random: random.randint(0, 40),
    "Officer": lambda random: random.choice(["Dube", "Sithole"]),
    "Clinics": lambda random: random.randint(1, 9),
}


def monthly_rows(count, areas, years):
    rows = ([a, y, m, *(count[a, y, m, c] for c in CLASSES)] for a in areas for y in years for m in MONTHS)
    return [["District", "Year", "Month", *CLASSES], *rows], 1


def monthly_long(count, _areas, _years):
    return [["District", "Year", "Month", "Indicator", "Value"], *([*key, n] for key, n in count.items() if n)], 1


def months_across(count, areas, years):
    rows = ([a, y, c, *(count[a, y, m, c] for m in MONTHS)] for a in areas for y in years for c in CLASSES)
    return [["District", "Year", "Indicator", *MONTHS], *rows], 1


def months_under_years(count, areas, years):
    upper = [None, None, *(y if m == "January" else None for y in years for m in MONTHS)]
    rows = ([a, c, *(count[a, y, m, c] for y in years for m in MONTHS)] for a in areas for c in CLASSES)
    return [upper, ["District", "Indicator", *MONTHS * len(years)], *rows], 2


def classes_under_years(count, areas, years):
    upper = ["District", *(y if c == CLASSES[0] else None for y in years for c in CLASSES)]
    rows = ([a, *(sum(count[a, y, m, c] for m in MONTHS) for y in years for c in CLASSES)] for a in areas)
    return [upper, [None, *CLASSES * len(years)], *rows], 2


def plain_years_across(count, areas, years):
    rows = ([a, c, *(sum(count[a, y, m, c] for m in MONTHS) for y in years)] for a in areas for c in CLASSES)
    return [["District", "Indicator", *years], *rows], 1


AWKWARD = (monthly_rows, monthly_long, months_across, months_under_years, classes_under_years, plain_years_across)


def damaged(heading, random):
    text = str(heading)
    at = random.randrange(len(text) - 1)
    slips = (
        text[:at] + random.choice("xqO") + text[at + 1 :],
        text[:at] + text[at + 1 :],
        text[:at] + text[at + 1] + text[at] + text[at + 2 :],
        "Qzx",
    )
    # A year that becomes another year, such as 2012 for 2021, is no damage that can be seen.
    return random.choice([slip for slip in slips if not re.fullmatch(r"(19|20)\d\d|2100", slip)])


def awkward_table(random):
    """Monthly counts, in a layout with one damaged heading and some unrelated columns. A long one omits its zeros."""
    areas, years = random.sample(AREAS, random.randint(1, 3)), range(2019, 2019 + random.randint(1, 3))
    count = {
        (a, y, m, c): random.randint(1, 40) if c == CLASSES[0] else random.choice([0, 0, 1, 2, 5])
        for a in areas for y in years for m in MONTHS for c in CLASSES
    }  # fmt: skip
    rows, depth = random.choice(AWKWARD)(count, areas, years)
    if random.random() < 0.8:
        row, column = random.choice([(r, c) for r in range(depth) for c, cell in enumerate(rows[r]) if cell])
        rows[row][column] = damaged(rows[row][column], random)
    for name in random.sample(sorted(UNRELATED), random.randint(0, 2)):
        for number, row in enumerate(rows):
            row.append(UNRELATED[name](random) if number >= depth else None if number else name)
    truth = {(a, y): tuple(sum(count[a, y, m, c] for m in MONTHS) for c in CLASSES) for a in areas for y in years}
    return WRITERS["csv"]({"": rows}), truth


def outcome(content, truth, answers):
    """Gives "right", "refused" or "misread"; or "asked", if some answers lead to the right values or to a refusal."""
    try:
        table = read(content, "returns.csv", answers=answers)
    except Unanswered as error:
        question = error.question
        later = (outcome(content, truth, {**answers, question.key: answer}) for answer in question.choices)
        return "asked" if any(each != "misread" for each in later) else "misread"
    except PlannerError:
        return "refused"
    is_right = values(table, "local", "imported") == truth and not any(row.incomplete for row in table.rows)
    return "right" if is_right else "misread"


def test_awkward_tables_are_read_right_asked_about_or_refused():
    outcomes = {seed: outcome(*awkward_table(Random(seed)), {}) for seed in range(120)}
    assert [seed for seed, found in outcomes.items() if found == "misread"] == []
    assert Counter(outcomes.values())["refused"] < 12


@given(
    st.lists(
        st.tuples(st.dates(dt.date(2018, 1, 1), dt.date(2021, 12, 31)), st.sampled_from(AREAS[:2]), st.booleans()),
        min_size=1,
        max_size=30,
    ),
    st.integers(1, 12),
    st.sampled_from(["%Y-%m-%d", "%d %b %Y", "%B %d, %Y", "%Y%m%d"]),
)
def test_cases_and_their_monthly_counts_give_the_same_years(cases, year_start, form):
    truth = Counter((area, date.year - (date.month < year_start)) for date, area, imported in cases if imported)
    listed = [
        ["Date", "District", "Class"],
        *([d.strftime(form), a, "Imported" if i else "Local"] for d, a, i in cases),
    ]
    months = Counter((area, f"{date:%Y%m}") for date, area, imported in cases if imported)
    monthly = [["District", "Period", "Imported"], *([*key, count] for key, count in months.items())]
    for rows in [listed, monthly] if months else [listed]:
        table = read(WRITERS["csv"]({"": rows}), year_start=year_start, answers={"missing-rows:returns": "zero"})
        assert {key: count for key, (count,) in values(table, "imported").items() if count} == truth


@settings(max_examples=50)
@given(files(), st.randoms(use_true_random=False))
def test_damaged_files_give_a_table_or_a_message(file, random):
    _truth, sheets, kind = file
    content = bytearray(WRITERS[kind](sheets))
    for _step in range(random.randint(1, 4)):
        at = random.randrange(len(content) + 1)
        content[at : at + random.choice([1, 1, 9, 10**6])] = random.randbytes(random.randint(0, 3))
    try:
        assert read(bytes(content), "bad.xlsx").files == ("bad.xlsx",)
    except PlannerError as error:
        assert "bad.xlsx" in str(error)


WORDS = (
    *HEADINGS[0], "Total", "Date", "Month", "Week", "Value", "Class", "Sex", "Local", "Y", "Jan", "Q2", "W53",
    "2019/20", "FY20", "District:", "Mopani", "%", "#N/A", "-", "1.234", 2019, 2020, 201901, 0, 1, 12, -1, 2.5,
    1e300, dt.date(2019, 1, 1), "02/03/2019", "31/12/2100", None, None, None,
)  # fmt: skip


@settings(max_examples=150)
@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=7), st.integers(1, 12))
def test_any_jumble_of_cells_gives_a_sound_table_or_a_message(rows, year_start):
    with contextlib.suppress(PlannerError):
        table = read(WRITERS["csv"]({"": rows}), year_start=year_start, answers={"missing-rows:returns": "zero"})
        assert len({(row.area, row.year) for row in table.rows}) == len(table.rows)
        assert all(0 <= (row.value(measure) or 0) < 1e15 for row in table.rows for measure in MEASURES)
        assert all(problem.text for problem in all_problems(table))
