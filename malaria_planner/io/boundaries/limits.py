"""How large a boundary file may be, and the messages for those that cannot be used."""

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole

MEGABYTE = 1024 * 1024
MOST_BYTES = 100 * MEGABYTE  # of a file, and of what is unpacked from a zip
MOST_VERTICES = 2_000_000
MOST_SHAPES = 20_000


def check_bytes(file: str, size: int) -> None:
    if size > MOST_BYTES:
        text = _(
            "{file} is too large: it holds {size} MB, and the limit for a map is {limit} MB. "
            "Use a simplified copy, or one of your province only."
        )
        raise PlannerError(text.format(file=file, size=whole(-(-size // MEGABYTE)), limit=MOST_BYTES // MEGABYTE))


def check_vertices(file: str, count: int) -> None:
    if count > MOST_VERTICES:
        text = _(
            "{file} is too detailed: it has more than the limit of {limit} vertices (corner points). "
            "Use a simplified copy, or one of your province only."
        )
        raise PlannerError(text.format(file=file, limit=whole(MOST_VERTICES)))


def check_shapes(file: str, count: int) -> None:
    if count > MOST_SHAPES:
        text = _("{file} has more than the limit of {limit} shapes. Use a file of your province only.")
        raise PlannerError(text.format(file=file, limit=whole(MOST_SHAPES)))


def damaged(file: str) -> PlannerError:
    text = _("{file} is damaged or cut short, so no map can be read from it. Download or export it again.")
    return PlannerError(text.format(file=file))


def not_boundaries(file: str) -> PlannerError:
    text = _("{file} holds no boundaries. Use GeoJSON, TopoJSON, a shapefile (loose or zipped), KML or KMZ.")
    return PlannerError(text.format(file=file))
