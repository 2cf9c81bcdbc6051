"""What every function of the Python interface gives back."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Block, Text
from malaria_planner.io.reports.text import blocks_text

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Result(ABC):
    """`notes` are about the call itself, such as an option that had no effect."""

    notes: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys((*self.notes, *self._warnings())))

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        data: dict[str, Any] = plain({**self._data(), "warnings": self.warnings})
        return data

    def summary(self) -> str:
        """What the command prints without --json."""
        return blocks_text((*warning_blocks(self.notes), *self._blocks()))

    @abstractmethod
    def to_frame(self) -> DataFrame:
        """The main table, with NaN for unknown."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: see summary(), to_frame() and to_dict()>"

    @abstractmethod
    def _data(self) -> Mapping[str, Any]:
        """It may hold Bands and NumPy values."""

    @abstractmethod
    def _blocks(self) -> Sequence[Block]: ...

    def _warnings(self) -> Iterable[str]:
        return ()


def warnings_in(blocks: Iterable[Block]) -> list[str]:
    return [block.text for block in blocks if isinstance(block, Text) and block.tone == "warning"]


def frame_of(records: Iterable[Mapping[str, Any]], index: Sequence[str]) -> DataFrame:
    """A row for each record. A band under "local" becomes the columns local, local_low and local_high."""
    from pandas import DataFrame

    rows = [dict(cell for name, value in record.items() for cell in _cells(name, value)) for record in records]
    frame = DataFrame(rows) if rows else DataFrame(columns=list(index))
    return frame.set_index(list(index))


def frame_of_columns(columns: Mapping[str, Any], index: Sequence[str]) -> DataFrame:
    """The arrays and numbers are stretched to one shape, and give a row for each element."""
    from pandas import DataFrame

    stretched = np.broadcast_arrays(*columns.values())
    return DataFrame({name: cells.ravel() for name, cells in zip(columns, stretched, strict=True)}).set_index(
        list(index)
    )


def _cells(name: str, value: Any) -> list[tuple[str, Any]]:
    if isinstance(value, Band):
        return [(name, value.median), (f"{name}_low", value.low), (f"{name}_high", value.high)]
    return [(name, math.nan if value is None else value)]


def plain(value: Any) -> Any:
    """As JSON has it. An unknown value is null, never NaN."""
    if isinstance(value, Band):
        return plain(asdict(value))
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
