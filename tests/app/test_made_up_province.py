import shapely

from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import without_data
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.io.cases.checks import all_problems
from tests.projects import example_project


def test_its_months_add_up_to_its_years_and_the_checks_find_only_its_outbreak():
    cases = example_project("province").cases
    *_earlier, last_whole, in_progress = cases.rows_of("Riverside (made up)")
    assert (last_whole.year, last_whole.local, last_whole.imported, last_whole.deaths) == (2024, 540, 91, 7)
    assert (in_progress.incomplete, in_progress.local) == (True, 68 + 97 + 121)
    found = {(problem.area, problem.year) for problem in all_problems(cases, None) if problem.year != 2025}
    assert found == {("Sugar Estates (made up)", 2019)}


def test_its_districts_fill_its_map_without_overlap():
    project = example_project("province")
    outlines = atlas_of(project.boundaries, project.cases).outlines
    assert tuple(outlines) == project.cases.areas
    shapes = [shapely.Polygon(outer, holes) for outer, *holes in (one.points() for one in outlines.values())]
    assert all(shape.is_valid and shape.exterior.is_ccw for shape in shapes)
    assert all(shapely.contains_xy(s, one.x, one.y) for s, one in zip(shapes, outlines.values(), strict=True))
    assert shapely.coverage_is_valid(shapes)


def test_it_saves_whole_and_leaves_nothing_behind(tmp_path):
    project = example_project("province")
    assert open_project(save_project(project, tmp_path / "a.mplan").path) == project
    assert without_data(project) == Project()
