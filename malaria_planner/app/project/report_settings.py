"""What the user chooses about the report. It is saved with the project."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class ReportSettings:
    """An empty title stands for the usual one. Sections are listed when left out, so that new ones start included."""

    title: str = ""
    author: str = ""
    organisation: str = ""
    logo: bytes = b""
    notes: str = ""
    left_out: tuple[str, ...] = ("robustness", "analysis", "equations")  # the analyst's sections
    annex: bool = False  # whether the annex's sections, less those left out, follow the main ones
    scope: Literal["area", "all areas"] = "area"
    language: str = ""  # of the report and the bulletin; empty for that of the window
