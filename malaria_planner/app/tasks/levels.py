"""Which areas make up the province, and how they add up to districts and other larger areas."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import TypeAlias

from malaria_planner.io.cases.areas import unused
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.table import CaseTable

Groups: TypeAlias = dict[str, tuple[str, ...]]  # each one's members


def own_areas(table: CaseTable) -> tuple[str, ...]:
    """Those that add up to the province: no sums, and no district whose own sub-districts are in the table."""
    places = {name: table.area(name) for name in table.areas if table.parts_of(name) == (name,)}
    above: defaultdict[str, set[tuple[str, ...]]] = defaultdict(set)
    for parents in {tuple(map(area_key, place.parents)) for place in places.values()}:
        for at, parent in enumerate(parents):
            above[parent].add(parents[at + 1 :])

    def is_parent(name: str) -> bool:
        own = set(map(area_key, places[name].parents))
        return any(own <= set(higher) for higher in above.get(area_key(places[name].name), ()))

    return tuple(name for name in places if not is_parent(name)) or tuple(places)


def levels_of(table: CaseTable) -> list[Groups]:
    """The areas themselves, then each level of larger areas. An area with no parent stands alone at the next level."""
    parents = {name: table.area(name).parents for name in own_areas(table)}
    levels: list[Groups] = [{name: (name,) for name in parents}]
    for depth in range(max(map(len, parents.values()), default=0)):
        members: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        paths: dict[tuple[str, ...], tuple[str, ...]] = {}
        for name, above in parents.items():
            path = above[depth:] or above[-1:] or (name,)
            key = tuple(map(area_key, path))
            paths.setdefault(key, path)
            members[key].append(name)
        if len(members) < len(levels[-1]):
            uses = Counter(key[0] for key in members)
            groups: Groups = {}
            for key, path in paths.items():
                name = f"{path[0]} ({path[1]})" if uses[key[0]] > 1 and len(path) > 1 else path[0]
                groups[unused(name, groups)] = tuple(members[key])
            levels.append(groups)
    return levels


def province_name(table: CaseTable) -> str:
    """The smallest place that holds all the areas, where the data name one."""
    lines = [table.area(name).parents for name in own_areas(table)]
    return next((parent for parent in (lines[0] if lines else ()) if all(parent in line for line in lines)), "")
