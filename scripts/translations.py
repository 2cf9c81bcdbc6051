"""Brings the catalogues in malaria_planner/locale up to date with the source. Name a language's code to add it."""

import re
import sys
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parent.parent / "malaria_planner"
FOLDER = PACKAGE / "locale"
_HEADING = "# Malaria Planner. To correct a text or add a language, see docs/languages.md."
# Placeholders, the options of commands, file patterns, and markup.
_KEPT = re.compile(r"\{[^{}]*\}|%\(\w+\)[sdr]|%[sr]\b|(?<![\w-])--[a-z][a-z-]*|\*\.\w+|</?[abip]\b")
_MENU_KEY = re.compile(r"&(?=\w)")


def source_messages() -> Catalog:
    found = Catalog()
    for file, _line, text, comments, context in extract_from_dir(PACKAGE, comment_tags=["Translators:"]):
        found.add(text, locations=[(file, None)], auto_comments=comments, context=context)
    return found


def read_catalogue(code: str) -> Catalog:
    path = FOLDER / f"{code}.po"
    if not path.exists():
        return Catalog(code, header_comment=_HEADING, project="Malaria Planner", version="", fuzzy=False)
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def write_catalogue(code: str, catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "95% of" for a placeholder
    FOLDER.mkdir(exist_ok=True)
    with (FOLDER / f"{code}.po").open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, ignore_obsolete=True)


def translations_of(message: Message) -> tuple[str, ...]:
    return (message.string,) if isinstance(message.string, str) else tuple(message.string or ("",))


def fault_of(english: str, translation: str) -> str | None:
    """What would go wrong if the program used this translation."""
    if not translation:
        return "is not translated"
    if (kept := set(_KEPT.findall(english))) != set(_KEPT.findall(translation)):
        return f"must hold exactly these: {' '.join(sorted(kept)) or 'no placeholders'}"
    if any(english.count(mark) - translation.count(mark) for mark in ("{{", "}}")) or (
        translation.count("{") != translation.count("}")
    ):
        return "has a stray brace"
    if len(_MENU_KEY.findall(english)) != len(_MENU_KEY.findall(translation)):
        return "must mark a menu key with & where the English does, and only there"
    return None


def faults_in(catalogue: Catalog) -> list[str]:
    faults = []
    for message in filter(lambda message: message.id, catalogue):
        english = (message.id,) if isinstance(message.id, str) else message.id
        for form, translation in enumerate(translations_of(message)):
            # The first form may show its number too: French uses it for 0 as well as 1.
            found = [fault_of(source, translation) for source in english[min(form, len(english) - 1) :]]
            if all(found) or message.fuzzy:
                faults.append(f"“{english[0]}” {found[0] or 'is marked as fuzzy'}")
    return faults


def main(new_codes: list[str]) -> None:
    source = source_messages()
    for code in sorted({*new_codes, *(path.stem for path in FOLDER.glob("*.po"))}):
        catalogue = read_catalogue(code)
        catalogue.update(source, no_fuzzy_matching=True, update_creation_date=False)
        write_catalogue(code, catalogue)
        faults = faults_in(catalogue)
        print(f"{code}.po: {len(catalogue)} texts, {len(faults)} to translate or fix", *faults[:20], sep="\n  ")


if __name__ == "__main__":
    main(sys.argv[1:])
