"""What the SEIR and SIR models of Witbooi 2021 share. Time is in weeks."""

from malaria_planner.base.language import _
from malaria_planner.models.declaration import Derived, Parameter
from malaria_planner.models.levers import Lever, Ready, Setting
from malaria_planner.models.units import A_WEEK, PERCENT, PLAIN, WEEKLY_AS_YEARS

SOURCE = "Witbooi 2021, Advances in Difference Equations 2021:337"
POPULATION = 57.79e6
INFECTION = "beta * I * S / (1 + b * I)"

# fmt: off
PARAMETERS = (
    Parameter("v", "v", _("Newborns vaccinated"), 0.75, PERCENT, SOURCE, high=1, slider=(0, 100)),
    Parameter("beta", "β", _("Transmission coefficient"), 1.409 / POPULATION, A_WEEK, SOURCE,
              high=1e3, slider=(0, 1e-12)),
    Parameter("b", "b", _("Saturation of infection"), 0.01, PLAIN, SOURCE, high=1e3),
    Parameter("delta", "δ", _("Disease death rate while infectious"), 0.019, A_WEEK, SOURCE, high=1000),
    Parameter("P0", "P₀", _("Population"), POPULATION, PLAIN, SOURCE),
    Parameter("mu", "μ", _("Human life expectancy"), 0.000298, WEEKLY_AS_YEARS, SOURCE, low=1 / 52_000, high=1 / 52),
)
# fmt: on

UNVACCINATED_BIRTHS = Derived("K0", _("Unvaccinated births"), "(1 - v) * mu * P0", settable=True)

LEVER = Lever(
    "vaccination",
    _("Vaccination coverage"),
    (Setting("coverage", _("Newborns vaccinated"), 0.95),),
    {"v": "coverage"},
    _(
        "Only newborns are vaccinated, and the vaccine never fails. Cases respond over decades; "
        "Rc is shown as it will be once everyone has been born under this coverage."
    ),
    doing=_("vaccinating {value} of newborns"),
    neutral="v",
    ready=(Ready("more-vaccination", _("95% vaccinated"), 0.95),),
)


def vaccinated_births(name: str) -> Derived:
    return Derived(name, _("Vaccinated births"), "v * mu * P0", settable=True)


def uninfected_start(coverage: float) -> dict[str, float]:
    return {"S": (1 - coverage) * 57.789e6, "R": coverage * 57.789e6}
