"""The paper on temperature, rainfall and infected immigrants. It prints figures, and no numbers."""

from malaria_planner.app.project.analysis_settings import Curve, CurveSet
from malaria_planner.app.tasks.gallery.experiment import Experiment, Paper, Trajectories
from malaria_planner.app.tasks.gallery.papers.our_values import comparing
from malaria_planner.base.language import _
from malaria_planner.models.catalogue import preset_setup

_PRESET = "climate"
_START = preset_setup(_PRESET).start
_EVERY_CLASS = Trajectories(tuple(_START))

_FIGURE_1 = Experiment(
    "climate-figure-1",
    _("Figure 1: people and mosquitoes"),
    _(
        "Every class over 500 days, at 25 °C and 30 mm of rain a day. The best survival of eggs, larvae and pupae is "
        "not readable in the source, so those three values are assumed."
    ),
    _PRESET,
    _EVERY_CLASS,
    comparing(500, {"temperature": 25.0, "rainfall": 30.0}),
)

_FIGURE_2 = Experiment(
    "climate-figure-2",
    _("Figure 2: five start states"),
    _(
        "The paper's five start states are unknown, so these are multiples of that of Figure 1. The curves that "
        "are still apart after 500 days say nothing against stability: immunity lasts 20 years here. Lengthen the "
        "run to 73,000 days, and they draw together."
    ),
    _PRESET,
    _EVERY_CLASS,
    CurveSet(
        tuple(
            Curve(start={name: size * factor for name, size in _START.items() if size})
            for factor in (0.25, 0.5, 1.0, 1.5, 2.0)
        ),
        500,
    ),
)

_FIGURE_3 = Experiment(
    "climate-figure-3",
    _("Figure 3: infected immigrants"),
    _(
        "Four mixes of latent (p) and infectious (q) immigrants over 100 days. The curves coincide, as in the paper, "
        "because it has one immigrant in 1,000 days and 7,000 mosquitoes a person. "
        "That does not carry over to a real district."
    ),
    _PRESET,
    Trajectories(("IH",)),
    comparing(100, *({"p": p, "q": q} for p, q in ((0.0, 0.0), (0.2, 0.2), (0.4, 0.2), (0.2, 0.4)))),
)

PAPER = Paper(_("Temperature and rainfall"), _FIGURE_1.model.source, (_FIGURE_1, _FIGURE_2, _FIGURE_3))
