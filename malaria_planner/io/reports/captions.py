"""The numbers of tables and figures, which are the same in every format."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from malaria_planner.base.language import _, pgettext
from malaria_planner.io.document import Block, Document, KeyFigures, Picture, Section, Table, Text

_MOST_KEPT = 5


@dataclass(frozen=True)
class Number:
    kind: Literal["Table", "Figure"]
    value: int

    @property
    def word(self) -> str:
        return pgettext("caption", "Table") if self.kind == "Table" else pgettext("caption", "Figure")

    def __str__(self) -> str:
        return f"{self.word} {self.value}"


def numbered(document: Document) -> Iterator[tuple[Section, list[tuple[Block, Number | None]]]]:
    """The first page stands alone, so what is on it has no number."""
    counts: Counter[str] = Counter()

    def number(block: Block) -> Number | None:
        if isinstance(block, Text | KeyFigures):
            return None
        kind: Literal["Table", "Figure"] = "Table" if isinstance(block, Table) else "Figure"
        counts[kind] += 1
        return Number(kind, counts[kind])

    for section in document.sections:
        yield section, [(block, number(block)) for block in section.blocks]


def kept_with_picture(blocks: Sequence[Block]) -> set[int]:
    """The places of a heading, its key figures and a few sentences that lead to a picture. They share its page."""
    kept: set[int] = set()
    for start, (first, second) in enumerate(pairwise(blocks)):
        if isinstance(first, Text) and first.tone == "heading" and isinstance(second, KeyFigures):
            end = next((at for at in range(start + 2, len(blocks)) if not isinstance(blocks[at], Text)), start)
            if end - start <= _MOST_KEPT and isinstance(blocks[end], Picture):
                kept.update(range(start, end))
    return kept


def byline(document: Document) -> str:
    return "  ·  ".join(part for part in (document.author, document.date) if part)


def continued(title: str) -> str:
    return _("{title} (continued)").format(title=title)
