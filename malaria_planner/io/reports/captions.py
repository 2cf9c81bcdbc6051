"""The numbers of tables and figures, which are the same in every format."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from malaria_planner.base.language import _
from malaria_planner.io.document import Block, Document, KeyFigures, Section, Table, Text


@dataclass(frozen=True)
class Number:
    kind: Literal["Table", "Figure"]
    value: int

    @property
    def word(self) -> str:
        return _("Table") if self.kind == "Table" else _("Figure")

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


def byline(document: Document) -> str:
    return "  ·  ".join(part for part in (document.author, document.date) if part)


def continued(title: str) -> str:
    return _("{title} (continued)").format(title=title)
