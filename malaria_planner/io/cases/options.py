"""What the user tells the importer, and what the importer asks where a file can be read in two ways."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeAlias

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.fields import MonthNumber, Within
from malaria_planner.base.language import _
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.table import MEASURE_NAMES, Measure

Role: TypeAlias = (
    Measure
    | Literal["area", "period", "indicator", "value", "breakdown", "origin", "classification", "outcome", "ignore"]
)
ROLE_NAMES: dict[Role, str] = {
    "ignore": _("Not used"),
    "area": _("Area"),
    "period": _("Year or date"),
    **{measure: name for measure, name in MEASURE_NAMES.items()},  # noqa: C416 (widens the type of the keys)
    "indicator": _("What is counted"),
    "value": _("Counts"),
    "breakdown": _("Groups to add up"),
    "origin": _("Place of infection"),
    "classification": _("Each case's class"),
    "outcome": _("Each case's outcome"),
}


@dataclass(frozen=True)
class ReadOptions:
    year_start: MonthNumber = 1  # the month in which a reporting year starts, for monthly, weekly and dated rows
    sheets: tuple[str, ...] = ()  # read these only
    columns: dict[str, Role] = field(default_factory=dict)  # by heading, or by the label of a row
    answers: dict[str, str] = field(default_factory=dict)  # by the key of a question
    week_start: Annotated[int, Within(0, 6)] | None = None  # 0 is Monday; for lists of cases and numbered weeks

    def role_of(self, heading: str) -> Role | None:
        wanted = fold(heading)
        return next((role for text, role in reversed(self.columns.items()) if fold(text) == wanted), None)


@dataclass(frozen=True)
class ImportQuestion:
    key: str  # the same for next year's file, so that the answer can be kept
    text: str
    choices: dict[str, str]  # each answer, and its wording
    default: str = ""  # where no year's figure depends on the answer, so that the import need not wait for it

    def answer_in(self, options: ReadOptions) -> str | None:
        answer = options.answers.get(self.key, self.default)
        return answer if answer in self.choices else None

    def __str__(self) -> str:
        options = (f'  --answer "{self.key}={answer}"  {wording}' for answer, wording in self.choices.items())
        return "\n".join((self.text, _("Answer with one of these options:"), *options))


class Unanswered(PlannerError):
    """The file can be read in more than one way, and only the user can say which."""

    def __init__(self, question: ImportQuestion) -> None:
        super().__init__(str(question))
        self.question = question
