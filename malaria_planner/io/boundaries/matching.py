"""Which shape is which area. Only a code, an equal name or the user's choice pairs them; near names are offered."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from malaria_planner.io.boundaries.shapes import Boundaries, Layer, Shape
from malaria_planner.io.cases.names import area_key, fold

_NEAR_ENOUGH = 72  # of 100
_MOST_OFFERED = 3
_AGREEMENT = 0.8  # how often a field of codes must agree with the names to be trusted
_SHORTEST_LONE_CODE = 4  # shorter numbers could be row numbers, and need names to confirm them
_CLEARLY_NEARER = 3
_FAR_OFF = 4  # times the radius that holds three quarters of the areas
_FEWEST_TO_COMPARE = 6
_NAME_LIKE = re.compile("nam|nom|^nm_|adm\\d_[a-z]{2}$|title|label", re.IGNORECASE)


@dataclass(frozen=True)
class AreaToMatch:
    """An area of the data, with all that could identify its shape."""

    name: str
    code: str = ""
    parent: str = ""
    spellings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Match:
    layer: Layer
    field: int  # the one that names the shapes
    shapes: dict[str, int]  # for each matched area, its place in the layer

    def name(self, index: int) -> str:
        values = self.layer.shapes[index].values
        return values[self.field] or next(filter(None, values), "")

    def shape(self, area: str) -> Shape | None:
        return self.layer.shapes[self.shapes[area]] if area in self.shapes else None

    @property
    def unmatched(self) -> list[int]:
        taken = set(self.shapes.values())
        return [index for index in range(len(self.layer.shapes)) if index not in taken]


def match(boundaries: Boundaries, places: Sequence[AreaToMatch]) -> Match | None:
    """The layer that fits most areas. In a tie, one with outlines beats one with points, then the smaller wins."""

    def merit(found: Match) -> tuple[int, int, int]:
        outlines = [found.layer.shapes[index].outline for index in found.shapes.values()]
        size = len(found.layer.shapes)
        return len(outlines), sum(bool(one and one.rings) for one in outlines), -size if outlines else size

    return max((_match_layer(layer, places, boundaries.pairs) for layer in boundaries.layers), key=merit, default=None)


def near_matches(found: Match, area: str) -> list[int]:
    """Free shapes whose names are like the area's, the most like first."""
    from rapidfuzz import fuzz, process

    def likeness(one: str, other: str, **_options: object) -> float:
        """A name within a longer one, as in "Bo" and "Bo District", counts for a little less than a typing slip."""
        return max(fuzz.ratio(one, other), 0.85 * fuzz.token_set_ratio(one, other))

    names = {index: fold(found.name(index)) for index in found.unmatched}
    close = process.extract(fold(area), names, scorer=likeness, limit=_MOST_OFFERED, score_cutoff=_NEAR_ENOUGH)
    return [index for _name, _score, index in close]


def _match_layer(layer: Layer, places: Sequence[AreaToMatch], pairs: Mapping[str, tuple[str, ...]]) -> Match:
    named = [_by_name(layer, field, places) for field in range(len(layer.fields))]
    field = max(range(len(named)), key=lambda index: _name_merit(layer, index, named[index]))
    candidates = named[field]
    for other in named:  # a second field of names, in another language or an older spelling
        if sum(len(found) == 1 and candidates.get(area) == found for area, found in other.items()) > len(other) / 2:
            candidates = other | candidates
    rows = {shape.values: index for index, shape in enumerate(layer.shapes)}
    known = {place.name for place in places}
    chosen = {
        area: rows.get(values) for area, values in pairs.items() if area in known and (values in rows or not values)
    }
    shapes = {area: index for area, index in chosen.items() if index is not None}

    def take(claims: Mapping[str, int]) -> None:
        """A shape that two areas claim goes to neither."""
        taken = set(shapes.values())
        free = {a: index for a, index in claims.items() if a not in shapes and a not in chosen and index not in taken}
        count = Counter(free.values())
        shapes.update({area: index for area, index in free.items() if count[index] == 1})

    take(_by_code(layer, places, candidates))
    under_parent = {p.name: _under_parent(layer, p, candidates[p.name]) for p in places if p.name in candidates}
    take({area: found[0] for area, found in under_parent.items() if len(found) == 1})
    by_name = {area: found[0] for area, found in candidates.items() if len(found) == 1}
    strays = _strays(layer, by_name | shapes)
    take({area: index for area, index in by_name.items() if area not in strays})
    take(_nearest_namesakes(layer, shapes, candidates))
    return Match(layer, field, {place.name: shapes[place.name] for place in places if place.name in shapes})


def _by_name(layer: Layer, field: int, places: Sequence[AreaToMatch]) -> dict[str, list[int]]:
    rows = defaultdict(list)
    for index, shape in enumerate(layer.shapes):
        if value := shape.values[field]:
            rows[area_key(value)].append(index)
    found = {
        place.name: next(filter(None, (rows.get(area_key(name)) for name in (place.name, *place.spellings))), [])
        for place in places
    }
    return {area: indices for area, indices in found.items() if indices}


def _name_merit(layer: Layer, field: int, found: Mapping[str, list[int]]) -> tuple[float, bool, bool, int]:
    """A parent's name, which many shapes share, counts for little. With no match, what looks like names wins."""
    values = {shape.values[field] for shape in layer.shapes}
    wordy = sum(bool(re.search(r"[^\W\d_]{3}", value)) and not re.search(r"\d{2}", value) for value in values)
    matched = sum(1 / len(indices) for indices in found.values())
    return matched, wordy > len(layer.shapes) / 2, bool(_NAME_LIKE.search(layer.fields[field])), wordy


def _code(text: str) -> str:
    return re.sub(r"\W", "", text).casefold().lstrip("0")


def _by_code(layer: Layer, places: Sequence[AreaToMatch], named: Mapping[str, list[int]]) -> dict[str, int]:
    """Through the field that fits best, whole or without a last check digit, unless the names contradict it."""
    codes = {place.name: code for place in places if (code := _code(place.code))}
    best: dict[str, int] = {}
    for field in range(len(layer.fields) if codes else 0):
        for cut in (None, -1):
            values = [_code(shape.values[field])[:cut] for shape in layer.shapes]
            count = Counter(values)
            rows = {value: index for index, value in enumerate(values) if count[value] == 1}
            found = {area: rows[code] for area, code in codes.items() if code in rows}
            if agreed := [index in named[area] for area, index in found.items() if area in named]:
                trusted = sum(agreed) >= _AGREEMENT * len(agreed)
            else:
                trusted = all(len(codes[a]) >= _SHORTEST_LONE_CODE or not (cut or codes[a].isdigit()) for a in found)
            if trusted and len(found) > len(best):
                best = found
    return best


def _under_parent(layer: Layer, place: AreaToMatch, indices: list[int]) -> list[int]:
    parent = area_key(place.parent)
    return [index for index in indices if parent and parent in map(area_key, layer.shapes[index].values)]


def _strays(layer: Layer, shapes: Mapping[str, int]) -> set[str]:
    """In a national file, a name found only far from the other areas is more likely another province's."""
    spots = {area: complex(one.x, one.y) for area, index in shapes.items() if (one := layer.shapes[index].outline)}
    if not _FEWEST_TO_COMPARE <= len(spots) < len(layer.shapes) / 2:
        return set()
    places = np.array(list(spots.values()))
    away = np.abs(places - complex(np.median(places.real), np.median(places.imag)))
    reach = _FAR_OFF * np.quantile(away, 0.75)
    return {area for area, distance in zip(spots, away, strict=True) if distance > reach}


def _nearest_namesakes(layer: Layer, shapes: Mapping[str, int], named: Mapping[str, list[int]]) -> dict[str, int]:
    """Of shapes with one name, as a national file has, the one that is clearly nearest to the other areas."""

    def spots(indices: Sequence[int]) -> dict[int, complex]:
        return {index: complex(one.x, one.y) for index in indices if (one := layer.shapes[index].outline)}

    others = np.array(list(spots(list(shapes.values())).values()))
    claims = {}
    for area, indices in named.items():
        if area not in shapes and others.size and len(places := spots(indices)) > 1:
            first, second, *_rest = sorted((float(np.abs(others - at).min()), index) for index, at in places.items())
            beyond_the_others = second[0] > np.abs(others - others.mean()).max() / 2
            if second[0] > _CLEARLY_NEARER * first[0] and beyond_the_others:
                claims[area] = first[1]
    return claims
