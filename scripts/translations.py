"""Brings the catalogues in malaria_planner/locale up to date with the source. Name a language's code to add it."""

import sys
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parent.parent / "malaria_planner"
FOLDER = PACKAGE / "locale"
_HEADING = "# Malaria Planner. To correct a text or add a language, see docs/languages.md."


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


def main(new_codes: list[str]) -> None:
    source = source_messages()
    for code in sorted({*new_codes, *(path.stem for path in FOLDER.glob("*.po"))}):
        catalogue = read_catalogue(code)
        catalogue.update(source, no_fuzzy_matching=True, update_creation_date=False)
        write_catalogue(code, catalogue)
        missing = sum(not all(translations_of(message)) for message in catalogue if message.id)
        print(f"{code}.po: {len(catalogue)} texts, {missing} still to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
