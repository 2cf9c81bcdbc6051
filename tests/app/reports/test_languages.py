"""Reports, bulletins and projects in the other languages, each made by a process in that language."""

import json
import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import malaria_planner as mp
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.app.reports.exporting import export_report
from malaria_planner.base.catalogues import message_pairs
from tests.io.reports.readers import word_file, workbook
from tests.projects import example_project

RETURNS = "Area,Year,Local,Imported,Population\n" + "".join(
    f"Nkomazi,{year},{local},{imported},250000\n"
    for year, local, imported in [(2020, 1040, 2960), (2021, 910, 3100), (2022, 1120, 3050)]
)
SLOW = ["target", "elimination", "scenarios", "stopping", "interventions", "record"]
ENGLISH_WORDS = re.compile(r"\b(the|with|that|which|from|each|cases|would|year|of)\b")


@pytest.fixture
def returns(tmp_path):
    (tmp_path / "returns.csv").write_text(RETURNS)
    return tmp_path / "returns.csv"


def planner(language, *words):
    variables = os.environ | {"MALARIA_PLANNER_LANGUAGE": language, "MALARIA_PLANNER_REGION": language}
    command = [sys.executable, "-m", "malaria_planner", *map(str, words)]
    done = subprocess.run(command, env=variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def texts_in(path):
    body = word_file(path.read_bytes()).element.body
    return ["".join(part.text or "" for part in each.iterfind(".//{*}t")) for each in body.iterfind(".//{*}p")]


def english_in(texts, language):
    own = dict(message_pairs(language))
    return [text for text in texts if own.get(text, text) != text or len(ENGLISH_WORDS.findall(text)) > 1]


@pytest.mark.parametrize(("language", "term"), [("pt", "casos locais"), ("fr", "cas locaux"), ("es", "casos locales")])
def test_an_english_window_writes_a_report_with_no_english_in_it(language, term, tmp_path):
    project = example_project("kwazulu-natal")
    project = replace(project, report=replace(project.report, language=language), plan=replace(project.plan, horizon=3))
    texts = texts_in(export_report(project, tmp_path / "report.docx").path)
    assert sum(term in text for text in texts) > 5
    assert english_in(texts, language) == []


def test_the_bulletin_follows_the_language_that_is_asked_for(tmp_path):
    save_project(example_project("province"), tmp_path / "province.mplan")
    planner("en", "bulletin", tmp_path / "province.mplan", "--out", tmp_path / "b.docx", "--language", "fr", "--json")
    texts = texts_in(tmp_path / "b.docx")
    assert any("seuil" in text for text in texts)
    assert english_in(texts, "fr") == []


def test_the_numbers_in_a_workbook_are_the_same_in_any_language(returns, tmp_path):
    def numbers(language):
        path = mp.report(returns, tmp_path / f"{language}.xlsx", language=language, leave_out=SLOW).path
        cells = (cell for sheet in workbook(path.read_bytes()) for row in sheet.values for cell in row)
        return [cell for cell in cells if isinstance(cell, int | float)]

    english = numbers("en")
    assert {1040, 3050, 250000} <= set(english)
    assert numbers("pt") == english


def test_a_project_is_the_same_whatever_language_saved_it(returns, tmp_path):
    for language in ("en", "fr"):
        printed = planner(language, "calibrate", returns, "--save", tmp_path / f"{language}.mplan")
    assert "0,25" in printed
    assert open_project(tmp_path / "fr.mplan") == open_project(tmp_path / "en.mplan")
    assert json.loads(planner("es", "read", tmp_path / "fr.mplan", "--json")) == mp.run("read", str(returns))
