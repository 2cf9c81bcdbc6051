"""Witbooi, Abiodun and Nsuami 2021, on the upsurge of 1996 to 2001."""

from operator import attrgetter

from malaria_planner.app.tasks.gallery.experiment import (
    ArrivalsNeeded,
    Experiment,
    Paper,
    Printed,
    SteadyStates,
    Trajectories,
)
from malaria_planner.app.tasks.gallery.papers.our_values import (
    Calculation,
    arrivals_needed,
    comparing,
    local_a_year,
    parameter,
    start,
)
from malaria_planner.base.language import _
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.models.analysis.inverse import ImportsNeeded
from malaria_planner.models.library.imported_malaria import WITBOOI_2021

_PRESET = "south-africa"
_SIX_YEARS = 6 * 365
_LONG_RUN = 120 * 365
_UPSURGE = 33_451  # cases a year
_SPRAYING = 0.01
_CASES_BY_SPRAYING = {0.008: "6203", 0.005: "6940", 0.0: "8466"}
_ARRIVALS_BY_SPRAYING = {0.01: "15.75", 0.0075: "14.87", 0.005: "13.9"}

_READING = _(
    "The paper says that γ₁ and γ₂ change together, but its numbers follow only if γ₁ changes alone, as it does here."
)
_OUR_LENGTH = _("The paper's text gives no length for these runs: 120 years is our choice.")
_CLOSE = _("Within 0.2%.")
_FAIRLY_CLOSE = _("Within 3%; the cause of the difference is not known.")
_BOTH = _("This is what the paper's text describes, and it does not give the printed number.")
_NOT_STEADY = _("The printed value is not a steady state of the paper's equations, with either value of a.")

_WEAKER = [{"gamma1": rate, "gamma2": _SPRAYING} for rate in (_SPRAYING, *_CASES_BY_SPRAYING)]
_BALANCED = [{"K1": float(each), "gamma1": rate, "gamma2": _SPRAYING} for rate, each in _ARRIVALS_BY_SPRAYING.items()]


def _cases(**values: float) -> Calculation:
    return local_a_year(_PRESET, _SIX_YEARS, **values)


def _arrivals_a_day(**values: float) -> Calculation:
    return arrivals_needed(_PRESET, _UPSURGE, _SIX_YEARS, attrgetter("value"), **values)


def _added_by_each(found: ImportsNeeded) -> float:
    return (_UPSURGE - found.local_without) / found.arrivals


_FIGURE_2 = Experiment(
    "south-africa-figure-2",
    _("Figure 2: weaker spraying"),
    _("Six years of weaker spraying, with no imports.") + " " + _READING,
    _PRESET,
    Trajectories(("Ih",)),
    comparing(_SIX_YEARS, *_WEAKER),
    (
        Printed(_("Cases a year, spraying unchanged"), "5772", _cases(), _("We fit to the paper's 5,773 exactly.")),
        *(
            Printed(
                _("Cases a year, γ₁ = {rate}").format(rate=as_given(rate)), cases, _cases(gamma1=rate), _FAIRLY_CLOSE
            )
            for rate, cases in _CASES_BY_SPRAYING.items()
        ),
        *(
            Printed(
                _("Cases a year, γ₁ = γ₂ = {rate}").format(rate=as_given(rate)),
                cases,
                _cases(gamma1=rate, gamma2=rate),
                _BOTH,
            )
            for rate, cases in _CASES_BY_SPRAYING.items()
        ),
    ),
)

_FIGURE_3 = Experiment(
    "south-africa-figure-3",
    _("Figure 3: weaker spraying, in the long run"),
    _("The runs of Figure 2, carried on.") + " " + _OUR_LENGTH,
    _PRESET,
    Trajectories(("Ih",)),
    comparing(_LONG_RUN, *_WEAKER),
)

_FIGURE_4 = Experiment(
    "south-africa-figure-4",
    _("Figure 4: imports and weaker spraying"),
    _("Six years with the printed pairs of Table 3, each meant to give 33,451 cases a year.") + " " + _READING,
    _PRESET,
    Trajectories(("Ih",)),
    comparing(_SIX_YEARS, *_BALANCED),
    tuple(
        Printed(
            _("Local cases a year, {K1} arrivals a day, γ₁ = {gamma1}").format(
                K1=as_given(values["K1"]), gamma1=as_given(values["gamma1"])
            ),
            str(_UPSURGE),
            _cases(**values),
            _FAIRLY_CLOSE,
        )
        for values in _BALANCED
    ),
)

_FIGURE_5 = Experiment(
    "south-africa-figure-5",
    _("Figure 5: imports and weaker spraying, in the long run"),
    _("The runs of Figure 4, carried on.") + " " + _OUR_LENGTH,
    _PRESET,
    Trajectories(("Ih",)),
    comparing(_LONG_RUN, *_BALANCED),
)

_TABLE_3 = Experiment(
    "south-africa-table-3",
    _("Table 3: arrivals that explain the upsurge"),
    _("The infected arrivals that give 33,451 local cases a year over six years.") + " " + _READING,
    _PRESET,
    ArrivalsNeeded(_UPSURGE),
    comparing(_SIX_YEARS, *({"gamma1": rate, "gamma2": _SPRAYING} for rate in _ARRIVALS_BY_SPRAYING)),
    (
        *(
            Printed(
                _("Arrivals a day, γ₁ = {rate}").format(rate=as_given(rate)),
                each,
                _arrivals_a_day(gamma1=rate),
                _FAIRLY_CLOSE,
            )
            for rate, each in _ARRIVALS_BY_SPRAYING.items()
        ),
        *(
            Printed(
                _("Arrivals a day, γ₁ = γ₂ = {rate}").format(rate=as_given(rate)),
                each,
                _arrivals_a_day(gamma1=rate, gamma2=rate),
                _BOTH,
            )
            for rate, each in _ARRIVALS_BY_SPRAYING.items()
            if rate != _SPRAYING
        ),
        Printed(
            _("Arrivals a year, spraying unchanged"),
            "5749",
            arrivals_needed(_PRESET, _UPSURGE, _SIX_YEARS, attrgetter("arrivals")),
            _FAIRLY_CLOSE,
        ),
        Printed(
            _("Local cases added by each arrival"),
            "4.816",
            arrivals_needed(_PRESET, _UPSURGE, _SIX_YEARS, _added_by_each),
            _FAIRLY_CLOSE,
        ),
    ),
)

_EQUILIBRIUM = Experiment(
    "south-africa-equilibrium",
    _("The equilibrium before 1996"),
    _("The steady state that gives 5,773 cases and 49.65 deaths a year with no imports. Every figure starts from it."),
    _PRESET,
    SteadyStates(),
    comparing(_SIX_YEARS, _WEAKER[0]),
    (
        Printed(
            _("Fitted a"),
            "5.67e-6",
            parameter(_PRESET, "a"),
            _("The printed value would make R0 234. Ours gives the paper's cases, and its Eh, Ih and R."),
        ),
        Printed(_("Fitted δ"), "4.858e-5", parameter(_PRESET, "delta"), _CLOSE),
        Printed("S", "3973600", start(_PRESET, "S"), _CLOSE),
        Printed("Eh", "190", start(_PRESET, "Eh")),
        Printed("Ih", "2800", start(_PRESET, "Ih"), _CLOSE),
        Printed("R", "10987", start(_PRESET, "R"), _CLOSE),
        Printed("V", "5.912e7", start(_PRESET, "V"), _("The printed value follows from the printed a.")),
        Printed("Ev", "80440", start(_PRESET, "Ev"), _NOT_STEADY),
        Printed("Iv", "201150", start(_PRESET, "Iv"), _NOT_STEADY),
    ),
)

PAPER = Paper(_("South Africa"), WITBOOI_2021, (_FIGURE_2, _FIGURE_3, _FIGURE_4, _FIGURE_5, _TABLE_3, _EQUILIBRIUM))
