"""Made-up pictures of every kind."""

from math import exp, nan

from malaria_planner.io import palette
from malaria_planner.io.document import (
    Arrow,
    Axis,
    Box,
    Chart,
    Diagram,
    Equations,
    Guide,
    HeatMap,
    Panels,
    RankChart,
    Series,
)

YEARS = tuple(float(year) for year in range(2015, 2023))
YEAR_AXIS = Axis("Year", "years")
CASES_AXIS = Axis("Cases a year", from_zero=True)
LOCAL = (157.0, 67.0, 687.0, 268.0, 252.0, 121.0, nan, 214.0)
AWKWARD = "=1+1 <b>São Tomé</b> & δ $x^2$ \\frac"
LONG_NAME = "Cut imports at the northern border posts by half while spraying every second homestead in the district"

BARS = Chart(
    "Cases by year",
    YEAR_AXIS,
    CASES_AXIS,
    (
        Series("Local", YEARS, LOCAL, palette.LOCAL, "bars"),
        Series("Imported", YEARS, (157, 221, 403, 348, 338, 117, 76, 145), palette.IMPORTED, "bars"),
        Series("Unclassified", YEARS, (15, 29, 37, 40, 0, 87, 0, 10), palette.UNCLASSIFIED, "bars"),
    ),
    note="Made-up figures.",
)
FIT = Chart(
    "The model against the data",
    YEAR_AXIS,
    CASES_AXIS,
    (
        Series("Reported", YEARS, LOCAL, palette.OBSERVED, "points"),
        Series(
            "Model", YEARS, (150, 90, 600, 300, 240, 130, 170, 210), low=(80,) * 8, high=(400, 300, 900) + (500,) * 5
        ),
        Series("Steady fit", YEARS, (250,) * 8, palette.STEADY_FIT),
    ),
    (Guide("y", 800, "Last outbreak"), Guide("x", 2021, "Spraying stopped")),
)
_TIME = tuple(2023 + step / 12 for step in range(121))
PANELS = Panels(
    "All compartments",
    tuple(
        Chart(
            name,
            YEAR_AXIS,
            Axis("People"),
            (
                Series("Baseline", _TIME, (size,) * len(_TIME), palette.BASELINE),
                Series("Changed", _TIME, tuple(size * (1 - fall + fall * exp(2023 - time)) for time in _TIME)),
            ),
        )
        for name, size, fall in (
            ("Susceptible people (S)", 2.63e6, -1e-4),
            ("Infected, not yet infectious (Eh)", 17.5, 0.9),
            ("Infectious (Ih)", 257, 0.5),
            ("Recovered (R)", 138, 0),
            ("Mosquitoes (V)", 6.2e7, 1e-9),
            ("Ev", 3.5e-5, 1),
            ("Iv", 0, 0),
        )
    ),
)
RANK = RankChart(
    "What matters most", Axis("Elasticity"), ("Biting", LONG_NAME, "Recovery", "Unknown"), (1, 0.5, -0.49, nan)
)
_GRID = tuple(step / 20 for step in range(21))
MAP = HeatMap(
    "Rc by spraying and imports",
    Axis("Cut in imports", "percent"),
    Axis("Spraying"),
    Axis("Rc"),
    _GRID,
    _GRID,
    tuple(tuple(2 * (1 - x * 0.5) * (1 - y * 0.7) for x in _GRID) for y in _GRID),
    1.0,
    "Rc = 1",
    Series("Today", (0.2,), (0.3,), palette.OBSERVED, "points", labels=("Today",)),
)
DIAGRAM = Diagram(
    "Flows",
    ("People", "Mosquitoes"),
    (
        Box("S", "Susceptible", 0, 0),
        Box("Eh", "Infected, not yet infectious", 0, 1, True),
        Box("Ih", "Infectious", 0, 2, True),
        Box("R", "Recovered", 0, 3),
        Box("V", "Susceptible", 1, 0),
        Box("Ev", "Infected", 1, 1, True),
        Box("Iv", "Infectious", 1, 2, True),
    ),
    (
        Arrow(None, "S", "K_0"),
        Arrow(None, "Eh", "K_1"),
        Arrow("S", "Eh", "a b I_v S", "Iv"),
        Arrow("Eh", "Ih", r"\rho_h E_h"),
        Arrow("Ih", "R", r"\sigma I_h"),
        Arrow("R", "S", r"\zeta R"),
        Arrow("S", None, r"\mu S"),
        Arrow("Ih", None, r"\mu I_h"),
        Arrow("Ih", None, r"\delta I_h"),
        Arrow(None, "V", "L"),
        Arrow("V", "Ev", "a c I_h V", "Ih"),
        Arrow("Ev", "Iv", r"\rho_v E_v"),
        Arrow("V", None, r"(\theta + \gamma_0) V"),
    ),
)
EQUATIONS = Equations(
    "Equations",
    ((r"\dfrac{dS}{dt}", r"K_0 + \zeta R - a b I_v S - \mu S"), (r"\dfrac{dE_h}{dt}", r"K_1 - (\mu + \rho_h) E_h")),
)
PICTURES = (BARS, FIT, PANELS, RANK, MAP, DIAGRAM, EQUATIONS)
