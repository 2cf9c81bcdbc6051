"""Tells a boundary file's kind from its bytes, and hands it to that kind's reader."""

from __future__ import annotations

import io
import zipfile
from collections import defaultdict
from pathlib import Path, PurePosixPath

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.io.boundaries import limits
from malaria_planner.io.boundaries.formats.esri import PARTS, read_shapefile
from malaria_planner.io.boundaries.formats.features import FeatureLayer, Tally
from malaria_planner.io.boundaries.formats.geojson import read_json
from malaria_planner.io.boundaries.formats.kml import read_kml
from malaria_planner.io.boundaries.kinds import SHAPEFILE_ENDINGS, TEXT_ENDINGS
from malaria_planner.io.system_errors import system_reason

_SHAPEFILE_START = b"\0\0\x27\x0a"
_LINE_SHAPEFILES = (3, 13, 23)


def read_features(path: Path, progress: Progress) -> list[FeatureLayer]:
    """The layers that draw something. Whatever is wrong with the file, the error is a PlannerError."""
    tally = Tally(path.name, progress)
    try:
        with np.errstate(all="ignore"):  # numbers that overflow are refused once they are counted
            layers = _layers(path, tally)
    except (PlannerError, Cancelled):
        raise
    except Exception as error:  # damaged bytes can make a parser raise almost anything
        raise limits.damaged(path.name) from error
    drawn = [layer for layer in layers if any(feature.polygons or feature.points for feature in layer.features)]
    if not drawn:
        raise limits.not_boundaries(path.name)
    return drawn


def _layers(path: Path, tally: Tally) -> list[FeatureLayer]:
    content = _content(path)
    if content.startswith(b"PK"):
        return _zipped(content, tally)
    if path.suffix.lower() not in SHAPEFILE_ENDINGS:
        return _text(content, tally)
    beside = (file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower())
    parts = {file.suffix.lower(): _content(file) for file in beside if file.suffix.lower() in PARTS}
    return _shapefile(path.stem, parts, tally)


def _content(path: Path) -> bytes:
    try:
        limits.check_bytes(path.name, path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise PlannerError(_("{file} was not found. Check its name and folder.").format(file=path)) from None
    except OSError as error:
        message = _("{file} could not be opened: {reason}. Copy it to a folder of your own and try again.")
        raise PlannerError(message.format(file=path.name, reason=system_reason(error))) from None


def _text(content: bytes, tally: Tally) -> list[FeatureLayer]:
    start = content[:2000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]
    if not start:
        raise limits.damaged(tally.file)
    return read_json(content, tally) if start == b"{" else read_kml(content, tally) if start == b"<" else []


def _shapefile(name: str, parts: dict[str, bytes], tally: Tally) -> list[FeatureLayer]:
    shapes = parts.get(".shp")
    if shapes is not None and not shapes.startswith(_SHAPEFILE_START):
        raise limits.damaged(tally.file)
    return [] if shapes and shapes[32] in _LINE_SHAPEFILES else [read_shapefile(name, parts, tally)]


def _zipped(content: bytes, tally: Tally) -> list[FeatureLayer]:
    """Read in memory, so nothing is ever unpacked to disk."""
    layers: list[FeatureLayer] = []
    shapefiles: defaultdict[str, dict[str, bytes]] = defaultdict(dict)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [(PurePosixPath(info.filename.lower()), info) for info in archive.infolist()]
        members = [(n, info) for n, info in members if n.suffix in (*PARTS, *TEXT_ENDINGS) and n.name[0] != "."]
        limits.check_bytes(tally.file, sum(info.file_size for _name, info in members))
        if any(info.flag_bits & 1 for _name, info in members):
            text = _("{file} is protected by a password. Unpack it, and use the file inside.")
            raise PlannerError(text.format(file=tally.file))
        for name, info in members:
            with archive.open(info) as member:
                unpacked = member.read(info.file_size)  # no more than it declares
            if name.suffix in PARTS:
                shapefiles[str(name.with_suffix(""))][name.suffix] = unpacked
            else:
                layers += _text(unpacked, tally)
    for stem, parts in shapefiles.items():
        if ".shp" in parts:
            layers += _shapefile(PurePosixPath(stem).name, parts, tally)
    return layers
