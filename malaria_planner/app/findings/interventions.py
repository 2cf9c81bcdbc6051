"""Writes interventions and today's programme: what changes, what it rests on, and what was not given."""

from collections.abc import Iterable, Mapping, Sequence

from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.base import numbers
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Cell, Column, Format, Table, Text
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.effects import OwnEffects, ratios, with_own_range
from malaria_planner.models.interventions.feeding_cycle import VECTORS
from malaria_planner.models.interventions.intervention import Effect, Intervention, Price, Strength
from malaria_planner.models.interventions.programme import LEAST_INDOOR_BITING, UNKNOWN_SPRAYING, Programme
from malaria_planner.models.interventions.standard import NETS, SPRAYING
from malaria_planner.models.planning.actions import AppliedLever

STRENGTHS: dict[Strength, str] = {
    "strong": _("Strong evidence: many trials"),
    "moderate": _("Moderate evidence: a few trials"),
    "weak": _("Weak evidence: no trial of its effect"),
    "assumed": _("Assumed, not measured"),
}
FACTS = {
    "vector": _("Main vector"),
    "indoor_biting": _("Bites indoors"),
    "few_breeding_sites": _("Few, fixed breeding sites"),
    "travellers": _("Travellers entering a year"),
}
_MILLION = 1e6
_TARGETED = 0.5  # a coverage of spraying below this is likely to be aimed at hot spots


def money(amount: float, prices: Prices) -> str:
    if abs(amount) >= _MILLION:
        amount /= _MILLION
        form = 1 if round(abs(amount), 2) == 1 else 2
        text = ngettext("{currency} {amount} million", "{currency} {amount} million", form)
    else:
        text = _("{currency} {amount}")
    return text.format(currency=prices.currency, amount=numbers.significant(amount)).strip()


def change_text(start: PlanStart, applied: AppliedLever) -> str:
    """A label such as "spraying from 40% to 85%", for a cell, brackets or a list. Empty for what is no intervention."""
    if (each := start.intervention(applied)) is None:
        return ""
    today, wanted = start.situation.today, applied.main_setting
    before = today.central(each)
    is_unknown = each.name == SPRAYING.name and not today.knows_spraying
    if is_unknown and not applied.action.never_less:
        return _("spraying from today's level to {after}").format(after=numbers.percent(wanted))
    if is_unknown or not before:
        return level_text(each, wanted)
    after = max(wanted, before) if applied.action.never_less else wanted
    return each.change.format(before=numbers.percent(before), after=numbers.percent(after))


def level_text(each: Intervention, coverage: float) -> str:
    return each.level.format(after=numbers.percent(coverage))


def changes_text(start: PlanStart, levers: Iterable[AppliedLever]) -> str:
    return listed(filter(None, (change_text(start, applied) for applied in levers)))


def effect_text(start: PlanStart, applied: AppliedLever) -> str:
    """What this intervention alone, in full, does here."""
    situation, each = start.situation, start.intervention(applied)
    if each and not situation.today.allows(each):
        return _("No effect: this area is not marked as having few, fixed breeding sites.")
    if each and (each.arrivals or each.passed_on):
        text = _("Imports that can infect others × {ratio}")
        ratio = ratios(situation.effects, situation.today, situation.package([applied])).imports
    else:
        text, ratio = _("Rc × {ratio}"), situation.transmission_ratio([applied])
    return (
        text.format(ratio=numbers.with_span(Band.of(ratio), numbers.decimal)) if (ratio != 1).any() else _("As today")
    )


def evidence_text(each: Intervention) -> str:
    source = _("Source: {source}.").format(source=each.source) if each.source else ""
    return f"{STRENGTHS[each.evidence]}. {source}".strip()


def effect_label(effect: Effect, own: OwnEffects) -> str:
    if effect.name in own:
        return _("{label} (your own)").format(label=effect.label)
    if effect.estimate is not None:
        return _("{label} ({estimate}; 95% range)").format(
            label=effect.label, estimate=numbers.decimal(effect.estimate)
        )
    return _("{label} (assumed)").format(label=effect.label) if effect.assumed else effect.label


def price_source(name: str, price: Price, prices: Prices) -> str:
    if name in prices.own:
        return _("Your own price")
    if price.amount is None:
        return _("No published price: give your own")
    return _("Assumed. {source}").format(source=price.source) if price.assumed else price.source


def spraying_request(start: PlanStart) -> tuple[Text, ...]:
    """Asks for today's coverage, where results about spraying rest on a guess at it."""
    if start.programme.knows_spraying or SPRAYING.name not in start.situation.effects.interventions:
        return ()
    text = _("Today's spraying is not given, so {low} to {high} of people is assumed. Please enter the real figure.")
    low, high = map(numbers.percent, UNKNOWN_SPRAYING)
    return (Text(text.format(low=low, high=high), "warning"),)


def treatment_request(start: PlanStart, levers: Iterable[AppliedLever]) -> tuple[Text, ...]:
    """The same, where a change starts from a coverage that the model only assumes."""
    held = (each.in_model for each in map(start.intervention, levers) if each and each.in_model)
    if not start.area or all(start.baseline.origins[name] == "user" for name in held):
        return ()
    text = _("Today's treatment is our assumption, and the gain rests on it. Enter yours on the Calibrate page.")
    return (Text(text, "warning"),)


def programme_note(start: PlanStart) -> Text:
    """What else was not given, and what stands in for it."""
    blank = _("A coverage that is not given counts as none, except for spraying.")
    return Text(" ".join([blank, *vector_guesses(start), *targeting_note(start)]), "note")


def targeting_note(start: PlanStart) -> list[str]:
    """A small campaign is nearly always aimed at the worst places, which the model cannot show."""
    text = _(
        "Spraying is taken as spread evenly. If it goes to the worst places today, stopping is more dangerous than "
        "shown, and adding to it gains less."
    )
    return [text] if 0 < start.programme.coverage.get(SPRAYING.name, 0) < _TARGETED else []


def vector_guesses(start: PlanStart) -> list[str]:
    today, vector, sentences = start.programme, start.programme.main_vector, []
    if not today.vector:
        sentences.append(_("The main vector is assumed to be {name}.").format(name=vector.label))
    if today.indoor_biting is None:
        text = _("The share of bites indoors is assumed to be {low} to {high}.")
        sentences.append(text.format(low=numbers.percent(LEAST_INDOOR_BITING), high=numbers.percent(vector.indoors)))
    return sentences


def programmes_table(programmes: Mapping[str, Programme], interventions: Iterable[Intervention]) -> Table:
    """A row for each area, and a column for whatever any of them gives."""
    given = [each for each in interventions if any(each.name in own.coverage for own in programmes.values())]
    facts = [fact for fact in FACTS if any(_fact(own, fact) is not None for own in programmes.values())]
    formats = {"indoor_biting": Format.PERCENT, "travellers": Format.COUNT}
    return Table(
        _("Today's programme"),
        (
            Column(_("Area")),
            *(Column(each.coverage_label, Format.PERCENT) for each in given),
            *(Column(FACTS[fact], formats.get(fact, Format.TEXT)) for fact in facts),
        ),
        tuple(
            (area, *(own.coverage.get(each.name) for each in given), *(_fact(own, fact) for fact in facts))
            for area, own in programmes.items()
        ),
    )


def _fact(programme: Programme, fact: str) -> Cell:
    value: Cell = getattr(programme, fact)
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return (VECTORS[value].label if value else None) if isinstance(value, str) else value


def evidence_table(interventions: Sequence[Intervention], own: OwnEffects) -> Table:
    def effects(each: Intervention) -> str:
        return " ".join([each.does, *(_effect_sentence(effect, own) for effect in each.effects)])

    return Table(
        _("What each intervention rests on"),
        tuple(map(Column, (_("Intervention"), _("Effect"), _("Evidence"), _("Source")))),
        tuple((each.label, effects(each), STRENGTHS[each.evidence], each.source or None) for each in interventions),
        _("Each simulation draws its own value from every range, and all scenarios share those draws."),
    )


def _effect_sentence(effect: Effect, own: OwnEffects) -> str:
    drawn = with_own_range(effect, own)
    write = numbers.percent if effect.shown_as.unit == "%" else numbers.decimal
    text = _("{label}: {low}.") if drawn.low == drawn.high else _("{label}: {low} to {high}.")
    return text.format(label=effect_label(effect, own), low=write(drawn.low), high=write(drawn.high))


def rests_on_spraying(start: PlanStart, levers: Iterable[AppliedLever]) -> bool:
    """Whether their effect depends on today's spraying."""
    used = filter(None, map(start.intervention, levers))
    own = (SPRAYING.name, NETS.name)
    return any(each.name in own or "sprayed" in each.transmission or not each.control for each in used)
