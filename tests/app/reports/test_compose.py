import re
from dataclasses import replace

import pytest

from malaria_planner.app.project import Project
from malaria_planner.app.reports.compose import compose
from malaria_planner.base.version import VERSION
from malaria_planner.io.document import Chart, Table
from malaria_planner.io.reports.text import blocks_text
from malaria_planner.models import catalogue
from tests.app.report_projects import QUICK, kwazulu_natal, made_up, texts, with_sections


def quick(project, **settings):
    return compose(with_sections(project, *QUICK, **settings))


def section(document, title):
    return next(one.blocks for one in document.sections if one.title == title)


def assert_reads_cleanly(document):
    assert not re.search(r"\b(nan|inf)\b|[{}]|[^.]\.\.(\s|$)", blocks_text(document.blocks))
    assert all(one.blocks for one in document.sections)


def test_the_first_page_stands_alone():
    document = compose(with_sections(kwazulu_natal(), *QUICK, "scenarios", "elimination"))
    assert document.title == "Malaria in KwaZulu-Natal"
    assert "2008/09 to 2017/18" in document.subtitle
    # Published: 74 local and 460 imported cases among 2,630,100 people, and R0 = 0.37.
    assert [figure.value for figure in document.key_figures] == ["−47%", "234", "74", "0.14"]
    findings = texts(document.summary, "finding")
    assert len(findings) == 5
    assert "fewer local cases in 2018/19 to 2020/21" in findings[0]
    assert "0.14" in findings[2] and "90% range" in findings[2]
    assert "86%" in findings[3]
    assert sum(isinstance(block, Chart) for block in document.summary) == 1
    assert_reads_cleanly(document)


def test_the_usual_report_has_no_annex_and_does_not_repeat_its_first_page():
    document = compose(kwazulu_natal())
    assert [one.id for one in document.sections] == ["scenarios", "target", "limits", "about"]
    first_page = " ".join(texts(document.summary))
    later = [block for one in document.sections for block in one.blocks]
    assert [text for text in texts(later) if text in first_page] == []
    assert sum(isinstance(block, Table) for block in later) == 3
    assert [block for block in later if block in document.summary] == []


def test_sections_come_in_order_and_only_those_chosen():
    project = with_sections(kwazulu_natal(), "about", "fit", "data", title="Annual plan", notes="One.\n\n Two.")
    document = compose(project)
    assert [one.title for one in document.sections] == [
        "Notes from the author",
        "About this report",
        "Annex",
        "The data",
        "The fit",
    ]
    assert texts(document.sections[0].blocks) == ["One.", "Two."]
    assert document.subtitle.startswith("KwaZulu-Natal")
    assert "Outlook" not in document.subtitle
    assert len(texts(document.summary, "finding")) == 3


def test_the_version_and_the_files_are_named():
    about = " ".join(texts(section(quick(made_up(North=[(5, 20)])), "About this report")))
    assert VERSION in about and "returns.xlsx" in about


@pytest.mark.parametrize("preset", catalogue.presets())
def test_every_preset_gives_a_report_that_claims_no_data(preset):
    document = quick(Project.of_preset(preset))
    assert document.data is None
    assert "No case returns were used" in texts(document.summary, "note")[0]
    assert "The fit" not in [one.title for one in document.sections]
    assert "could not be worked out" not in blocks_text(document.blocks)
    assert_reads_cleanly(document)


@pytest.mark.parametrize("model", [name for name, model in catalogue.models().items() if not model.stiff])
def test_every_model_reads_rightly_on_data(model):
    document = quick(made_up(North=[(40, 60), (50, 70)]).with_model(model))
    is_malaria = catalogue.find_model(model).disease.is_malaria
    assert ("malaria" in f"{document.title} {texts(document.summary)}".lower()) == is_malaria
    assert_reads_cleanly(document)


@pytest.mark.parametrize(
    ("counts", "said", "never"),
    [
        ([(0, 20), (0, 30)], "no sign of local transmission", "would persist"),
        ([(300, 0), (320, 0)], "No imported cases", "would fade out"),
        ([(5, 100), (900, 100), (10, 100)], "fits poorly", "describes North well"),
        ([(0, 0), (0, 0)], "could not be fitted", "Rc"),
    ],
    ids=["no local cases", "no imports", "a poor fit", "no cases at all"],
)
def test_the_first_page_follows_the_results(counts, said, never):
    document = quick(made_up(North=counts))
    page = " ".join(texts(document.summary))
    assert said in page and never not in page
    assert_reads_cleanly(document)


def test_sections_that_fail_for_one_reason_give_it_once():
    document = quick(made_up(population=None, North=[(5, 20)]))
    reason, others = texts(section(document, "Limits"))
    assert "population" in reason
    assert "The fit; All compartments; Assumptions" in others
    assert "population" in texts(document.summary, "warning")[0]
    assert any(isinstance(block, Table) for block in section(document, "The data"))


def test_the_users_changes_reach_the_first_page_and_the_assumptions():
    document = quick(Project.of_preset("kzn").with_explore(changes={"K1": 0.0}, until=730))
    assert any("8.7" in finding and "257" in finding for finding in texts(document.summary, "finding"))
    changed = next(block for block in section(document, "Assumptions") if "by the user" in getattr(block, "title", ""))
    assert changed.rows[0][1:3] == pytest.approx((460, 0))


def test_a_report_on_all_areas_shares_the_assumptions_and_keeps_the_data():
    project = made_up(Low=[(10, 90)], Empty=[(0, 0)], High=[(80, 20)])
    document = compose(with_sections(project, "ranking", "areas", *QUICK, scope="all areas"))
    assert texts(section(document, "The areas that matter most"), "heading") == ["High", "Low"]
    assert "could not be fitted to Empty" in blocks_text(section(document, "Limits"))
    values = {
        row[1]: row[2] for block in section(document, "Assumptions") if isinstance(block, Table) for row in block.rows
    }
    assert [values[symbol] for symbol in ("a", "δ", "L", "σ")] == ["by area"] * 3 + [pytest.approx(180)]
    assert len(document.data.rows) == 3
    assert_reads_cleanly(document)
    assert len(compose(replace(project, report=with_sections(project).report)).data.rows) == 1
