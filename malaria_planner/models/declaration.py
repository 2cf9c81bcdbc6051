"""What a model file declares. Solver, forms, plots, diagram, totals and reports all come from this."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace
from typing import Any, TypeAlias

from malaria_planner.base.numbers import Array
from malaria_planner.models.balance import Balance
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.levers import Lever
from malaria_planner.models.units import PLAIN, Display, TimeUnit

Values: TypeAlias = Mapping[str, float]
Draws: TypeAlias = Mapping[str, float | Array]

LARGEST = 1e13  # beyond any real population or rate, and safe to multiply a few times
TIME_INFECTIOUS = "time_infectious"  # the tally of the time that all people together spend infectious
LOCAL_PARTS = ("introduced", "indigenous", "relapses", "imported_relapses")  # tallies of some of the local cases


class Assumption(str):
    """A parameter's source, where its value is a guess and not a published figure."""


@dataclass(frozen=True)
class Disease:
    """`name` is only ever the subject of a sentence. WHO's terms and advice apply only where `is_malaria`."""

    name: str
    is_malaria: bool
    species: str = ""  # the one parasite that the model is made for, as the case table names it


@dataclass(frozen=True)
class Parameter:
    """`slider` marks a main parameter, and is the least range that its slider covers, in shown units."""

    name: str
    symbol: str
    label: str
    default: float
    shown_as: Display = PLAIN
    source: str = ""
    low: float = 0.0
    high: float = LARGEST
    slider: tuple[float, float] | None = None


@dataclass(frozen=True)
class Dial:
    """One slider that scales several parameters together, against the baseline."""

    label: str
    parameters: tuple[str, ...]
    most: float
    note: str = ""


@dataclass(frozen=True)
class Derived:
    """A function of the parameters. A `settable` one may be given directly, in place of its formula."""

    name: str
    label: str
    formula: str
    settable: bool = False


@dataclass(frozen=True)
class Compartment:
    """`migrants` names the tracker that holds the migrants' own part, and `floor` the level it settles at.

    For mosquitoes, `from_migrants` names the tracker that holds those that migrants infected.
    """

    name: str
    label: str
    group: str
    infected: bool = False
    migrants: str = ""
    floor: str = ""
    from_migrants: str = ""


@dataclass(frozen=True)
class Flow:
    """None is the outside world. `published_rate` is the papers' constant outflow, where that differs.

    A `relapse` is a flow out of an infected class that is itself a local case.
    """

    label: str
    source: str | None
    target: str | None
    rate: str
    new_infection: bool = False
    published_rate: str = ""
    relapse: bool = False


@dataclass(frozen=True)
class Tracker:
    """A hidden part of a compartment, with its rate of change."""

    name: str
    change: str


@dataclass(frozen=True)
class Rule:
    """A condition on the parameters, and what to say when it is broken."""

    holds: str
    message: str


@dataclass(frozen=True)
class Observed:
    """An average year. Deaths may be unknown."""

    population: float
    local: float
    imported: float
    deaths: float | None = None


@dataclass(frozen=True)
class Fitting:
    """How the model meets data. Its formulas may use `population`, `infectious_share`, and `local` and `imported`
    for each unit of time.

    The `transmission` parameters are scaled together, and `from_data` is worked out in order.
    `arrivals_infectious` is the flow into the infectious class at the steady state, and `leaving` the rate of
    leaving it other than by the disease's deaths. They serve a model with a `balance`. Any other has `solve`, which
    takes the parameters and the data, perhaps as arrays, and gives the fitted values, or NaN where there are none.

    A model with relapses names the derived `relapse_chance` of a case, and the parameter for the share of imported
    cases `staying` to relapse here. That is 1, unless their relapses would exceed the local cases.
    """

    transmission: tuple[str, ...]
    from_data: Mapping[str, str]
    death_rate: str = ""
    arrivals_infectious: str = ""
    leaving: str = ""
    solve: Callable[[Any], dict[str, Any]] | None = None
    relapse_chance: str = ""
    staying: str = ""
    guessed: tuple[str, ...] = ()  # those of `from_data` that only scale a guess by the population
    caveats: tuple[str, ...] = ()  # sentences on what the fitted values rest on

    @property
    def found(self) -> tuple[str, ...]:
        """Every parameter that a fit sets."""
        return tuple(filter(None, (*self.transmission, self.death_rate, self.staying, *self.from_data)))


@dataclass(frozen=True)
class Preset:
    """With no `start` it begins at its equilibrium. With `fitted_to`, its values are completed by a steady fit."""

    name: str
    label: str
    description: str
    until: float
    values: Values = field(default_factory=dict)
    start: Values | None = None
    fitted_to: Observed | None = None


@dataclass(frozen=True)
class EquilibriumKind:
    """`id` and `name` are for JSON, and are the same in every language. `heading` is translated."""

    id: str
    name: str
    heading: str


@dataclass(frozen=True)
class Equilibrium:
    """`state` holds the trackers too. Those left out of it are zero."""

    kind: EquilibriumKind
    state: Values


@dataclass(frozen=True, eq=False)
class Model:
    """One model's declaration. docs/adding-a-model.md describes each field."""

    name: str
    title: str
    purpose: str
    needs: str
    source: str
    disease: Disease
    leaves_out: tuple[str, ...]  # whole sentences about the model, each starting with "It"
    position: int  # in the chooser
    time: TimeUnit
    parameters: tuple[Parameter, ...]
    compartments: tuple[Compartment, ...]
    flows: tuple[Flow, ...]
    infectious: str  # the compartment of infectious people
    tallies: Mapping[str, str]  # what is counted and shown: local, imported, deaths, and the LOCAL_PARTS
    reproduction: str  # Rc: the new local cases that one case causes
    by_mosquito: bool  # each bite counts as a generation: R0 is the root of Rc, and in proportion to transmission
    steady_states: Callable[[Any], list[Equilibrium]]  # the one that a run starts from comes last
    presets: tuple[Preset, ...]
    balance: Callable[[Any], Balance] | None = None
    also_infectious: tuple[str, ...] = ()  # further compartments of infectious people
    derived: tuple[Derived, ...] = ()
    hidden_tallies: Mapping[str, str] = field(default_factory=dict)  # added up for the fits, and never shown
    trackers: tuple[Tracker, ...] = ()
    dials: tuple[Dial, ...] = ()
    levers: tuple[Lever, ...] = ()
    interventions: tuple[Intervention, ...] = ()  # its own, beside the standard ones for malaria
    limits: tuple[Rule, ...] = ()
    cautions: tuple[Rule, ...] = ()
    fitting: Fitting | None = None  # None where the model counts shares, not people
    arrivals: str = ""  # the parameter that sets how many infected people arrive
    monthly: tuple[str, ...] = ()  # the parameters that a monthly climate sets
    stiff: bool = False
    low_transmission_only: bool = False  # it lacks the immunity that matters where the disease is common

    @cached_property
    def parameter(self) -> dict[str, Parameter]:
        return {parameter.name: parameter for parameter in self.parameters}

    @cached_property
    def compartment(self) -> dict[str, Compartment]:
        return {compartment.name: compartment for compartment in self.compartments}

    @cached_property
    def state_names(self) -> tuple[str, ...]:
        """The order of a state vector: compartments, then trackers."""
        return (*self.compartment, *(tracker.name for tracker in self.trackers))

    @cached_property
    def all_tallies(self) -> dict[str, str]:
        """What the solvers add up, in the order of their rows."""
        return {**self.tallies, **self.hidden_tallies}

    @property
    def has_mosquitoes(self) -> bool:
        """Whether any compartment holds something other than people."""
        return any(one.group != self.compartment[self.infectious].group for one in self.compartments)

    @property
    def has_relapses(self) -> bool:
        return any(flow.relapse for flow in self.flows)

    @property
    def defaults(self) -> dict[str, float]:
        return {parameter.name: parameter.default for parameter in self.parameters}

    @property
    def has_outflow(self) -> bool:
        return any(flow.published_rate for flow in self.flows)

    def resolve(self, parameters: Draws) -> dict[str, Any]:
        """The parameters with everything that derives from them."""
        values = dict(parameters)
        for derived in self.derived:
            if not (derived.settable and derived.name in parameters):
                values[derived.name] = evaluate(derived.formula, values)
        return values

    def namespace(self, parameters: Draws) -> SimpleNamespace:
        return SimpleNamespace(**self.resolve(parameters))

    def all_infectious(self, state: Mapping[str, Any]) -> Any:
        return sum(state[name] for name in (self.infectious, *self.also_infectious))

    def imports(self, parameters: Draws) -> Any:
        """Imported cases for each unit of time, where nobody is infected already."""
        return evaluate(self.tallies["imported"], self.resolve(parameters) | dict.fromkeys(self.state_names, 0.0))

    def rc(self, parameters: Draws) -> Any:
        return evaluate(self.reproduction, self.resolve(parameters))

    def r0(self, parameters: Values) -> float:
        rc = float(self.rc(parameters))
        return math.sqrt(rc) if self.by_mosquito else rc

    def equilibria(self, parameters: Values) -> list[Equilibrium]:
        return [
            Equilibrium(found.kind, {name: float(found.state.get(name, 0.0)) for name in self.state_names})
            for found in self.steady_states(self.namespace(parameters))
        ]
