"""Finds, compiles and loads the translations. Each is a file CODE.po in the folder `locale`."""

import contextlib
import gettext
import io
import os
from functools import cache
from pathlib import Path

ENGLISH = "en"
FOLDER = Path(__file__).parent.parent / "locale"


@cache
def languages() -> tuple[str, ...]:
    return (ENGLISH, *sorted({path.stem for path in FOLDER.glob("*.[pm]o")}))


def compiled(source: Path) -> bytes:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    with source.open("rb") as text:
        write_mo(content := io.BytesIO(), read_po(text, abort_invalid=True))
    return content.getvalue()


def load_catalogue(code: str) -> gettext.NullTranslations:
    return gettext.NullTranslations() if code == ENGLISH else gettext.GNUTranslations(io.BytesIO(_content(code)))


def message_pairs(code: str) -> list[tuple[str, str]]:
    """Each English message with its translation."""
    from babel.messages.mofile import read_mo

    pairs = []
    for message in read_mo(io.BytesIO(_content(code))):
        english, own = ([texts] if isinstance(texts, str) else texts or () for texts in (message.id, message.string))
        pairs += [(source, target) for source, target in zip(english, own, strict=False) if source and target]
    return pairs


def _content(code: str) -> bytes:
    """A built package holds compiled catalogues only. A checkout compiles one whenever its source has changed."""
    source, target = FOLDER / f"{code}.po", FOLDER / f"{code}.mo"
    if target.exists() and not (source.exists() and source.stat().st_mtime >= target.stat().st_mtime):
        return target.read_bytes()
    content = compiled(source)
    with contextlib.suppress(OSError):
        (draft := target.with_suffix(f".{os.getpid()}")).write_bytes(content)
        draft.replace(target)  # in one step, since another process may be reading it
    return content
