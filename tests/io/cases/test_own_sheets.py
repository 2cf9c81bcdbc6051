"""The template and the exported data read back, whichever language wrote them and whichever reads them."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from malaria_planner.base.catalogues import FOLDER, languages
from malaria_planner.io.cases import own_words

MADE_UP = "sw"  # its words are the English ones backwards, so the importer's vocabulary knows none of them
COUNTS = [12, 7, 5, 30, 3, 1, 46, 2, 50_000]  # in the order of MEASURES
COVERAGE = {"spraying": 0.4, "nets": 0.3, "reactive-spraying": 0.9, "reactive-drugs": 0.9}
EXPECTED = {
    "template": {
        "rows": [["Hill", 2022, 12, 7, 5, 30, 3, 1, 46, 2, 50_000, "", False]],
        "programme": {
            "": [{"spraying": 0.2}, "funestus", None, False, None],
            "Hill": [COVERAGE, "", 0.5, True, 3000],
        },
    },
    "export": {
        "rows": [["Hill", 2021, *COUNTS, "2021/22", False], ["Hill", 2022, *COUNTS, "2022/23", True]],
        "programme": {},
    },
}


def write_made_up_catalogue(folder: Path) -> None:
    texts: list[str] = []
    for words in (own_words.sheet_names, own_words.case_headings, own_words.programme_headings, own_words.answers):
        words(texts.append)
    entries = (f'msgid "{text}"\nmsgstr "{text[::-1]}"\n' for text in dict.fromkeys(texts))
    (folder / f"{MADE_UP}.po").write_text("\n".join(entries), encoding="utf-8")


def write_and_read(catalogues: Path, folder: Path, language: str, region: str) -> dict:
    """A process has one language, so each takes its own."""
    done = subprocess.run(
        [sys.executable, "-m", "tests.io.cases.own_workbooks", catalogues, folder],
        env=os.environ | {"MALARIA_PLANNER_LANGUAGE": language, "MALARIA_PLANNER_REGION": region},
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_our_workbooks_read_back_across_languages(tmp_path):
    (catalogues := tmp_path / "locale").mkdir()
    for file in FOLDER.glob("*.[pm]o"):
        shutil.copy2(file, catalogues)
    write_made_up_catalogue(catalogues)
    # Each reads what all before it wrote, and English comes both first and last.
    for language in (*languages(), MADE_UP, "en"):
        found = write_and_read(catalogues, tmp_path, language, "en_GB" if language == "en" else "pt_BR")
        assert found == {name: EXPECTED[name.partition("-")[0]] for name in found}, language
    assert len(found) == 2 * (len(languages()) + 1)
