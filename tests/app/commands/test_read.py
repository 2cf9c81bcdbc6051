import json

import pytest

from malaria_planner.app.commands.main import run_command


@pytest.fixture
def run(tmp_path, capsys):
    def read(text, *options):
        (path := tmp_path / "malaria.csv").write_text(text)
        status = run_command("read", [str(path), "--json", *options])
        printed = capsys.readouterr()
        return (status, printed.err) if status else json.loads(printed.out)

    return read


def test_read_prints_null_for_unknown(run):
    (row,) = run("Area,Season,Local,Imported,Unknown\nMopani,2019/20,10,30,8\n")["rows"]
    expected = {"area": "Mopani", "year": 2019, "local": 10, "imported": 30, "unclassified": 8}
    assert row.items() >= {**expected, "total": None, "deaths": None, "population": None}.items()
    assert row["counted"] == {"local": 12, "imported": 36}


def test_options_settle_what_the_file_leaves_open(run):
    options = ["--column", "total=Gevalle", "--year-start", "7", "--imported-share", "0.25", "--population", "9000"]
    (row,) = run("Month,Gevalle\n2020-01,40\n2020-02,60\n", *options, "--area", "Mopani")["rows"]
    assert [row[key] for key in ("area", "year", "local", "imported", "population")] == ["Mopani", 2019, 75, 25, 9000]


def test_a_question_names_the_option_that_answers_it(run):
    status, message = run("Area,2019\nMopani,3\n")
    assert (status, '--answer "counts:malaria=deaths"' in message) == (2, True)
    assert run("Area,2019\nMopani,3\n", "--answer", "counts:malaria=deaths")["rows"][0]["deaths"] == 3


@pytest.mark.parametrize(
    "options",
    [
        ["--year-start", "13"], ["--population", "-5"], ["--population", "nan"], ["--imported-share", "30"],
        ["--column", "local"], ["--column", "fever=Local"], ["--column", "local=Nothing"], ["--sheet", "Data"],
        ["--years", "1990"],
    ],
)  # fmt: skip
def test_a_bad_option_is_named(run, options):
    status, message = run("Year,Local\n2019,3\n", *options)
    assert (status, options[0] in message) == (2, True)


def test_a_climate_file_is_recognised(run):
    printed = run("Month,Rainfall\n2020-01,155\n")
    assert printed["climate"] == [
        {"area": "Programme area", "year": 2020, "month": 1, "temperature": None, "rainfall": 5}
    ]
    assert "climate data" in printed["warnings"][0]


def test_template(tmp_path):
    assert [run_command("template", ["--out", str(tmp_path / name)]) for name in ("a.xlsx", "a.pdf")] == [0, 2]
    assert [path.name for path in tmp_path.iterdir()] == ["a.xlsx"]
