"""Which species of parasite a heading, a label or a test result names."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from malaria_planner.io.cases.cells.meaning import tags_of, words_of

Species: TypeAlias = Literal["falciparum", "vivax", "mixed", "other"]

# In the order of the vocabulary's words for species.
_NAMES: tuple[Species, ...] = ("falciparum", "vivax", "other", "other", "other", "mixed", "other")
_NEGATED = re.compile(r"\b(non|not|nao|no|other than) (p |plasmodium )?(falciparum|vivax|pf|pv|f|v)\b")


class Named(NamedTuple):
    species: Species
    tags: tuple[str, ...] = ()  # tell apart two that are both "other"
    with_mixed: bool = False  # as in "falciparum, including mixed"


@lru_cache(maxsize=4096)
def species_in(text: str) -> Named | None:
    every = tags_of(text)
    every = every[: every.index("excluding")] if "excluding" in every else every
    tags = tuple(dict.fromkeys(tag for tag in every if tag.startswith("species:")))
    names = list(dict.fromkeys(_NAMES[int(tag.partition(":")[2])] for tag in tags))
    if not names:
        return None
    if _NEGATED.search(" ".join(words_of(text))):
        return Named("other", ("negated", *tags))
    if names[0] == "mixed" or len(set(names) - {"mixed"}) > 1:
        return Named("mixed", tags)
    return Named(names[0], tags, "mixed" in names)
