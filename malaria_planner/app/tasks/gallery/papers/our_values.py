"""Our side of a printed number. Each function gives the calculation, to be run when the number is shown."""

from collections.abc import Callable
from typing import TypeAlias

from malaria_planner.app.project.analysis_settings import Curve, CurveSet
from malaria_planner.app.tasks.run_times import per_year
from malaria_planner.models.analysis.inverse import ImportsNeeded, imports_needed
from malaria_planner.models.analysis.sensitivity import local_cases
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.solver import Setup, simulate

Calculation: TypeAlias = Callable[[], float]


def comparing(until: float, *curves: dict[str, float]) -> CurveSet:
    return CurveSet(tuple(Curve(values) for values in curves), until)


def parameter(preset: str, name: str) -> Calculation:
    return lambda: preset_setup(preset).parameters[name]


def start(preset: str, name: str) -> Calculation:
    return lambda: preset_setup(preset).start[name]


def r0(preset: str, **values: float) -> Calculation:
    return lambda: preset_setup(preset).model.r0(_changed(preset, values).parameters)


def infectious_after(preset: str, until: float, **values: float) -> Calculation:
    def calculate() -> float:
        setup = _changed(preset, values)
        return float(simulate(setup, until, 2).series[setup.model.infectious][-1])

    return calculate


def local_a_year(preset: str, until: float, **values: float) -> Calculation:
    return lambda: per_year(preset_setup(preset).model, local_cases(_changed(preset, values), until), until)


def arrivals_needed(
    preset: str, local: float, until: float, read: Callable[[ImportsNeeded], float], **values: float
) -> Calculation:
    return lambda: read(imports_needed(_changed(preset, values), local, until))


def _changed(preset: str, values: dict[str, float]) -> Setup:
    return preset_setup(preset).changed(values)
