"""What the program remembers between runs. Losing it costs nothing, so faults here are passed over."""

import contextlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, TypeAlias

import msgspec

from malaria_planner.app.runtime.folders import user_folder
from malaria_planner.io.atomic import WriteError, write_file

ThemeChoice: TypeAlias = Literal["system", "light", "dark"]

_MOST_RECENT = 8


@dataclass(frozen=True)
class Preferences:
    recent: tuple[str, ...] = ()
    folder: str = ""  # where a file was last opened or saved
    theme: ThemeChoice = "system"
    language: str = ""  # empty follows the system
    region: str = ""  # the same


def load_preferences() -> Preferences:
    try:
        return msgspec.json.decode(_path().read_bytes(), type=Preferences)
    except (OSError, ValueError, msgspec.DecodeError):
        return Preferences()


def save_preferences(preferences: Preferences) -> None:
    with contextlib.suppress(OSError, UnicodeError, WriteError):
        _path().parent.mkdir(parents=True, exist_ok=True)
        write_file(_path(), msgspec.json.encode(preferences))


def remember_project(path: Path) -> None:
    preferences = load_preferences()
    recent = tuple(dict.fromkeys([str(path.resolve()), *preferences.recent]))[:_MOST_RECENT]
    save_preferences(replace(preferences, recent=recent))


def _path() -> Path:
    return user_folder() / "preferences.json"
