"""Finds, compiles and loads the translations. Each is a file CODE.po in the folder `locale`."""

import contextlib
import gettext
import io
import struct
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
    """A built package holds compiled catalogues only. A checkout compiles one whenever its source has changed."""
    if code == ENGLISH:
        return gettext.NullTranslations()
    source, target = FOLDER / f"{code}.po", FOLDER / f"{code}.mo"
    if target.exists() and not (source.exists() and source.stat().st_mtime >= target.stat().st_mtime):
        with contextlib.suppress(OSError, ValueError, struct.error):  # another process may be writing it
            return gettext.GNUTranslations(io.BytesIO(target.read_bytes()))
    content = compiled(source)
    with contextlib.suppress(OSError):
        target.write_bytes(content)
    return gettext.GNUTranslations(io.BytesIO(content))
