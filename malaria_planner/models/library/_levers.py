"""Levers that several models share. Each model names the parameters that they move."""

from malaria_planner.base.language import _
from malaria_planner.models.levers import SOURCE_REDUCTION, Lever, Ready, Setting
from malaria_planner.models.units import Display, TimeUnit

NEWCOMERS = _("The newcomers are uninfected and have no immunity.")


def scaled(names: tuple[str, ...], factor: str) -> dict[str, str]:
    return {name: f"{name} * ({factor})" for name in names}


def imports(*arrivals: str, surging: tuple[str, ...] = ()) -> tuple[Lever, ...]:
    """Imported cases are in proportion to `arrivals`, and to `surging` where a surge moves other parameters."""
    return (
        Lever(
            SOURCE_REDUCTION,
            _("Reduce imports at the source"),
            (Setting("cut", _("Imports prevented at the source"), 0.5),),
            scaled(arrivals, "1 - cut"),
            _("Fewer travellers are infected before they arrive. Those who are here already stay infectious."),
            doing=_("preventing {value} of imports at the source"),
            ready=(
                Ready("no-imports", _("No imports"), 1.0),
                Ready("imports-halved", _("Imports halved at the source"), 0.5),
            ),
        ),
        Lever(
            "screening",
            _("Screen travellers"),
            (
                Setting("reached", _("Travellers screened"), 0.5),
                Setting("detected", _("Infections that the test detects"), 0.6),
            ),
            scaled(arrivals, "1 - reached * detected"),
            _(
                "Those detected are cured before they infect anyone, and still count as imported cases. "
                "Tests miss most infections that are still incubating: set the share detected with that in mind."
            ),
            doing=_("screening {value} of travellers"),
            still_counted=True,
            nominal=True,
        ),
        Lever(
            "surge",
            _("Surge in imports"),
            (Setting("rise", _("Rise in imported cases"), 1.0, high=50, step=0.05, slider=(0, 5)),),
            scaled(surging or arrivals, "1 + rise"),
            _("More infected travellers arrive, evenly over the year. A rise of 100% doubles them."),
            control=False,
        ),
    )


def extra_imports(arrivals: str, time: TimeUnit) -> Lever:
    """Unlike a surge, this works for an area that has no imports today."""
    one = 1 / (time.a_year or 1)
    yearly = Display(_("a year"), 1 / one)
    return Lever(
        "extra-imports",
        _("A new source of imports"),
        (
            Setting(
                "extra",
                _("Extra imported cases"),
                100 * one,
                yearly,
                high=1e7 * one,
                step=5 * one,
                slider=(0, 2000 * one),
            ),
        ),
        {arrivals: f"{arrivals} + extra"},
        _("These arrive evenly over the year, on top of today's, as with a new mine or road."),
        control=False,
    )


def sooner_treatment(recovery: str, time: TimeUnit, days: float) -> Lever:
    a_day = 1 / round(365 / (time.a_year or 365))
    as_days = Display(_("days"), 1 / a_day)
    return Lever(
        "treatment",
        _("Find and treat cases sooner"),
        (
            Setting("found", _("Infections newly found early"), 0.3),
            Setting("wait", _("Time until those are cured"), days * a_day, as_days, a_day, 180 * a_day, a_day),
        ),
        {recovery: f"1 / ((1 - found) / {recovery} + found * min(wait, 1 / {recovery}))"},
        _(
            "This share of all infections, imported or local and with or without symptoms, stops being infectious "
            "sooner than today. Deaths fall with the time spent infectious. Reporting stays as complete as today."
        ),
        doing=_("finding {value} of infections early"),
        nominal=True,
        ready=(Ready("cases-found-sooner", _("Cases found sooner"), 0.3),),
    )


def nets(*biting: str) -> Lever:
    return Lever(
        "nets",
        _("Nets and personal protection"),
        (
            Setting("protected", _("People newly protected from bites"), 0.3),
            Setting("prevented", _("Their bites that are prevented"), 0.5),
        ),
        scaled(biting, "1 - protected * prevented"),
        _(
            "Fewer bites pass infection both to and from people. Prevented bites do not move to other people, "
            "and nets kill no mosquitoes. Where mosquitoes bite outdoors, lower the share prevented."
        ),
        doing=_("protecting {value} of people from bites"),
        nominal=True,
    )


def larval_control(emergence: str) -> Lever:
    return Lever(
        "larvae",
        _("Larval control"),
        (
            Setting("treated", _("Breeding sites newly treated"), 0.3),
            Setting("killed", _("Emergence prevented at those sites"), 0.8),
        ),
        scaled((emergence,), "1 - treated * killed"),
        _("Adult mosquitoes fall in proportion. None fly in from untreated areas."),
        doing=_("treating {value} of breeding sites"),
        nominal=True,
    )


def immigration(rate: str) -> Lever:
    return Lever(
        "immigration",
        _("Immigration"),
        (Setting("level", _("Immigrants against today's"), 2.0, high=50, step=0.05, slider=(0, 5)),),
        scaled((rate,), "level"),
        NEWCOMERS,
        neutral="1",
        control=False,
        ready=(Ready("more-immigration", _("Immigration doubled"), 2.0),),
    )
