"""The user's rules for the case data. They are saved with the project."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from malaria_planner.base.fields import AreaName, Positive, Share
from malaria_planner.base.language import _, pgettext
from malaria_planner.io.cases.options import ReadOptions

UnclassifiedRule: TypeAlias = Literal["proportional", "local", "imported", "drop"]
UNCLASSIFIED_RULES: tuple[UnclassifiedRule, ...] = get_args(UnclassifiedRule)
RULE_NAMES: dict[UnclassifiedRule, str] = {
    "proportional": _("Shared out like the classified cases"),
    "local": _("Counted as local"),
    "imported": _("Counted as imported"),
    "drop": pgettext("unclassified cases", "Left out"),
}


@dataclass(frozen=True)
class DataSettings:
    unclassified: UnclassifiedRule = "proportional"
    population: Positive | None = None  # for any area whose rows give none
    imported_share: Share | None = None  # for years that give only total cases
    reading: ReadOptions = field(default_factory=ReadOptions)  # the first month, and answers kept for the next file
    spellings: dict[str, str] = field(default_factory=dict)  # a merged spelling, and the name that it goes by
    sums: dict[AreaName, tuple[AreaName, ...]] = field(
        default_factory=dict
    )  # a province, and the areas that it is the sum of
