"""Translation of all text that users see, through gettext catalogues in `locale`."""

import gettext
import locale
import os
from collections.abc import Iterable
from pathlib import Path

_CATALOGUES = Path(__file__).parent.parent / "locale"


def _languages() -> list[str] | None:
    """None leaves the choice to gettext, which reads variables that Windows does not set."""
    if os.name != "nt" or "LANGUAGE" in os.environ:
        return None
    import ctypes

    code = getattr(ctypes, "windll").kernel32.GetUserDefaultUILanguage()  # noqa: B009 (exists on Windows only)
    return [locale.windows_locale.get(code, "en")]


_catalogue = gettext.translation("malaria_planner", _CATALOGUES, _languages(), fallback=True)

_ = _catalogue.gettext
ngettext = _catalogue.ngettext


def listed(items: Iterable[str]) -> str:
    """As in a sentence: "a, b and c"."""
    *others, last = list(items) or [""]
    return _("{others} and {last}").format(others=", ".join(others), last=last) if others else last
