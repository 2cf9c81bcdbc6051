"""`simulate`: runs a model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack, cast

from malaria_planner.app.api.arguments import checked_number
from malaria_planner.app.api.result import Result, frame_of_columns
from malaria_planner.app.api.sources import AnySource, OpenedSource, SourceOptions, open_source, with_trial_changes
from malaria_planner.app.findings.live_run import exploration_blocks, run_cautions, start_and_end_table
from malaria_planner.app.reports.exploring import exploration_of
from malaria_planner.app.tasks.exploration import Exploration
from malaria_planner.base.language import _
from malaria_planner.io.document import Block
from malaria_planner.models.solver import Setup

if TYPE_CHECKING:
    from pandas import DataFrame


class RunOptions(SourceOptions, total=False):
    until: float | None  # in the model's time unit
    changes: Mapping[str, float] | None  # take effect at time 0
    constant_outflow: bool


@dataclass(frozen=True, eq=False, repr=False)
class SimulationResult(Result):
    """One run with the central values, so it has no draws."""

    _exploration: Exploration

    @property
    def parameters(self) -> dict[str, float]:
        setup = self._exploration.trial.setup
        return {name: float(value) for name, value in setup.model.resolve(setup.parameters).items()}

    @property
    def totals(self) -> dict[str, float]:
        """The cases and deaths of the whole run."""
        return dict(self._exploration.run.totals)

    def to_frame(self) -> DataFrame:
        """Every compartment, by time."""
        return frame_of_columns({"time": self._exploration.run.time, **self._exploration.run.series}, ["time"])

    def _data(self) -> dict[str, Any]:
        run = self._exploration.run
        return {
            **described_setup(self._exploration.trial.setup),
            "time": run.time,
            "series": run.series,
            "totals": dict.fromkeys(("local", "imported", "deaths")) | run.totals,
        }

    def _blocks(self) -> tuple[Block, ...]:
        return (*exploration_blocks(self._exploration), start_and_end_table(self._exploration))

    def _warnings(self) -> list[str]:
        return [text.text for text in run_cautions(self._exploration)]


def simulate(source: AnySource, **options: Unpack[RunOptions]) -> SimulationResult:
    """Data files are first fitted as `calibrate` fits them."""
    project, notes = open_to_run(source, options)
    return SimulationResult(exploration_of(project), notes=notes)


def open_to_run(source: AnySource, options: RunOptions) -> OpenedSource:
    others: dict[str, Any] = dict(options)
    until, changes, constant_outflow = (others.pop(name, None) for name in ("until", "changes", "constant_outflow"))
    project, notes = open_source(source, cast(SourceOptions, others), "steady")
    project = with_trial_changes(project, changes)
    if until is not None:
        project = project.with_explore(until=checked_number("--until", until))
    if constant_outflow:
        project = project.with_explore(constant_outflow=True)
        if not project.model.has_outflow:
            notes += (_("--constant-outflow has no effect: this model has no outflow of migrants."),)
    return OpenedSource(project, notes)


def described_setup(setup: Setup) -> dict[str, Any]:
    model, parameters = setup.model, setup.parameters
    return {
        "model": model.name,
        "parameters": model.resolve(parameters),
        "R0": model.r0(parameters),
        "Rc": model.rc(parameters),
    }
