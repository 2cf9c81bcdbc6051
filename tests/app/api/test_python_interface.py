import datetime
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import malaria_planner as mp

ROOT = Path(__file__).parents[3]
PAGES_WITH_EXAMPLES = [
    page
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if b"import malaria_planner" in page.read_bytes()
]
TEXT = "Area,Year,Local,Imported,Population\n" + "".join(
    f"{area},{year},{local + year % 3},300,250000\n"
    for area, local in (("Hill", 99), ("Vale", 299))
    for year in range(2016, 2022)
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "made up.csv").write_text(TEXT)
    return tmp_path / "made up.csv"


@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_manuals_python_examples_run(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert "".join(examples).count("import malaria_planner") == text.count("import malaria_planner")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples), {})


def test_the_table_of_read_cases_can_be_passed_back(path):
    cases = mp.read_cases(path)
    of_file = mp.run("calibrate", path, "--area", "Hill")
    assert mp.calibrate(cases, area="hill").to_dict() == of_file
    assert mp.run("calibrate", cases, "--area", "Hill") == of_file
    pd.testing.assert_frame_equal(mp.read_cases(cases), cases)


def test_a_callers_own_table_is_read_like_a_file_and_keeps_its_numbers():
    months = pd.DataFrame({"Month": pd.date_range("2020-01-01", periods=12, freq="MS"), "Local cases": 1.125})
    assert mp.read_cases(months).local.tolist() == [13.5]
    months["Month"] = [datetime.date(2021, month, 1) for month in range(1, 13)]
    months.loc[3, "Local cases"] = np.nan
    assert mp.read_cases(months.set_index("Month")).incomplete.tolist() == [True]


def test_results_give_tables_and_draws(path):
    fit = mp.calibrate(path, area="Hill")
    assert fit.Rc == pytest.approx(100 / 400, rel=0.01)
    assert list(fit.to_frame().observed) == [99, 100, 101, 99, 100, 101]
    assert fit.draws.Rc.quantile(0.05) == pytest.approx(fit.bands["Rc"].low, rel=0.01)
    every = mp.calibrate(path, all_areas=True)
    assert every.to_frame().Rc.tolist() == pytest.approx([1 / 4, 1 / 2], rel=0.01)
    assert every.fit("hill").parameters == fit.parameters
    plan = mp.plan(path, area="Hill", cut_imports=1, horizon=3)
    drawn, table = plan.draws.groupby(["scenario", "year"], sort=False).median(), plan.to_frame()
    assert list(drawn.index) == list(table.index)
    assert drawn.local.tolist() == pytest.approx(table.local.tolist(), rel=0.1, abs=1)


@pytest.mark.parametrize(
    ("keywords", "named"),
    [
        ({}, "area=NAME"),
        ({"area": "Hill", "method": "monthly"}, "`method`"),
        ({"area": "Hill", "population": "many"}, "`population`"),
        ({"area": "Hill", "changes": {"sigma": np.nan}}, "`changes` sigma"),
        ({"area": "Hill", "years": (2016, 2020)}, "two years or a range"),
        ({"area": "Hill", "year_start": 13}, "`year_start`"),
    ],
)
def test_a_bad_keyword_is_named_as_python_writes_it(path, keywords, named):
    with pytest.raises(mp.PlannerError, match=named):
        mp.calibrate(path, **keywords)


def test_a_misspelt_keyword_is_not_ignored(path):
    with pytest.raises(TypeError, match="methd"):
        mp.calibrate(path, area="Hill", methd="yearly")


@pytest.mark.parametrize(("rows", "said"), [([("A", 2020, -1)], "A 2020: local"), ([("A", 2020, 1)] * 2, "two rows")])
def test_a_bad_table_is_refused(rows, said):
    with pytest.raises(mp.PlannerError, match=said):
        mp.read_cases(pd.DataFrame(rows, columns=["area", "year", "local"]))


@pytest.mark.parametrize(
    "option", [("--population", 9), ("--imported-share", 0.5), ("--unclassified", "drop"), ("--year-start", 7)]
)
@pytest.mark.parametrize("command", ["read", "calibrate", "simulate"])
def test_an_option_with_no_effect_says_so(path, command, option):
    assert mp.run(command, path, "--area", "Hill", *option)["warnings"][0].startswith(f"{option[0]} has no effect")


def test_options_that_a_preset_or_model_cannot_use_say_so():
    found = mp.run("simulate", "climate", "--until", 1, "--constant-outflow", "--population", 5, "--sheet", "A")
    idle = [text.split()[0] for text in found["warnings"] if "has no effect" in text]
    assert idle == ["--population", "--sheet", "--constant-outflow"]
    assert not any("no effect" in text for text in mp.simulate("kzn", constant_outflow=True).warnings)


def test_every_command_gives_the_same_warnings_about_a_fit(tmp_path):
    (short := tmp_path / "short.csv").write_text("Year,Local,Imported,Population\n2020,5,90,90000\n2021,80,90,90000\n")
    of_fit = set(mp.calibrate(short).warnings)
    assert [any(words in text for text in of_fit) for words in ("five separate years", "fits poorly")] == [True, True]
    for result in (mp.simulate(short), mp.analyse(short), mp.plan(short, cut_imports=0.5, horizon=1)):
        assert of_fit <= set(result.warnings)


def test_equilibria_and_assumptions_have_ids(path):
    assert [each["id"] for each in mp.run("analyse", "south-africa")["equilibria"]] == ["disease-free", "endemic"]
    ids = [each["id"] for each in mp.calibrate(path, area="Hill", assumptions=True).to_dict()["assumptions"]]
    assert ids[:2] == ["as-assumed", "local-detected"]
    assert len(set(ids)) == len(ids)
