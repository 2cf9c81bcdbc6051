"""The interventions that serve every malaria model. Trial figures were read in the papers' abstracts."""

from malaria_planner.base.language import _
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.feeding_cycle import NET_YEARS
from malaria_planner.models.interventions.intervention import Effect, Intervention, Price
from malaria_planner.models.levers import SOURCE_REDUCTION
from malaria_planner.models.units import TIMES

_FEEDING_CYCLE = "malariasimulation (mrc-ide); Griffin et al. 2010; Sherrard-Smith et al. 2018, 2022"
_NAMIBIA = "Ntuku et al. 2022 (doi 10.1136/bmjopen-2021-049050)"
_A_PERSON, _A_CASE = _("a person covered, a year"), _("a case followed up")
PEOPLE_A_NET = 1.8
_REACTIVE_TESTING_PRICE = 1553

# A trial gives a ratio q of cases. Where imports are steady and Rc is R, cases go with R / (1 - R), so Rc is
# multiplied by q / (1 - R + q R).
_TRIAL_RC = Effect("trial_rc", _("Rc where the trials were held"), 0.3, 0.8, assumed=True, shown_as=TIMES)
_RATIO_LIMITS = (0.01, 2.0)


def _prevented(ratio: str) -> str:
    return f"(1 - {ratio} / (1 - trial_rc + {ratio} * trial_rc))"


SPRAYING = Intervention(
    "spraying",
    _("Indoor spraying"),
    _("People in sprayed homes"),
    # Translators: this and the like are labels, which stand in brackets, in a list, or after a colon.
    _("spraying from {before} to {after}"),
    _("spraying for {after} of people"),
    _("Homes are sprayed once a year. A long-lasting insecticide kills and repels mosquitoes that bite indoors."),
    "strong",
    _FEEDING_CYCLE,
    Price(5.73, "person", _A_PERSON, _("From the planning tool MINT. PMI reported US$ 7.44 in 2020")),
    vector_control=True,
)
NETS = Intervention(
    "nets",
    _("Bed nets"),
    _("People under nets"),
    _("nets from {before} to {after}"),
    _("nets for {after} of people"),
    _("Pyrethroid nets are given out every third year. They block, repel and kill mosquitoes that bite in bed."),
    "strong",
    _FEEDING_CYCLE,
    Price(
        (2.02 + 1.50) / PEOPLE_A_NET / NET_YEARS,
        "person",
        _A_PERSON,
        _("US$ 3.52 for a net delivered, which serves 1.8 people for three years (the tools treasure and MINT)"),
    ),
    suggested=0.6,
    most=0.8,
    vector_control=True,
)
REACTIVE_SPRAYING = Intervention(
    "reactive-spraying",
    _("Reactive spraying"),
    _("Cases followed up with spraying"),
    _("reactive spraying from {before} to {after} of cases"),
    _("reactive spraying for {after} of cases"),
    _("Homes near a case are sprayed. This acts only on homes that the yearly campaign missed."),
    "moderate",
    "Gimnig et al. 2023 (PMC10993783)",
    Price(
        1400,
        "case",
        _A_CASE,
        _("The cost of drugs with spraying, less that of drugs alone: {source}").format(source=_NAMIBIA),
        True,
    ),
    (
        Effect("spraying_ratio", _("Cases with it, against none"), 0.38, 1.11, 0.65, False, TIMES, _RATIO_LIMITS),
        _TRIAL_RC,
    ),
    transmission=f"1 - coverage * (1 - sprayed) * {_prevented('spraying_ratio')}",
    vector_control=True,
)
REACTIVE_DRUGS = Intervention(
    "reactive-drugs",
    _("Reactive drugs"),
    _("Cases followed up with drugs"),
    _("reactive drugs from {before} to {after} of cases"),
    _("reactive drugs for {after} of cases"),
    _("Everyone near a case is treated, with no test. One study in Namibia found a much larger effect, of 0.54."),
    "moderate",
    "Steinhardt et al. 2023 (doi 10.4269/ajtmh.22-0720)",
    Price(1.1 * _REACTIVE_TESTING_PRICE, "case", _A_CASE, _NAMIBIA),
    (
        Effect("drugs_ratio", _("Cases with it, against none"), 0.82, 1.05, 0.93, False, TIMES, _RATIO_LIMITS),
        _TRIAL_RC,
    ),
    transmission=f"1 - coverage * {_prevented('drugs_ratio')}",
)
REACTIVE_TESTING = Intervention(
    "reactive-testing",
    _("Reactive testing"),
    _("Cases followed up with testing"),
    _("reactive testing from {before} to {after} of cases"),
    _("reactive testing for {after} of cases"),
    _("People near a case are tested, and treated if infected. No trial has compared this with doing nothing."),
    "weak",
    "Newby et al. 2023 (PMC10476355)",
    Price(_REACTIVE_TESTING_PRICE, "case", _A_CASE, _NAMIBIA),
    (
        Effect("extra_found", _("Extra infections found"), 0.11, 0.53, limits=(0.0, 10.0)),
        Effect("time_saved", _("Infectious time that they lose"), 0.5, 0.5, assumed=True),
    ),
    transmission="1 - coverage * extra_found / (1 + extra_found) * time_saved",
)
LARVICIDING = Intervention(
    "larviciding",
    _("Larviciding"),
    _("People whose breeding sites are treated"),
    _("larviciding from {before} to {after}"),
    _("larviciding for {after} of people"),
    _("Fewer mosquitoes emerge. It works only where breeding sites are few, fixed and easy to find."),
    "assumed",
    "",
    Price(
        (0.94 + 2.50) / 2,
        "person",
        _A_PERSON,
        _("The middle of 0.94 to 2.50, in Worrall and Fillinger 2011 (doi 10.1186/1475-2875-10-338)"),
    ),
    (Effect("emergence_prevented", _("Emergence prevented"), 0.2, 0.6, assumed=True),),
    transmission="1 - coverage * emergence_prevented",
    suggested=0.5,
    most=0.8,
    vector_control=True,
    needs_few_breeding_sites=True,
)
SCREENING = Intervention(
    "screening",
    _("Screening travellers"),
    _("Travellers screened"),
    _("screening from {before} to {after} of travellers"),
    _("screening {after} of travellers"),
    _("Those found infect nobody, and still count as imported cases. The range around the measured 34% is assumed."),
    "weak",
    _("Rapid tests around cases in Zanzibar (data of SwissTPH/ZanzibarI3)"),
    Price(
        4.79,
        "traveller",
        _("a traveller tested"),
        _("From the costing tool treasure (mrc-ide), for proactive detection"),
    ),
    (Effect("detected", _("Infections that the test finds"), 0.24, 0.44, assumed=True),),
    passed_on="1 - coverage * detected",
    suggested=0.8,
    most=0.9,
)
SOURCE = Intervention(
    SOURCE_REDUCTION,
    _("Work at the source of imports"),
    _("Imports prevented at the source"),
    _("imports prevented at the source from {before} to {after}"),
    _("preventing {after} of imports at the source"),
    _("Fewer travellers are infected before they arrive. The share is your own figure, and counts as certain."),
    "assumed",
    "",
    Price(None, "percent", _("1% of imports prevented, a year")),
    arrivals="1 - coverage",
    suggested=0.5,
    most=0.9,
    elsewhere=True,
)
SPRAY_RESISTANCE = Intervention(
    "resistance",
    _("Resistance to the spray"),
    _("Effect of spraying that is lost"),
    _("the effect of spraying lost to resistance from {before} to {after}"),
    _("{after} of the effect of spraying lost to resistance"),
    _("Spraying goes on and costs the same, but acts as if this share of the homes had been missed."),
    "assumed",
    "",
    suggested=0.5,
    control=False,
)
NET_RESISTANCE = Intervention(
    "net-resistance",
    _("Resistance to the nets"),
    _("Effect of nets that is lost"),
    _("the effect of nets lost to resistance from {before} to {after}"),
    _("{after} of the effect of nets lost to resistance"),
    _("Nets cost the same, but act as if this share of them were not used."),
    "assumed",
    "",
    suggested=0.5,
    control=False,
)

FOLLOW_UP = (REACTIVE_SPRAYING, REACTIVE_DRUGS, REACTIVE_TESTING)
STANDARD = {
    each.name: each
    for each in (SPRAYING, NETS, *FOLLOW_UP, LARVICIDING, SCREENING, SOURCE, SPRAY_RESISTANCE, NET_RESISTANCE)
}

TREATMENT = "treatment"  # names the cost of ordinary care, which every programme pays
TREATMENT_PRICE = Price(4.32 + 5.84, "case", _("a case diagnosed and treated"), "White et al. 2011 (PMC3229472)")


def interventions_of(model: Model) -> dict[str, Intervention]:
    """The standard ones suit a malaria model that counts people. Those on imports need a model with imports."""
    suited = STANDARD.values() if model.disease.is_malaria and model.fitting else ()
    has_imports = any(lever.key == SOURCE_REDUCTION for lever in model.levers)
    usable = (each for each in suited if has_imports or not (each.arrivals or each.passed_on))
    return {each.name: each for each in (*usable, *model.interventions)}
