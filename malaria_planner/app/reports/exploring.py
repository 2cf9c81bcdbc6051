"""The findings of the Explore page: a project's baseline with the changes made there."""

from malaria_planner.app.findings.arrivals_needed import arrivals_blocks
from malaria_planner.app.findings.climate_map import climate_map_blocks
from malaria_planner.app.findings.long_run import long_run_blocks
from malaria_planner.app.findings.model_structure import equation_blocks, flow_diagram, symbols_table
from malaria_planner.app.findings.parameter_effects import sensitivity_blocks
from malaria_planner.app.findings.published_figures import experiment_blocks
from malaria_planner.app.findings.swept_values import sweep_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.analysis_edits import imports_question, sweep_choice
from malaria_planner.app.project.analysis_settings import CurveSet
from malaria_planner.app.tasks.arrivals import explain_by_arrivals
from malaria_planner.app.tasks.baseline import Baseline, baseline
from malaria_planner.app.tasks.climate_grid import climate_grid
from malaria_planner.app.tasks.elasticities import elasticities
from malaria_planner.app.tasks.exploration import Exploration, Trial, explore, set_up_trial
from malaria_planner.app.tasks.gallery.experiment import Experiment
from malaria_planner.app.tasks.gallery.experiment_runs import printed_and_ours, run_experiment
from malaria_planner.app.tasks.parameter_sweep import chosen_sweep
from malaria_planner.app.tasks.steady_states import long_run
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Text


def explore_inputs(project: Project) -> object:
    """While this stays the same, so do the trial and its runs."""
    return project.baseline_inputs, project.explore


def baseline_of(project: Project, progress: Progress = SILENT) -> Baseline:
    return baseline(project.baseline_inputs, progress)


def trial_of(project: Project, progress: Progress = SILENT) -> Trial:
    return set_up_trial(baseline_of(project, progress), project.explore)


def exploration_of(project: Project, progress: Progress = SILENT) -> Exploration:
    return explore(baseline_of(project, progress), project.explore, progress)


def _trial_for_arrivals(project: Project, progress: Progress = SILENT) -> Trial:
    """The inverse question may have a length of its own."""
    until = imports_question(project).until
    return trial_of(project if until is None else project.with_explore(until=until), progress)


def long_run_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = trial_of(project, progress)
    return (*long_run_blocks(long_run(run.setup)), *_central_values(run))


def sensitivity_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = trial_of(project, progress)
    return sensitivity_blocks(elasticities(run.setup, run.until, progress))


def sweep_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = trial_of(project, progress)
    return sweep_blocks(chosen_sweep(run.setup, run.until, sweep_choice(project), progress), run.baseline.first_year)


def arrivals_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """There are none until the question is asked."""
    local = imports_question(project).local
    if local is None:
        return ()
    run = _trial_for_arrivals(project, progress)
    return (
        *arrivals_blocks(explain_by_arrivals(run.setup, local, run.until, progress), run.baseline.first_year),
        *_central_values(run),
    )


def climate_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    run = trial_of(project, progress)
    grid = climate_grid(run.setup, run.until)
    return climate_map_blocks(grid) if grid else ()


def structure_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """A model that cannot be fitted to the data still has its diagram and equations."""
    model, constant_outflow = project.model, project.explore.constant_outflow
    pictures: tuple[Block, ...] = (flow_diagram(model, constant_outflow), *equation_blocks(model, constant_outflow))
    try:
        values = trial_of(project, progress).setup.parameters
    except PlannerError:
        values = {}
    return (*pictures, symbols_table(model, values))


def _central_values(run: Trial) -> tuple[Text, ...]:
    note = _("These figures use the central fitted values alone. The calibration gives the range around them.")
    return (Text(note, "note"),) if run.baseline.calibration else ()


def gallery_topic(experiment: Experiment, curves: CurveSet, progress: Progress = SILENT) -> tuple[Block, ...]:
    return experiment_blocks(run_experiment(experiment, curves, progress), printed_and_ours(experiment))
