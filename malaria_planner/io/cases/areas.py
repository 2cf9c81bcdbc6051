"""Which place a name stands for: each area's identity, and when two mentions are surely one place."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from malaria_planner.io.cases.names import accents_differ, area_key, without_marks

_SHORTEST_CODE = 4  # a shorter one may be a row number, or hold inside one province only


@dataclass(frozen=True)
class Area:
    id: str  # stays the same when the area is renamed
    name: str
    parents: tuple[str, ...] = ()  # the nearest first: district, then province
    code: str = ""
    spellings: tuple[str, ...] = ()  # other names that it has had
    sum_of: tuple[str, ...] = ()  # the ids of its parts, for a sum that the user made

    @property
    def parent(self) -> str:
        return self.parents[0] if self.parents else ""

    @property
    def full_name(self) -> str:
        return f"{self.name} ({self.parent or self.code})" if self.parent or self.code else self.name

    def joined(self, other: Area) -> Area:
        """This area, with what another mention of it adds."""
        others = (other.name, *other.spellings, *([other.full_name] if _parents_differ(self, other) else []))
        spellings = tuple(name for name in dict.fromkeys((*self.spellings, *others)) if name != self.name)
        is_fuller = len(other.parents) > len(self.parents) and not _parents_differ(self, other)
        parents = other.parents if is_fuller else self.parents
        return replace(self, parents=parents, code=self.code or other.code, spellings=spellings)


def plain_area(name: str) -> Area:
    return Area(area_key(name), name)


def display_names(areas: Sequence[Area]) -> list[str]:
    """A different name for each. Places of one name get their parent, or else their code, in brackets."""
    names = [area.name for area in areas]
    for level in range(3):
        uses = Counter(map(area_key, names))
        details = [(area.parent, ", ".join(area.parents), area.code)[level] for area in areas]
        names = [
            f"{area.name} ({detail})" if detail and uses[area_key(name)] > 1 else name
            for area, name, detail in zip(areas, names, details, strict=True)
        ]
    taken: dict[str, None] = {}
    for name in names:
        taken[unused(name, taken)] = None
    return list(taken)


class AreaRegister:
    """The places met so far. Each has a label that never changes; `display_names` gives the final names."""

    def __init__(self) -> None:
        self.areas: dict[str, Area] = {}
        self._by_key: defaultdict[str, list[str]] = defaultdict(list)
        self._by_code: defaultdict[str, list[str]] = defaultdict(list)
        self._ids: set[str] = set()
        self._mentions: dict[tuple[str, tuple[str, ...], str], str] = {}

    def name_for(self, name: str, parents: Sequence[str] = (), code: str = "") -> str:
        """The label of the place that a row of one file names."""
        mention = name, tuple(parents), code
        if mention not in self._mentions:
            area = Area(area_key(name), name, tuple(filter(None, parents)), code)
            found = [label for label in self._named(area) if not _codes_differ(self.areas[label], area, 1)]
            self._mentions[mention] = self.join(found[0], area) if len(found) == 1 else self.add(area)
        return self._mentions[mention]

    def matches(self, area: Area, has_own_code: bool = True) -> list[str]:
        """The labels of the known places that an area of another file could be. A code outweighs a name."""
        coded = self._by_code.get(area.code, []) if len(area.code) >= _SHORTEST_CODE and has_own_code else []
        if len(coded) == 1:
            known = self.areas[coded[0]]
            if area_key(known.name) == area_key(area.name) or not _parents_differ(known, area):
                return list(coded)
        bracketed = [name for name in area.spellings if name in self.areas and without_marks(name) == area.name]
        return bracketed[:1] or self._named(area)

    def _named(self, area: Area) -> list[str]:
        found = [
            label
            for label in self._by_key.get(area_key(area.name), ())
            if not _parents_differ(known := self.areas[label], area) and not _codes_differ(known, area)
            if area.name in known.spellings or not accents_differ(known.name, area.name)
        ]
        if not found and area.full_name != area.name:  # as the user merged it, or as an older project names it
            keyed = self._by_key.get(area_key(area.full_name), [])
            return [label for label in keyed if area_key(area.full_name) in _keys(self.areas[label])]
        exact = [label for label in found if _placing(self.areas[label]) == _placing(area)]
        return exact or found

    def add(self, area: Area) -> str:
        """Adds it as a place of its own."""
        label = unused(area.full_name if area.name in self.areas else area.name, self.areas)
        area = replace(area, id=unused(area.id, self._ids))
        self._ids.add(area.id)
        return self._keep(label, area)

    def join(self, label: str, area: Area) -> str:
        return self._keep(label, self.areas[label].joined(area))

    def _keep(self, label: str, area: Area) -> str:
        self.areas[label] = area
        lists = [self._by_key[key] for key in (*_keys(area), area_key(area.full_name))]
        for labels in (*lists, self._by_code[area.code]):
            if label not in labels:
                labels.append(label)
        return label


def _keys(area: Area) -> set[str]:
    return {area_key(name) for name in (area.name, *area.spellings)}


def _placing(area: Area) -> tuple[tuple[str, ...], str]:
    return tuple(map(area_key, area.parents)), area.code


def unused(wanted: str, taken: Collection[str]) -> str:
    candidates = (f"{wanted} #{number}" for number in range(2, len(taken) + 3))
    return wanted if wanted not in taken else next(each for each in candidates if each not in taken)


def _parents_differ(first: Area, second: Area) -> bool:
    """One file may name the district and the province, and another only the province."""
    ours, theirs = ({area_key(parent) for parent in area.parents} for area in (first, second))
    return not (ours <= theirs or theirs <= ours)


def _codes_differ(first: Area, second: Area, shortest: int = _SHORTEST_CODE) -> bool:
    """Codes of different lengths come from different lists, unless one file gives both (`shortest` is then 1)."""
    lengths = {len(first.code), len(second.code)}
    return first.code != second.code and min(lengths) >= shortest and (len(lengths) == 1 or shortest == 1)
