"""The paper on malaria with immigration of susceptible people, which simulates the scaled form."""

from malaria_planner.app.tasks.gallery.experiment import Experiment, Paper, Printed, R0Against, Trajectories
from malaria_planner.app.tasks.gallery.papers.our_values import comparing, r0
from malaria_planner.base.language import _

_PRESET = "susceptible-immigration-scaled"


def _row(alpha: float, gamma: float, theta: float, delta: float, epsilon: float, xi: float) -> dict[str, float]:
    return {"B": alpha, "alpha": alpha, "gamma": gamma, "theta": theta, "delta": delta, "epsilon": epsilon, "xi": xi}


_ROWS = {
    "0.433013": _row(1, 0.6, 0.3, 1, 0.1, 0),
    "0.433229": _row(1, 0.6, 0.3, 1, 0.1, 0.001),
    "3.107277": _row(0.9, 2, 10, 0.5, 0.7, 0.4),
    "10.8562": _row(1, 0.4, 110, 1, 0.001, 0.5),
    "0.433662": _row(1, 0.6, 0.3, 1, 0.001, 0.003),
}

_TABLE_2 = Experiment(
    "immigration-table-2",
    _("Table 2: the five rows (Figures 2 to 6)"),
    _(
        "The table's headings are not known, so this is a reading of it, with B = α. It gives all five printed "
        "values of R0, and leaves the first column (0.01, 0.01, 12, 15, 0.01) unexplained. Curves 1, 2 and 5 nearly "
        "coincide."
    ),
    _PRESET,
    Trajectories(("sh", "ih", "iv")),
    comparing(10, *_ROWS.values()),
    tuple(
        Printed(_("R0, row {row}").format(row=row), printed, r0(_PRESET, **values))
        for row, (printed, values) in enumerate(_ROWS.items(), 1)
    ),
)

_FIGURE_7 = Experiment(
    "immigration-figure-7",
    _("Figure 7: R0 against immigration"),
    _("R0 grows with the root of 1 + ξ. The figure's values are unknown, so this uses the first row of Table 2."),
    _PRESET,
    R0Against("xi"),
    comparing(6, {name: _ROWS["0.433013"][name] for name in ("B", "alpha", "gamma", "theta", "delta")}),
)

PAPER = Paper(_("Susceptible immigrants"), _TABLE_2.model.source, (_TABLE_2, _FIGURE_7))
