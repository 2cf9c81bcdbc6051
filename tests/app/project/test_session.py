from dataclasses import replace
from pathlib import Path

from malaria_planner.app.project import Project
from malaria_planner.app.project.session import Session


def test_one_sliders_moves_are_undone_together():
    session = Session()
    for value in (1.0, 2.0, 3.0):
        session.edit(session.project.with_explore(changes={"K1": value}), "imports", merge="K1")
    session.edit(session.project.with_model("sir"), "model")
    session.undo()
    assert session.project.explore.changes == {"K1": 3.0}
    session.undo()
    assert session.project == Project()
    assert not session.unsaved
    session.redo()
    assert session.project.explore.changes == {"K1": 3.0}
    assert session.redo_label == "model"


def test_undoing_past_a_save_is_unsaved_work():
    session = Session()
    session.edit(replace(session.project, preset="kzn"), "preset")
    session.mark_saved(session.project, Path("a.mplan"))
    assert not session.unsaved
    session.undo()
    assert session.unsaved


def test_changes_stay_with_the_baseline_they_were_made_for():
    project = Project.of_preset("kzn").with_explore(changes={"a": 2e-8})
    assert replace(project, preset="south-africa").explore.changes == {}
    assert project.with_model("sir").with_model("imported-malaria").explore.changes == {"a": 2e-8}
