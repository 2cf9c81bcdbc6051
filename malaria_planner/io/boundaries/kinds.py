"""Which of the files that a user gives are boundary files."""

import zipfile
from collections.abc import Iterable
from pathlib import Path

SHAPEFILE_ENDINGS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".qpj")
TEXT_ENDINGS = (".geojson", ".topojson", ".json", ".kml")
ENDINGS = (*TEXT_ENDINGS, ".kmz", ".shp", ".zip")
_TABLE_ENDINGS = (".csv", ".tsv", ".xls", ".xlsx")


def is_boundary_file(path: Path) -> bool:
    name = path.name.lower()
    if name.endswith(".zip"):
        return not _holds_only_tables(path)
    return name.endswith((*ENDINGS, *SHAPEFILE_ENDINGS, ".shp.xml"))


def boundary_files(paths: Iterable[Path]) -> list[Path]:
    """The parts of one shapefile, given together, count once."""
    found: dict[str, Path] = {}
    for path in filter(is_boundary_file, paths):
        if path.suffix.lower() in SHAPEFILE_ENDINGS:
            key = str(path.with_suffix("")).lower()
            found[key] = path if path.suffix.lower() == ".shp" else found.get(key, path)
        elif path.suffix.lower() != ".xml":
            found[str(path)] = path
    return list(found.values())


def _holds_only_tables(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            names = [name.lower() for name in archive.namelist()]
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False
    has_map = any(name.endswith((*TEXT_ENDINGS, ".shp")) for name in names)
    return not has_map and any(name.endswith(_TABLE_ENDINGS) for name in names)
