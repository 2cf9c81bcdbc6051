"""How the lower layers let their caller share a loop among cores, without knowing of processes."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from malaria_planner.base.progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")


class ForEach(Protocol):
    """Gives `function(item, progress)` for each item, in their order. It may work on copies in other processes."""

    def __call__(
        self, function: Callable[[Item, Progress], Result], items: Sequence[Item], progress: Progress
    ) -> list[Result]: ...


def in_turn(function: Callable[[Item, Progress], Result], items: Sequence[Item], progress: Progress) -> list[Result]:
    results = []
    for done, item in enumerate(items):
        (part := progress.part(done / len(items), (done + 1) / len(items))).report(0)
        results.append(function(item, part))
    return results
