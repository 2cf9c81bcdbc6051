"""Shapefiles: shapes in one file, and their attributes, projection and encoding in others of the same name."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress

import shapefile

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.boundaries import limits
from malaria_planner.io.boundaries.formats.features import FeatureLayer, Tally

PARTS = (".shp", ".dbf", ".prj", ".cpg")
_BYTES_A_VERTEX = 32  # at most: x, y, a height and a measure


def read_shapefile(name: str, parts: Mapping[str, bytes], tally: Tally) -> FeatureLayer:
    """`parts` holds each file's content by its ending."""
    for ending in (".shp", ".dbf"):
        if ending not in parts:
            text = _("{file} is not a whole shapefile: {part} is missing. Keep all its files in one folder or zip.")
            raise PlannerError(text.format(file=tally.file, part=name + ending))
    if int.from_bytes(parts[".shp"][24:28], "big") * 2 > len(parts[".shp"]):
        raise limits.damaged(tally.file)
    limits.check_vertices(tally.file, len(parts[".shp"]) // _BYTES_A_VERTEX)
    limits.check_shapes(tally.file, int.from_bytes(parts[".dbf"][4:8], "little"))
    encoding = parts.get(".cpg", b"").decode("ascii", "ignore").strip()
    features = []
    warnings.filterwarnings("ignore", module="shapefile")  # about flaws that it reads past
    # Latin-1 keeps every byte, so that each value can be decoded by itself.
    with (
        io.BytesIO(parts[".shp"]) as shp,
        io.BytesIO(parts[".dbf"]) as dbf,
        shapefile.Reader(shp=shp, dbf=dbf, encoding="latin-1") as reader,
    ):
        records = [reader.record(index) for index in range(reader.numRecords or 0)]
        for shape, record in zip(reader.iterShapes(), records, strict=True):
            if shape is None or record is None:  # deleted
                continue
            feature = tally.feature({name: _decoded(value, encoding) for name, value in record.as_dict().items()})
            features.append(feature)
            if "POLYGON" in shape.shapeTypeName:
                ends = [*shape.parts[1:], len(shape.points)]
                rings = [shape.points[start:end] for start, end in zip(shape.parts, ends, strict=False)]
                for polygon in shapefile.organize_polygon_rings([ring for ring in rings if len(ring) >= 3]):
                    tally.add_polygon(feature, polygon)
            elif "POINT" in shape.shapeTypeName:
                tally.add_points(feature, shape.points)
    return FeatureLayer(name, features, projected=b"PROJC" in parts.get(".prj", b"").upper())


def _decoded(value: object, declared: str) -> object:
    """Text that is valid UTF-8 is almost never anything else, whatever the file declares."""
    if not isinstance(value, str):
        return value
    content = value.encode("latin-1")
    code_page = re.fullmatch(r"(?:ANSI )?(\d{3,4})", declared)
    for encoding in ("utf-8", f"cp{code_page[1]}" if code_page else declared):
        with suppress(ValueError, LookupError):
            return content.decode(encoding)
    return content.decode("cp1252", "replace")
