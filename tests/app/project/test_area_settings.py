"""An area's settings follow it."""

from dataclasses import replace

from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import with_merged_areas, with_sum
from malaria_planner.app.project.importing import with_tables
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.timeline import timeline
from malaria_planner.models.interventions.programme import Programme
from tests.io.cases.samples import read


def added(project, *rows):
    content = "\n".join(["Province|District|Year|Month|Local", *rows])
    return with_tables(project, [read(content, answers={"missing-rows:returns": "unknown"})], ReadOptions())


def with_settings():
    project = added(Project(), "North|Hill|2020|1|4", "North|Vale|2020|1|5", "North|Lake|2020|1|6")
    project = replace(with_sum(project, ["Hill", "Lake"], "Both"), area="Hill").with_explore(until=99.0)
    return replace(
        project,
        calibration=project.calibration.with_year("Hill", 2020, used=False),
        programme=project.programme.with_added({"Hill": Programme({"nets": 0.5}), "Vale": Programme({"nets": 0.1})}),
    )


def assert_followed(project, name, nets=0.5):
    assert (project.area, project.explore.until) == (name, 99)
    assert not project.calibration.uses_year(name, 2020)
    assert project.programme.of(name) == Programme({"nets": nets})
    assert project.data.sums == {"Both": (name, "Lake")}


def test_through_a_rename_and_a_save(tmp_path):
    project = with_merged_areas(with_settings(), ["Hill"], "Highlands")
    assert_followed(project, "Highlands")
    assert open_project(save_project(project, tmp_path / "kept").path) == project
    later = added(project, "North|Hill|2020|2|1", "North|Lake|2020|2|2")
    assert timeline(later.cases, "Both").values("local").tolist() == [10, 3]


def test_through_a_merge_in_which_the_kept_name_wins():
    assert_followed(with_merged_areas(with_settings(), ["Hill", "Vale"], "Vale"), "Vale", nets=0.1)


def test_when_a_namesake_arrives():
    assert_followed(added(with_settings(), "South|Hill|2020|1|70", "South|Bay|2020|1|7"), "Hill (North)")
