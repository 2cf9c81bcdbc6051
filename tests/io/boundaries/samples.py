"""Made-up shapes, written in each format by other code than reads them."""

import io
import json
import zipfile
from itertools import pairwise
from xml.sax.saxutils import escape

import shapefile


def square(x, y, size=1.0):
    return [[x, y], [x + size, y], [x + size, y + size], [x, y + size], [x, y]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def feature(name, geometry, **more):
    return {"type": "Feature", "properties": {"label": name, **more}, "geometry": geometry}


# A district with a town in its hole, one with an island, and a plain one.
DISTRICTS = [
    feature("São João", polygon(square(30, -1), square(30.25, -0.75, 0.5)[::-1]), code="1101"),
    feature("Town", polygon(square(30.25, -0.75, 0.5)), code="1102"),
    feature(
        "Coast", {"type": "MultiPolygon", "coordinates": [[square(31, -1)], [square(32.5, 0.5, 0.5)]]}, code="1103"
    ),
    feature("Hill", polygon(square(30, 0)), code="1104"),
]


def _polygons(item):
    geometry = item["geometry"]
    return [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]


def geojson(features=DISTRICTS):
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


def topojson(features=DISTRICTS):
    """Each ring is two arcs, the second stored backwards. Positions are steps on a grid."""
    arcs, geometries = [], []

    def arc(points):
        grid = [(round((x - 30) * 100), round((y + 1) * 100)) for x, y in points]
        arcs.append([list(grid[0]), *([x - a, y - b] for (a, b), (x, y) in pairwise(grid))])
        return len(arcs) - 1

    for item in features:
        parts = [[[arc(ring[:3]), ~arc(ring[2:][::-1])] for ring in rings] for rings in _polygons(item)]
        geometries.append({"type": "MultiPolygon", "arcs": parts, "properties": item["properties"]})
    transform = {"scale": [0.01, 0.01], "translate": [30, -1]}
    objects = {"districts": {"type": "GeometryCollection", "geometries": geometries}}
    return json.dumps({"type": "Topology", "transform": transform, "arcs": arcs, "objects": objects}).encode()


def kml(features=DISTRICTS):
    def side(ring, name):
        positions = " ".join(f"{x},{y},0" for x, y in ring)
        return f"<{name}BoundaryIs><LinearRing><coordinates>{positions}</coordinates></LinearRing></{name}BoundaryIs>"

    marks = "".join(
        f"<Placemark><name>{escape(item['properties']['label'])}</name><MultiGeometry>"
        + "".join(
            f"<Polygon>{side(outer, 'outer')}{''.join(side(hole, 'inner') for hole in holes)}</Polygon>"
            for outer, *holes in _polygons(item)
        )
        + "</MultiGeometry></Placemark>"
        for item in features
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>{marks}</Folder></Document></kml>'.encode()


def shapefile_parts(features=DISTRICTS, encoding="cp1252", name="districts"):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for field in features[0]["properties"]:
            writer.field(field, "C", 40)
        for item in features:
            writer.poly([ring[::-1] for rings in _polygons(item) for ring in rings])
            writer.record(*item["properties"].values())
    return {f"{name}.{ending}": part.getvalue() for ending, part in parts.items()}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return output.getvalue()


# The first file of each is the one that the user gives.
FORMATS = {
    "GeoJSON": lambda: {"map.geojson": geojson()},
    "GeoJSON in an old encoding": lambda: {"map.json": geojson().decode().encode("cp1252")},
    "TopoJSON": lambda: {"map.topojson": topojson()},
    "KML": lambda: {"map.kml": kml()},
    "KMZ": lambda: {"map.kmz": zipped({"doc.kml": kml()})},
    "shapefile": shapefile_parts,
    "shapefile in capitals": lambda: {name.upper(): part for name, part in shapefile_parts(encoding="utf-8").items()},
    "zipped shapefile": lambda: {"map.zip": zipped(shapefile_parts(name="folder/districts"))},
}


def written(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder / next(iter(files))
