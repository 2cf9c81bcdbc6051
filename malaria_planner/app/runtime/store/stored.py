"""A slow function whose results are remembered in memory and on disk, and can be worked out on other cores."""

from __future__ import annotations

import contextlib
import hashlib
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from malaria_planner.app.runtime.code_identity import identity
from malaria_planner.app.runtime.cores.sharing import share_out
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.runtime.store.entries import has_entry, read_entry, write_entry
from malaria_planner.app.runtime.store.packing import NotPackable, packed, unpacked
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT, Progress

Argument = TypeVar("Argument")
Result = TypeVar("Result")


class Stored(Generic[Argument, Result]):
    """`function` depends on its argument alone. Both that and its result are made of the dataclasses of `models`."""

    def __init__(self, function: Callable[[Argument, Progress], Result], in_memory: int) -> None:
        self.function = function
        self._memo: Memo[Result] = Memo(in_memory)

    def get(self, argument: Argument, progress: Progress = SILENT) -> Result:
        return self._memo.get(argument, lambda: self._read_or_work_out(argument, progress), progress)

    def in_memory(self, argument: Argument) -> bool:
        return self._memo.holds(argument)

    def is_known(self, argument: Argument) -> bool:
        return self.in_memory(argument) or ((key := self._key(argument)) is not None and has_entry(key))

    def keep(self, argument: Argument, content: bytes, progress: Progress) -> None:
        """Takes a result that a worker found."""
        if key := self._key(argument):
            write_entry(key, content)
        self._memo.get(argument, lambda: unpacked(content), progress)

    def _read_or_work_out(self, argument: Argument, progress: Progress) -> Result:
        if (key := self._key(argument)) is None:
            return self.function(argument, progress)
        result: Result
        if (entry := read_entry(key)) is not None:
            with contextlib.suppress(ValueError):
                result = unpacked(entry)
                return result
        write_entry(key, content := _worked_out(self.function, argument, progress))
        # A new result is read back too, so that it is to the last digit what a later run will get.
        result = unpacked(content)
        return result

    def _key(self, argument: Argument) -> str | None:
        try:
            question = packed((identity(), self.function.__module__, self.function.__qualname__, argument))
        except (NotPackable, OSError):
            return None
        return hashlib.sha256(question).hexdigest()


@dataclass(frozen=True)
class Need:
    """A stored result that some work is about to ask for."""

    stored: Stored[Any, Any]
    argument: Any


def as_ready(needs: Iterable[Sequence[Need]], progress: Progress) -> Generator[int, None, None]:
    """Gives each piece of work's place once, when its turn has come, while other cores find what the rest need.

    The work then asks for its results as usual. Close this when leaving early.
    """
    missing = []
    for own in needs:
        progress.check()
        missing.append([need for need in own if not need.stored.is_known(need.argument)])
    yield from (place for place, own in enumerate(missing) if not own)
    calls = {
        place: partial(_all_worked_out, [need.stored.function for need in own], [need.argument for need in own])
        for place, own in enumerate(missing)
        if own
    }
    with contextlib.closing(share_out(calls, progress)) as turns:
        for place, done in turns:
            for need, content in zip(missing[place], done.result if done else (), strict=False):
                need.stored.keep(need.argument, content, progress)
            yield place


def _worked_out(function: Callable[[Any, Progress], Any], argument: Any, progress: Progress) -> bytes:
    return packed(function(argument, progress), shorten=True)


def _all_worked_out(
    functions: list[Callable[[Any, Progress], Any]], arguments: list[Any], progress: Progress
) -> list[bytes]:
    """Up to the first that has no answer. The work itself then meets that error."""
    found = []
    with contextlib.suppress(PlannerError):
        for function, argument in zip(functions, arguments, strict=True):
            found.append(_worked_out(function, argument, progress))
    return found
