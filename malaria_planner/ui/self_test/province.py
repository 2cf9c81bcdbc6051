"""Checks the Province page: its totals, a boundary file of each kind, and the map in a report."""

import io
import json
import zipfile
from collections.abc import Callable
from functools import partial

from malaria_planner.base.language import _
from malaria_planner.io.charts.render import render_picture
from malaria_planner.io.document import AreaMap, Document, Text
from malaria_planner.ui.self_test.driver import Check, Driver, expect, require
from malaria_planner.ui.self_test.imports import import_file

_SQUARES = {name: [[x, 0], [x, 1], [x + 1, 1], [x + 1, 0], [x, 0]] for x, name in enumerate(("São Brás", "Lakke"))}
_CASES = "District,Year,Total cases\nSAO BRAS,2022,30\nLake,2022,10\n"


def checks() -> list[Check]:
    name = _("Map from {kind}")
    kinds = {".geojson": _geojson, ".kml": _kml, ".zip": _shapefile}
    return [Check(name.format(kind=ending), partial(_map, ending, write)) for ending, write in kinds.items()]


def _map(ending: str, write: Callable[[], bytes], driver: Driver) -> None:
    cases, boundaries = driver.folder / "districts.csv", driver.folder / f"districts{ending}"
    cases.write_text(_CASES, encoding="utf-8")
    boundaries.write_bytes(write())
    import_file(driver, cases)
    driver.window.open_paths([boundaries])
    overview = driver.open_page("province").overview
    expect(_("the total"), overview.found.total.cases, 40)
    expect(_("the map"), [area.name for area in overview.map.canvas.chart.areas], ["SAO BRAS"])
    driver.window.context.choose_area("Lake")
    driver.press("accept-shape")
    expect(_("the map"), [area.name for area in overview.map.canvas.chart.areas], ["Lake", "SAO BRAS"])
    if ending == ".zip":
        _export(overview.map.canvas.chart)


def _export(chart: AreaMap) -> None:
    """With a name in Arabic, whose letters need a library of their own to be joined."""
    from reportlab.pdfbase import ttfonts

    from malaria_planner.io.reports.pdf import pdf_report

    require(render_picture(chart).startswith(b"\x89PNG"), _("the map cannot be saved"))
    require(pdf_report(Document("الخرطوم", "", (Text("الخرطوم"), chart), ())), _("the map cannot be saved"))
    require(getattr(ttfonts, "uharfbuzz", None), _("the letters of other scripts cannot be joined"))


def _geojson() -> bytes:
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for name, ring in _SQUARES.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _kml() -> bytes:
    marks = (
        f"<Placemark><name>{name}</name><Polygon><outerBoundaryIs><LinearRing><coordinates>"
        f"{' '.join(f'{x},{y}' for x, y in ring)}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>"
        for name, ring in _SQUARES.items()
    )
    return f"<kml>{''.join(marks)}</kml>".encode()


def _shapefile() -> bytes:
    import shapefile

    parts, output = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}, io.BytesIO()
    with shapefile.Writer(**parts) as writer:
        writer.field("name")
        for name, ring in _SQUARES.items():
            writer.poly([ring])
            writer.record(name)
    with zipfile.ZipFile(output, "w") as archive:
        for ending, part in parts.items():
            archive.writestr(f"districts.{ending}", part.getvalue())
    return output.getvalue()
