"""`analyse`: R0, equilibria and their stability, sensitivity, sweeps, and the arrivals that explain local cases."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from malaria_planner.app.api.arguments import checked_number
from malaria_planner.app.api.result import Result, frame_of, warnings_in
from malaria_planner.app.api.simulation import RunOptions, described_setup, open_to_run
from malaria_planner.app.api.sources import AnySource
from malaria_planner.app.findings.fit_warnings import baseline_warnings
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.project.analysis_edits import with_imports_question, with_sweep
from malaria_planner.app.project.analysis_settings import ImportsQuestion, SweepChoice
from malaria_planner.app.reports.exploring import (
    arrivals_topic,
    climate_topic,
    long_run_topic,
    sensitivity_topic,
    structure_topic,
    sweep_topic,
    trial_of,
)
from malaria_planner.app.tasks.arrivals import explain_by_arrivals
from malaria_planner.app.tasks.elasticities import elasticities
from malaria_planner.app.tasks.exploration import Trial
from malaria_planner.app.tasks.parameter_sweep import chosen_sweep
from malaria_planner.app.tasks.steady_states import long_run
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.charts.files import save_pictures
from malaria_planner.io.document import Block, Picture, Text
from malaria_planner.io.system_errors import system_reason
from malaria_planner.models.equations import rate_of_change
from malaria_planner.models.formulas import parse
from malaria_planner.models.solver import Setup

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class AnalysisResult(Result):
    _found: Mapping[str, Any]
    _findings: tuple[Block, ...]

    def to_frame(self) -> DataFrame:
        """The percentage change in R0 and in local cases when a parameter is 1% higher."""
        of_r0, of_cases = self._found["elasticities"], self._found["case_elasticities"]
        return frame_of(
            ({"parameter": name, "R0": of_r0[name], "local": of_cases.get(name)} for name in of_r0), ["parameter"]
        )

    def _data(self) -> Mapping[str, Any]:
        return self._found

    def _blocks(self) -> tuple[Block, ...]:
        return self._findings

    def _warnings(self) -> list[str]:
        return warnings_in(self._findings)


def analyse(
    source: AnySource,
    *,
    imports_for_local: float | None = None,
    sweep: str | tuple[str, float, float] | None = None,
    charts: str | PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> AnalysisResult:
    """`sweep` is a parameter's name, alone or with the two ends of its range. `charts` is a folder for pictures."""
    project, notes = open_to_run(source, options)
    trial = trial_of(project)
    data, blocks = _described(trial), [*long_run_topic(project), *climate_topic(project), *sensitivity_topic(project)]
    if sweep:
        choice = SweepChoice(sweep) if isinstance(sweep, str) else SweepChoice(*sweep)
        blocks += sweep_topic(with_sweep(project, choice))
        data["sweep"] = _swept(trial, choice)
    if imports_for_local is not None:
        local = checked_number("--imports-for-local", imports_for_local)
        blocks += arrivals_topic(with_imports_question(project, ImportsQuestion(local)))
        needed = explain_by_arrivals(trial.setup, local, trial.until).needed
        data |= {"imports_needed": needed.value, "infected_arrivals_a_year": needed.arrivals}
    blocks += warning_blocks(baseline_warnings(trial.baseline))
    if charts:
        drawn = [block for block in (*blocks, *structure_topic(project)) if isinstance(block, Picture)]
        data["charts"] = [str(path) for path in save_pictures(drawn, _made(Path(charts)), "png", "page")]
        blocks.append(Text(_("The charts are in {folder}.").format(folder=charts)))
    return AnalysisResult(data, (*dict.fromkeys(blocks), *_equation_blocks(trial.setup)), notes=notes)


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = _("--charts: the folder {folder} cannot be made ({reason}). Choose another folder.")
        raise PlannerError(message.format(folder=folder, reason=system_reason(error))) from error
    return folder


def _described(trial: Trial) -> dict[str, Any]:
    """An elasticity of a result that is zero is unknown."""
    model, parameters = trial.setup.model, trial.setup.parameters
    unknown, settled, moved = dict.fromkeys(parameters), long_run(trial.setup), elasticities(trial.setup, trial.until)
    return {
        **described_setup(trial.setup),
        "equilibria": [
            {
                "id": found.id,
                "name": found.name,
                "state": {name: found.state[name] for name in model.compartment},
                "stable": found.stable,
                "leading_eigenvalue": found.growth,
            }
            for found in settled.states
        ],
        "floors": [
            {
                "name": floor.compartment.floor,
                "compartment": floor.compartment.name,
                "level": floor.level,
                "migrants_share": floor.migrants_share,
            }
            for floor in settled.floors
        ],
        "elasticities": unknown | dict(moved.of_r0),
        "until": trial.until,
        "case_elasticities": unknown | dict(moved.of_cases),
        "equations": _equations(trial.setup),
    }


def _swept(trial: Trial, choice: SweepChoice) -> dict[str, Any]:
    found = chosen_sweep(trial.setup, trial.until, choice).sweep
    points = [{"value": point.value, "R0": point.r0, "totals": point.run.totals} for point in found.points]
    return {"parameter": choice.parameter, "points": points, "R0_is_1_at": found.thresholds}


def _equations(setup: Setup) -> dict[str, str]:
    model = setup.model
    changes = {name: rate_of_change(name, model, setup.constant_outflow) for name in model.compartment}
    changes |= {tracker.name: tracker.change for tracker in model.trackers}
    return {name: ast.unparse(parse(change)) for name, change in changes.items()}


def _equation_blocks(setup: Setup) -> tuple[Block, ...]:
    lines = "\n".join(f"{name}' = {change}" for name, change in _equations(setup).items())
    return Text(_("Equations, with time in {unit}").format(unit=setup.model.time.name), "heading"), Text(lines)
