"""Words in a table's cell that sort by a number."""

from __future__ import annotations


class Graded(str):
    """Such as a stratum, whose names are in no useful order. Everything but sorting takes it for its text."""

    grade: float

    def __new__(cls, text: str, grade: float) -> Graded:
        made = super().__new__(cls, text)
        made.grade = grade
        return made

    def __getnewargs__(self) -> tuple[str, float]:  # type: ignore[override]
        return str(self), self.grade
