"""Witbooi, Abiodun and Maharaj 2024."""

from malaria_planner.app.tasks.gallery.experiment import Experiment, Paper, Printed, SteadyStates, Trajectories
from malaria_planner.app.tasks.gallery.papers.our_values import (
    Calculation,
    comparing,
    infectious_after,
    parameter,
    r0,
    start,
)
from malaria_planner.base.language import _
from malaria_planner.models.catalogue import main_model, preset_setup
from malaria_planner.models.declaration import Observed
from malaria_planner.models.library.imported_malaria import WITBOOI_2024
from malaria_planner.models.steady import fit_steady

_KZN = "kzn"
_BITING = 1.0011e-8
_AVERAGE_YEAR = Observed(population=2_630_100, local=74, imported=460, deaths=6.32)
_CLOSE = _("Within 0.1%.")
_REFITTED = _("Ours is the exact fit to the paper's 460 imported cases, 74 local cases and 6.32 deaths. Within 0.6%.")
_NOT_STEADY = _("The printed value is not a steady state of the paper's equations.")


def _fitted(name: str) -> Calculation:
    mosquitoes = {"L": main_model().defaults["L"]}
    return lambda: fit_steady(main_model(), _AVERAGE_YEAR, mosquitoes).setup.parameters[name]


def _infected_locally() -> float:
    start = preset_setup(_KZN).start
    return start["Ih"] - start["Im"]


_EQUILIBRIUM = Experiment(
    "kzn-equilibrium",
    _("R0 and the equilibrium"),
    _("The steady state with 460 imported cases a year, with the published biting rate and with twice that."),
    _KZN,
    SteadyStates(),
    comparing(365, {"a": _BITING}, {"a": 2 * _BITING}),
    (
        Printed(_("R0"), "0.3703", r0(_KZN)),
        Printed(_("R0 with a doubled"), "0.7405", r0(_KZN, a=2 * _BITING)),
        Printed(_("R0 where the discussion opens"), "0.7405", r0(_KZN), _("The printed value is that with a doubled.")),
        Printed(_("Fitted a"), "1.0011e-8", _fitted("a"), _REFITTED),
        Printed(_("Fitted δ"), "6.72e-5", _fitted("delta"), _REFITTED),
        Printed(
            _("μ, a day"),
            "4.657e-4",
            parameter(_KZN, "mu"),
            _("A slip of a factor of ten: only the smaller rate gives the paper's population and its R0."),
        ),
        Printed(
            _("K₁, a day"),
            "1.9167",
            parameter(_KZN, "K1"),
            _("The printed value is 460/240. The paper's equilibrium and figures need 460/365."),
        ),
        Printed("S", "2.617e6", start(_KZN, "S"), _NOT_STEADY),
        Printed("Eh", "17.50", start(_KZN, "Eh"), _CLOSE),
        Printed("Ih", "257.3", start(_KZN, "Ih"), _CLOSE),
        Printed("R", "119.2", start(_KZN, "R"), _NOT_STEADY),
        Printed("V", "6.240e7", start(_KZN, "V")),
        Printed("Ev", "35.66", start(_KZN, "Ev"), _CLOSE),
        Printed("Iv", "101.3", start(_KZN, "Iv"), _CLOSE),
    ),
)

_FIGURE_3 = Experiment(
    "kzn-figure-3",
    _("Figure 3: with and without imports"),
    _("One year from the equilibrium, with imports going on and with imports stopped."),
    _KZN,
    Trajectories(("Ih",)),
    comparing(365, {"K1": 460 / 365}, {"K1": 0.0}),
    (
        Printed(_("People infectious, with imports"), "257", infectious_after(_KZN, 365)),
        Printed(
            _("Those of them infected locally"),
            "257",
            _infected_locally,
            _("The abstract calls them all local, but most are the migrants themselves."),
        ),
        Printed(
            _("People infectious after one year without imports"),
            "10",
            infectious_after(_KZN, 365, K1=0),
            _("The abstract's figure is reached after two years, as in Figure 5."),
            _("fewer than {number}"),
        ),
    ),
)

_FIGURE_4 = Experiment(
    "kzn-figure-4",
    _("Figure 4: stronger spraying"),
    _(
        "Spraying kills infected mosquitoes at the published rate, then at 0.75 and 1.5 times their natural death "
        "rate, while imports go on. The paper's text gives no length for these runs: two years is our choice."
    ),
    _KZN,
    Trajectories(("Ih",)),
    comparing(730, *({"gamma1": rate, "gamma2": rate} for rate in (0.004, 0.03, 0.06))),
)

_FIGURE_5 = Experiment(
    "kzn-figure-5",
    _("Figure 5: levels of imports"),
    _("Two years from the equilibrium, with 0, 240 and 480 imported cases a year."),
    _KZN,
    Trajectories(("Ih",)),
    comparing(730, *({"K1": arrivals / 365} for arrivals in (0, 240, 480))),
    (
        Printed(_("People infectious after two years without imports"), "9", infectious_after(_KZN, 730, K1=0)),
        Printed(
            _("People infectious after two years of 240 imports"), "138", infectious_after(_KZN, 730, K1=240 / 365)
        ),
    ),
)

PAPER = Paper(_("KwaZulu-Natal"), WITBOOI_2024, (_FIGURE_3, _FIGURE_4, _FIGURE_5, _EQUILIBRIUM))
