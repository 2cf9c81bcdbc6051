"""The analyses of a project: its baseline with the changes made on the Explore page."""

from dataclasses import replace

from malaria_planner.app.analysis.climate import climate_blocks
from malaria_planner.app.analysis.inverse import imports_blocks
from malaria_planner.app.analysis.long_run import long_run_blocks
from malaria_planner.app.analysis.sensitivity import sensitivity_blocks
from malaria_planner.app.analysis.settings import ImportsQuestion, SweepChoice
from malaria_planner.app.analysis.structure import equation_blocks, flow_diagram, symbols_table
from malaria_planner.app.analysis.sweep import sweep_blocks
from malaria_planner.app.explore.run import Question, question
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Text


def sweep_choice(project: Project) -> SweepChoice:
    return project.analysis.sweeps.get(project.basis, SweepChoice())


def with_sweep(project: Project, choice: SweepChoice) -> Project:
    sweeps = project.analysis.sweeps | {project.basis: choice}
    return replace(project, analysis=replace(project.analysis, sweeps=sweeps))


def imports_question(project: Project) -> ImportsQuestion:
    return project.analysis.questions.get(project.basis, ImportsQuestion())


def with_imports_question(project: Project, asked: ImportsQuestion) -> Project:
    questions = project.analysis.questions | {project.basis: asked}
    return replace(project, analysis=replace(project.analysis, questions=questions))


def run_for_imports(project: Project, progress: Progress = SILENT) -> Question:
    """The inverse question may have a length of its own."""
    until = imports_question(project).until
    return question(project if until is None else project.with_explore(until=until), progress)


def long_run(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = question(project, progress)
    return (*long_run_blocks(run.setup), *_central_values(run))


def sensitivity(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = question(project, progress)
    return sensitivity_blocks(run.setup, run.until, progress)


def sweep(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = question(project, progress)
    return sweep_blocks(run.setup, run.until, sweep_choice(project), progress, run.baseline.first_year)


def imports(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """There are none until the question is asked."""
    local = imports_question(project).local
    if local is None:
        return ()
    run = run_for_imports(project, progress)
    return (*imports_blocks(run.setup, local, run.until, progress, run.baseline.first_year), *_central_values(run))


def climate(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = question(project, progress)
    return climate_blocks(run.setup, run.until)


def structure(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """A model that cannot be fitted to the data still has its diagram and equations."""
    model, constant_outflow = project.model, project.explore.constant_outflow
    pictures: tuple[Block, ...] = (flow_diagram(model, constant_outflow), *equation_blocks(model, constant_outflow))
    try:
        values = question(project, progress).setup.parameters
    except PlannerError:
        values = {}
    return (*pictures, symbols_table(model, values))


def _central_values(run: Question) -> tuple[Text, ...]:
    note = _("These figures use the central fitted values alone. The calibration gives the range around them.")
    return (Text(note, "note"),) if run.baseline.calibration else ()
