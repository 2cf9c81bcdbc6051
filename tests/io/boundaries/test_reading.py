import contextlib
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.boundaries import limits
from malaria_planner.io.boundaries.geometry import joined
from malaria_planner.io.boundaries.kinds import boundary_files, is_boundary_file
from malaria_planner.io.boundaries.matching import AreaToMatch, match, near_matches
from malaria_planner.io.boundaries.reading import read_boundaries
from malaria_planner.io.boundaries.shapes import extent
from tests.io.boundaries import samples
from tests.io.boundaries.samples import DISTRICTS, FORMATS, feature, geojson, polygon, square, written, zipped

PLACES = [AreaToMatch(name) for name in ("SAO JOAO", "town", "Coast", "Hill")]


def area(outline):
    """By the shoelace formula, in which a clockwise hole counts against its ring."""
    return sum((x * np.roll(y, -1) - y * np.roll(x, -1)).sum() / 2 for x, y in (ring.T for ring in outline.points()))


@pytest.fixture
def matched(tmp_path):
    def read(files, places=PLACES):
        files = {"map.geojson": geojson(files)} if isinstance(files, list) else files
        return match(read_boundaries(written(tmp_path, files), places), places)

    return read


def names(found):
    return {name: found.name(index) for name, index in found.shapes.items()}


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_keeps_names_holes_and_islands(matched, kind):
    found = matched(FORMATS[kind]())
    assert names(found) == {"SAO JOAO": "São João", "town": "Town", "Coast": "Coast", "Hill": "Hill"}
    areas = np.array([area(found.shape(place.name).outline) for place in PLACES])
    assert areas / areas[-1] == pytest.approx([0.75, 0.25, 1.25, 1], rel=1e-4)
    assert found.shape("Hill").outline.y > found.shape("town").outline.y


@pytest.mark.parametrize(
    ("ring", "width_over_height"),
    [
        (square(10, 59.5), 0.5),  # a degree of longitude is half as long at 60° north
        (square(400_000, 7_000_000, 5000), 1),  # metres
        ([[179.5, -0.5], [-179.5, -0.5], [-179.5, 0.5], [179.5, 0.5]], 1),  # across the date line
    ],
)
def test_shapes_keep_their_true_proportions(matched, ring, width_over_height):
    left, bottom, right, top = extent([matched([feature("Hill", polygon(ring))]).shape("Hill").outline])
    assert (right - left) / (top - bottom) == pytest.approx(width_over_height, rel=1e-3)


def test_points_missing_shapes_and_crossed_rings_fail_nothing(matched):
    bow_tie = polygon([[31, 0], [32, 1], [32, 0], [31, 1], [31, 0]])
    point = {"type": "Point", "coordinates": [30.5, 0.5, 12]}
    found = matched([DISTRICTS[3], feature("Town", point), feature("Coast", None), feature("São João", bow_tie)])
    assert found.shape("Coast").outline is None
    assert found.shape("town").outline.rings == ()
    assert area(found.shape("SAO JOAO").outline) / area(found.shape("Hill").outline) == pytest.approx(0.5, rel=1e-3)


def test_neighbours_still_meet_after_simplifying(matched):
    y = np.linspace(0, 1, 20_000)
    border = np.column_stack([0.05 * np.sin(40 * y) + 1e-5 * np.sin(9000 * y), y]).tolist()
    sides = {"Hill": -1, "Coast": 1}
    found = matched([feature(name, polygon([*border, [x, 1], [x, 0]])) for name, x in sides.items()])
    outlines = [found.shape(name).outline for name in sides]
    assert sum(outline.vertices for outline in outlines) < 1000
    whole = joined(outlines)
    assert len(whole.rings) == 1
    assert area(whole) == pytest.approx(0.5, rel=1e-3) == sum(map(area, outlines))


def test_islands_with_records_of_their_own_are_one_area(matched):
    found = matched(
        [DISTRICTS[3], feature("Coast", polygon(square(31, 0))), feature("Coast", polygon(square(32.02, 0)))]
    )
    assert len(found.shape("Coast").outline.rings) == 2


def test_near_names_are_offered_and_never_taken(matched):
    found = matched(
        DISTRICTS, [AreaToMatch("Hil"), AreaToMatch("Coast District"), AreaToMatch("Town"), AreaToMatch("Lake")]
    )
    assert list(found.shapes) == ["Town"]
    offers = {name: [found.name(i) for i in near_matches(found, name)] for name in ("Hil", "Coast District", "Lake")}
    assert offers == {"Hil": ["Hill"], "Coast District": ["Coast"], "Lake": []}


def test_codes_find_renamed_areas_even_with_a_check_digit(matched):
    assert (
        names(matched(DISTRICTS, [AreaToMatch("Mountain", "01104"), AreaToMatch("Town", "1102")]))["Mountain"] == "Hill"
    )
    longer = [feature(f["properties"]["label"], f["geometry"], id=f["properties"]["code"] + "7") for f in DISTRICTS]
    assert names(matched(longer, [AreaToMatch("Mountain", "1104")])) == {"Mountain": "Hill"}


def test_row_numbers_are_not_taken_for_codes(matched):
    numbered = [feature(f["properties"]["label"], f["geometry"], row=n) for n, f in enumerate(DISTRICTS, 1)]
    assert names(matched(numbered, [AreaToMatch("Hill", "1"), AreaToMatch("Lake", "2")])) == {"Hill": "Hill"}
    assert names(matched(numbered, [AreaToMatch("Lake", "2")])) == {}


def test_of_two_namesakes_the_parent_or_the_neighbours_decide_or_else_the_user(matched):
    far = feature("Hill", polygon(square(60, 30)), code="9", state="East")
    assert matched([far, *DISTRICTS]).shape("Hill").outline.x == pytest.approx(-1 / 3, abs=0.01)
    assert "East" in matched([far, *DISTRICTS], [AreaToMatch("Hill", parent="east")]).shape("Hill").values
    undecided = matched([far, *DISTRICTS], [AreaToMatch("Hill")])
    assert (undecided.shapes, len(near_matches(undecided, "Hill"))) == ({}, 2)


def test_a_name_found_only_far_away_in_a_national_file_is_offered_and_not_taken(matched):
    country = [feature(f"Area {x}{y}", polygon(square(x, y))) for x in range(20) for y in range(3)]
    near = [AreaToMatch(f"Area {x}{y}") for x in range(3) for y in range(3)]
    found = matched(country, [*near, AreaToMatch("Area 191")])
    assert list(found.shapes) == [place.name for place in near]
    assert found.name(near_matches(found, "Area 191")[0]) == "Area 191"


def test_the_users_pairs_win_and_hold_for_the_same_file_again(tmp_path):
    path, places = (
        written(tmp_path, {"map.geojson": geojson()}),
        [AreaToMatch("Mountain"), AreaToMatch("Hill"), AreaToMatch("Town")],
    )
    boundaries = read_boundaries(path, places)
    boundaries = boundaries.paired("Mountain", match(boundaries, places).shape("Hill")).paired("Town", None)
    assert names(match(read_boundaries(path, places, boundaries.pairs), places)) == {"Mountain": "Hill"}


def test_of_several_levels_the_one_that_fits_is_kept(tmp_path):
    country = samples.shapefile_parts([feature("Hill", polygon(square(30, -1, 3)))], name="adm1")
    path = written(tmp_path, {"all.zip": zipped(country | samples.shapefile_parts(name="adm2"))})
    assert [layer.name for layer in read_boundaries(path, PLACES).layers] == ["adm2"]
    assert len(match(read_boundaries(path, []), PLACES).shapes) == 4


def test_the_parts_of_a_shapefile_count_once_and_a_zip_of_tables_is_no_map(tmp_path):
    given = [tmp_path / name for name in ("a.dbf", "a.SHP", "a.prj", "a.shp.xml", "cases.xlsx")]
    assert boundary_files(given) == [tmp_path / "a.SHP"]
    assert not is_boundary_file(written(tmp_path, {"returns.zip": zipped({"cases.csv": b"Year"})}))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.geojson": geojson()[:-40]}, "a.geojson is damaged"),
        ({"a.geojson": b""}, "a.geojson is damaged"),
        ({"a.geojson": geojson([feature("x", polygon([[0, 0], [1, float("nan")], [1, 1]]))])}, "a.geojson is damaged"),
        ({"a.json": b'{"rows": []}'}, "a.json holds no boundaries"),
        ({"a.kml": b"<kml/>"}, "a.kml holds no boundaries"),
        ({"a.shp": samples.shapefile_parts()["districts.shp"]}, "a.dbf is missing"),
        ({name: part[:-20] for name, part in samples.shapefile_parts().items()}, "districts.shp is damaged"),
    ],
)
def test_a_bad_file_is_refused_by_name(matched, files, words):
    with pytest.raises(PlannerError, match=words):
        matched(files)


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize(("limit", "most"), [("MOST_BYTES", 400), ("MOST_VERTICES", 25), ("MOST_SHAPES", 3)])
def test_each_limit_holds_for_each_format(matched, monkeypatch, kind, limit, most):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(PlannerError, match="limit"):
        matched(FORMATS[kind]())


def read_or_refused(folder, files):
    path = written(folder, files)
    try:
        found = match(read_boundaries(path, PLACES), PLACES)
    except PlannerError as error:
        assert path.stem.lower() in str(error).lower()
    else:
        assert np.isfinite(extent(shape.outline for shape in found.layer.shapes if shape.outline)).all()


@settings(max_examples=300)
@given(st.sampled_from([*FORMATS, "stored zip"]), st.data())
def test_damaged_bytes_give_a_message_and_never_a_crash(tmp_path_factory, kind, data):
    files = FORMATS.get(kind, lambda: {"map.zip": zipped(samples.shapefile_parts(), zipfile.ZIP_STORED)})()
    name = data.draw(st.sampled_from(list(files)))
    content = bytearray(files[name])
    for _edit in range(data.draw(st.integers(1, 3))):
        at, length = data.draw(st.integers(0, len(content))), data.draw(st.sampled_from([0, 1, 4, 8, 10_000]))
        content[at : at + length] = data.draw(
            st.binary(max_size=8) | st.sampled_from([b"9", b"-", b"e300", b"\xff" * 4])
        )
    read_or_refused(tmp_path_factory.mktemp("damaged"), files | {name: bytes(content)})


@settings(max_examples=150)
@given(st.sampled_from([geojson, samples.topojson]), st.data())
def test_sound_json_with_wrong_content_gives_a_message_and_never_a_crash(tmp_path_factory, write, data):
    def slots(node):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            with contextlib.suppress(TypeError):
                yield from () if isinstance(node[key], str) else slots(node[key])

    top = json.loads(write())
    node, key = data.draw(st.sampled_from(list(slots(top))))
    node[key] = data.draw(st.sampled_from([None, [], {}, "x", True, -99, 1e8, 1e308, [[]], [[0, 0]] * 4]) | st.floats())
    read_or_refused(tmp_path_factory.mktemp("wrong"), {"map.json": json.dumps(top).encode()})


@pytest.mark.parametrize(
    ("file", "count", "name"),
    [
        ("boundaries_dhis2_sierra_leone.geojson", 13, "Bo"),
        ("boundaries_brazil_states_shapefile.zip", 9, "Rondônia"),
        ("boundaries_south_africa_2011.topojson", 234, "Jozini"),
        ("brazil_rondonia_boundaries.geojson", 52, "Porto Velho"),
    ],
)
def test_published_files(published_files, file, count, name):
    found = match(read_boundaries(published_files / file, [AreaToMatch(name.upper())]), [AreaToMatch(name.upper())])
    assert (len(found.layer.shapes), names(found)) == (count, {name.upper(): name})
    assert all(shape.outline.rings for shape in found.layer.shapes)
