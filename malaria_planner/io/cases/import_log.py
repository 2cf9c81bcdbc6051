"""Collects the questions, problems and area spellings met while one file is read."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.periods import MONTHS
from malaria_planner.io.cases.names import area_key, fold
from malaria_planner.io.cases.options import ImportQuestion, ReadOptions
from malaria_planner.io.cases.table import Problem

_MOST_OF_A_KIND = 50


@dataclass
class ImportLog:
    file: str
    options: ReadOptions
    questions: dict[str, ImportQuestion] = field(default_factory=dict)  # answered or not
    has_parts_of_years: bool = False  # so that the first month of the year matters
    _problems: list[Problem] = field(default_factory=list)
    _kinds: Counter[str] = field(default_factory=Counter)
    _spellings: dict[str, str] = field(default_factory=dict)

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
        text = _("{file} has {count:,} more problems of the kinds listed.").format(file=self.file, count=more)
        return tuple(dict.fromkeys(self._problems)) + ((Problem(text),) if more else ())

    def area(self, name: str) -> str:
        """The first spelling met."""
        return self._spellings.setdefault(area_key(name), name)

    def scope(self, sheet: str = "") -> str:
        """Names this file and next year's alike, for answers that would be wrong for any other file."""
        words = fold(f"{self.file.rsplit('.', 1)[0]} {sheet}").split()
        return "-".join(word for word in words if word not in MONTHS and not re.fullmatch(r"\d{4,}", word)) or "file"
