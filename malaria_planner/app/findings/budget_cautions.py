"""What a budget's plan puts at risk, and what its figures rest on."""

import math

from malaria_planner.app.findings.area_links import links_text, out_of_step_text, unknown_spraying_text
from malaria_planner.app.findings.budget_terms import interventions
from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.findings.species_notes import ONLY_SPECIES
from malaria_planner.app.tasks.budget import Budget
from malaria_planner.app.tasks.budget_curve import AreaChoice
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.base.numbers import cases, decimal, percent
from malaria_planner.io.document import Text
from malaria_planner.models.interventions.standard import FOLLOW_UP

_LEAST_RISE, _NOTABLE_RISE = 0.005, 0.05  # in the chance that Rc is above 1
_FAR_ABOVE = 1.25  # times the cases of recent years


def risk_warning(budget: Budget) -> list[Text]:
    """What the plan takes away."""
    sentences, is_serious = [], False
    if cut := [area for area in budget.areas if area.less_vector_control]:
        worst = max(cut, key=lambda area: area.above_one[1] - area.above_one[0])
        before, after = worst.above_one
        text = ngettext(
            "The plan cuts some vector control in {count} area.",
            "The plan cuts some vector control in {count} areas.",
            len(cut),
        )
        if after - before >= _LEAST_RISE and percent(after) != percent(before):
            risk = _("The chance that Rc is above 1 rises most in {area}, from {before} to {after}.")
        else:
            risk = _("That hardly raises the chance that Rc is above 1.")
        sentences += [
            text.format(count=len(cut)),
            risk.format(area=worst.area, before=percent(before), after=percent(after)),
        ]
        is_serious = after - before >= _NOTABLE_RISE
    if stopped := [area.area for area in budget.areas if _follows_up(area.today) and not _follows_up(area)]:
        text = _(
            "The plan stops the response around each case in {areas}. "
            "If your surveillance depends on it, keep it with a floor."
        )
        sentences.append(text.format(areas=some_names(stopped, 2)))
        is_serious = True
    return [Text(" ".join(sentences), "warning" if is_serious else "plain")] if sentences else []


def _follows_up(area: AreaChoice) -> bool:
    return any(area.package.get(each.name) for each in FOLLOW_UP)


def urgent_warnings(budget: Budget) -> list[Text]:
    """What must be seen with the key figures."""
    texts = unknown_spraying_text(len(budget.options.spraying_unknown))
    if species := budget.options.areas.species:
        texts.append(ONLY_SPECIES[species])
    if budget.settings.aim == "free" and budget.outcome.cases > 1.05 * budget.today.cases:
        text = _(
            "This aim takes money from the areas that are far from zero, so local cases rise by {share}. "
            "Set floors for those areas, or aim for the fewest cases."
        )
        texts.append(text.format(share=percent(budget.outcome.cases / budget.today.cases - 1)))
    return [Text(text, "warning") for text in texts]


def other_warnings(budget: Budget) -> list[Text]:
    options, texts = budget.options, []
    if options.kept:
        text = ngettext(
            "This area cannot be fitted, so it keeps today's programme, which is paid for: {areas}.",
            "These areas cannot be fitted, so they keep today's programme, which is paid for: {areas}.",
            len(options.kept),
        )
        texts.append(text.format(areas=some_names(kept.area.name for kept in options.kept)))
    if unpeopled := [
        kept.area.name for kept in options.kept if not kept.area.population and None in kept.costs.values()
    ]:
        text = _("The population is not known for {areas}, so what is paid for each person is missing from the cost.")
        texts.append(text.format(areas=some_names(unpeopled)))
    if unpriced := dict.fromkeys(n for area in budget.areas for n, cost in area.costs.items() if cost is None):
        text = _("What has no price stays as today, and is missing from the cost: {names}.")
        texts.append(text.format(names=listed(interventions(budget)[name].label for name in unpriced)))
    if relapsing := [area.name for area in options.areas.fitted if area.only_relapses]:
        text = _(
            "The fit finds no transmission in {areas}, so it cannot say what vector control is worth there. "
            "Today's vector control is kept, unless you set other limits."
        )
        texts.append(text.format(areas=some_names(relapsing)))
    texts += out_of_step_text(options.areas)
    if options.unmatched_abroad:
        text = _("No recent imports come from {sources}, so the work there is left out.")
        texts.append(text.format(sources=some_names(options.unmatched_abroad)))
    return [Text(text, "warning") for text in texts]


def rise_note(budget: Budget) -> list[Text]:
    """Where today's programme is expected to do much worse than of late, the key figures need this beside them."""
    recent = budget.options.areas.recent_caught.sum() * budget.settings.years
    return [Text(_about_the_mean(budget), "note")] if budget.today.cases > _FAR_ABOVE * recent else []


def _about_the_mean(budget: Budget) -> str:
    today, years = budget.options.group.today, budget.settings.years
    return _(
        "Cases are the mean of all simulations, so that outbreaks count. With today's programme the mean is {mean} "
        "a year, and the middle simulation has {likely}. Nobody is assumed to respond to a rise."
    ).format(mean=cases(today.cases / years), likely=cases(today.likely_cases / years))


def method_notes(budget: Budget) -> list[Text]:
    group = budget.options.group
    texts = [
        _about_the_mean(budget),
        _(
            "Coverage is spread evenly over each area's population at risk. If malaria is in only part of an area, "
            "give that part's population: targeted work costs less than is shown here."
        ),
        *links_text(budget.options.areas),
        "" if budget.shortfall else _how_solved(budget),
    ]
    if any(not member.today.vector for member in group.members):
        texts.append(_("Where the main vector is not given, spraying and nets act as on An. arabiensis in Africa."))
    if any(member.today.indoor_biting is not None for member in group.members):
        texts.append(
            _(
                "Where the share of bites indoors is given, the effects of spraying and nets count as certain. "
                "So the result is less sure than it looks."
            )
        )
    return [Text(text, "note") for text in texts if text]


def _how_solved(budget: Budget) -> str:
    if not budget.options.group.problem.linked:
        return _("No other mix of the packages that were compared does better with this amount.")
    if budget.outcome.free is None:
        text = _("The areas are linked, so the plan was found step by step. The best plan is at most {gap} better.")
        return text.format(gap=percent(math.ceil(100 * budget.gap / max(budget.outcome.cases, 1e-9)) / 100))
    text = _(
        "The areas are linked, so the plan was found step by step. "
        "The best plan raises the number of free areas by at most {gap}."
    )
    return text.format(gap=decimal(budget.gap, 2))
