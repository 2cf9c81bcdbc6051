"""Every text is translated, safely, and in the terms of docs/languages.md."""

import re
import runpy
from pathlib import Path

import pytest

from malaria_planner.base.catalogues import ENGLISH, languages

ROOT = Path(__file__).parents[1]
SCRIPT = runpy.run_path(str(ROOT / "scripts" / "translations.py"))
CODES = [code for code in languages() if code != ENGLISH]


@pytest.fixture(scope="module")
def source():
    return SCRIPT["source_messages"]()


def pairs(code):
    for message in SCRIPT["read_catalogue"](code):
        if message.id and not message.context:
            english = (message.id,) if isinstance(message.id, str) else message.id
            yield from zip(english, SCRIPT["translations_of"](message), strict=False)


def test_the_promised_languages_are_there():
    assert {"pt", "fr", "es"} <= set(CODES)


@pytest.mark.parametrize("code", CODES)
def test_every_text_is_translated_with_its_placeholders(code, source):
    """If this fails, run scripts/translations.py and translate what it lists."""
    catalogue = SCRIPT["read_catalogue"](code)
    catalogue.update(source, no_fuzzy_matching=True)
    assert SCRIPT["faults_in"](catalogue) == []


@pytest.mark.parametrize(
    "translation",
    ["", "Guardado.", "Guardado {ficheiro}.", "Guardado {file:g}.", "Guardado {file} {.", "&Guardado {file}."],
)
def test_a_translation_that_would_break_is_found(translation):
    assert SCRIPT["fault_of"]("Saved {file}.", translation)
    assert SCRIPT["fault_of"]("Saved {file}.", "{file} guardado.") is None


@pytest.mark.parametrize("code", CODES)
def test_no_sentence_is_left_in_english(code):
    english_words = re.compile(r"(?<![{\w-])(the|and|with|that|which|from|each)(?![\w}-])")
    assert [own for _english, own in pairs(code) if len(english_words.findall(own)) > 1] == []


@pytest.mark.parametrize(("code", "column"), [("pt", 1), ("fr", 2), ("es", 3)])
def test_a_term_that_stands_alone_is_that_of_the_manual(code, column):
    page = (ROOT / "docs" / "languages.md").read_text(encoding="utf-8").partition("## Terms")[2]
    rows = [line.strip("| ").split(" | ") for line in page.splitlines() if line.startswith("| ")]
    terms = {row[0]: row[column] for row in rows}
    used = {english.lower(): " ".join(own.lower().split()) for english, own in pairs(code) if english.lower() in terms}
    assert len(used) > 12
    assert used == {english: terms[english] for english in used}


@pytest.mark.parametrize("code", CODES)
def test_the_tutorial_is_translated_step_for_step(code):
    english, own = ((ROOT / "docs" / name).read_text("utf-8") for name in ("tutorial.md", f"tutorial.{code}.md"))
    assert own.count("\n## ") == english.count("\n## ")
    pictures = re.findall(r"\((images/[^)]+)\)", own)
    assert pictures and all(
        name.startswith(f"images/{code}/") and (ROOT / "docs" / name).is_file() for name in pictures
    )
