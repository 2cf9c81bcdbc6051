"""Witbooi 2021, on imported measles in South Africa."""

from malaria_planner.app.project.analysis_settings import Curve, CurveSet
from malaria_planner.app.tasks.gallery.experiment import Experiment, Paper, Printed, Trajectories
from malaria_planner.app.tasks.gallery.papers.our_values import comparing, local_a_year
from malaria_planner.base.language import _
from malaria_planner.base.numbers import percent
from malaria_planner.models.catalogue import preset_setup

_YEAR = 52
_IMPORTS = (0, 5, 10, 15)
_TABLE = {"measles": ("59", "505", "887", "1223"), "measles-95": ("1.8", "10.3", "18.8", "27.2")}
_LEVELS = [{"K1": imports / _YEAR} for imports in _IMPORTS]
_NO_READING = _("Table 2 does not follow from the paper's Table 1, in any reading that we tried.")


def _curve(preset: str, imports: float) -> Curve:
    """The start state is split by the coverage, so it differs between the table's two columns."""
    setup = preset_setup(preset)
    return Curve({"v": setup.parameters["v"], "K1": imports / _YEAR}, {name: setup.start[name] for name in "SR"})


def _printed(preset: str, imports: float, cases: str) -> Printed:
    quantity = _("New cases in a year, {coverage} vaccinated, {imports} imports")
    quantity = quantity.format(coverage=percent(preset_setup(preset).parameters["v"]), imports=imports)
    return Printed(quantity, cases, local_a_year(preset, _YEAR, K1=imports / _YEAR), _NO_READING)


_FIGURE_1 = Experiment(
    "measles-figure-1",
    _("Figure 1: imports at 75% vaccination"),
    _("One year with 0, 5, 10 and 15 latent arrivals, when 75% of newborns are vaccinated."),
    "measles",
    Trajectories(("I",)),
    comparing(_YEAR, *_LEVELS),
)

_FIGURE_2 = Experiment(
    "measles-figure-2",
    _("Figure 2: imports at 95% vaccination"),
    _(
        "Sixteen weeks at the same rates of arrival, when 95% are vaccinated. The paper describes falling curves. "
        "With its Table 1, R0 is just above 1 even at this coverage, and the curves rise."
    ),
    "measles-95",
    Trajectories(("I",)),
    comparing(16, *_LEVELS),
)

_TABLE_2 = Experiment(
    "measles-table-2",
    _("Table 2: new cases in a year"),
    _("New local cases at both levels of vaccination. Nothing is tuned to match the printed table."),
    "measles",
    Trajectories(()),
    CurveSet(tuple(_curve(preset, imports) for preset in _TABLE for imports in _IMPORTS), _YEAR),
    tuple(
        _printed(preset, imports, cases)
        for preset, column in _TABLE.items()
        for imports, cases in zip(_IMPORTS, column, strict=True)
    ),
)

PAPER = Paper(_("Measles"), _TABLE_2.model.source, (_FIGURE_1, _FIGURE_2, _TABLE_2))
