"""What a command gives back."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Block


@dataclass(frozen=True)
class Outcome:
    """`data` is printed with --json, and may hold Bands and NumPy values. Otherwise `blocks` are printed."""

    data: Mapping[str, Any]
    blocks: Sequence[Block]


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
