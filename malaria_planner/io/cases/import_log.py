"""Collects the questions, problems and area spellings met while one file is read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from malaria_planner.base.language import ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.areas import AreaRegister
from malaria_planner.io.cases.cells.periods import MONTHS
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion, ReadOptions
from malaria_planner.io.cases.table import Problem

_MOST_OF_A_KIND = 50


class TotalCheck(NamedTuple):
    """One of the file's own totals, beside the sum of the figures that were read."""

    place: str
    stated: float
    read: float

    @property
    def agrees(self) -> bool:
        return abs(self.stated - self.read) < 1  # figures with decimals may have been rounded


@dataclass
class ImportLog:
    file: str
    options: ReadOptions
    questions: dict[str, ImportQuestion] = field(default_factory=dict)  # answered or not
    has_parts_of_years: bool = False  # so that the first month of the year matters
    areas: AreaRegister = field(default_factory=AreaRegister)
    totals: list[TotalCheck] = field(default_factory=list)
    _problems: list[Problem] = field(default_factory=list)
    _kinds: Counter[str] = field(default_factory=Counter)

    def ask(self, question: ImportQuestion) -> str:
        """The user's answer. Until there is one the first choice stands in, so that a preview can be shown."""
        question = self.questions.setdefault(question.key, question)
        return question.answer_in(self.options) or next(iter(question.choices))

    def report(self, problem: Problem, kind: str = "") -> None:
        self._kinds[kind] += 1
        if not kind or self._kinds[kind] <= _MOST_OF_A_KIND:
            self._problems.append(problem)

    @property
    def problems(self) -> tuple[Problem, ...]:
        more = sum(max(count - _MOST_OF_A_KIND, 0) for kind, count in self._kinds.items() if kind)
        text = ngettext(
            "{file} has {count} more problem of the kinds listed.",
            "{file} has {count} more problems of the kinds listed.",
            more,
        ).format(file=self.file, count=whole(more))
        return tuple(dict.fromkeys(self._problems)) + ((Problem(text),) if more else ())

    def area(self, name: str, parents: Sequence[str] = (), code: str = "") -> str:
        """The label of the place that has this name, these wider areas (the nearest first) and this code."""
        return self.areas.name_for(name, parents, code)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Forgets the problems, totals and areas of a reading that ends in an exception. Its questions stay."""
        problems, totals, kinds, areas = (
            len(self._problems),
            len(self.totals),
            self._kinds.copy(),
            len(self.areas.areas),
        )
        try:
            yield
        except Exception:
            del self._problems[problems:], self.totals[totals:]
            self._kinds, self.areas = kinds, self.areas if areas else AreaRegister()
            raise

    def scope(self, sheet: str = "") -> str:
        """Names this file and next year's alike, for answers that would be wrong for any other file."""
        words = fold(f"{self.file.rsplit('.', 1)[0]} {sheet}").split()
        return "-".join(word for word in words if word not in MONTHS and not re.fullmatch(r"\d{4,}", word)) or "file"
