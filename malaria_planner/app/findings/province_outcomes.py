"""What a scenario does to the province as a whole, and to each of its areas."""

from collections.abc import Sequence

from malaria_planner.app.findings.area_links import out_of_step_text
from malaria_planner.app.findings.interventions import money
from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.tasks.province_scenarios import ProvinceComparison, ProvinceRun
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import Band, cases, percent, span
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Cell, Chart, Column, Format, KeyFigure, KeyFigures, Series, Table, Text
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.planning.scenario import Scenario

_NOTICEABLE = 0.005  # a change, as a share


def _near_years(comparison: ProvinceComparison) -> str:
    first, last = comparison.years[0], comparison.years[comparison.near_years - 1]
    return str(first) if first == last else _("{first} to {last}").format(first=first, last=last)


def change_words(share: float) -> str:
    if abs(share) < _NOTICEABLE:
        return _("No change")
    return (_("{share} fewer") if share < 0 else _("{share} more")).format(share=percent(abs(share)))


def change_range(change: Band) -> str:
    if change.high <= 0:
        return _("range: {low} to {high} fewer").format(low=percent(abs(change.high)), high=percent(abs(change.low)))
    if change.low >= 0:
        return _("range: {low} to {high} more").format(low=percent(change.low), high=percent(change.high))
    return _("range: {fewer} fewer to {more} more").format(fewer=percent(-change.low), more=percent(change.high))


def province_figures(comparison: ProvinceComparison, run: ProvinceRun, prices: Prices) -> KeyFigures:
    total = Band.of(comparison.near_total(run))
    label = _("Local cases in the province, {years}").format(years=_near_years(comparison))
    count = KeyFigure(cases(total.median), label, _("range: {span}").format(span=span(total)))
    whole_cost = Band.of(run.cost[: comparison.near_years].mean(axis=0)).median
    if run is comparison.usual:
        return KeyFigures((count, KeyFigure(money(whole_cost, prices), _("Cost a year"))))
    change, extra = comparison.change(run), comparison.extra_cost(run).median
    in_all = _("{amount} in all, for what has a price").format(amount=money(whole_cost, prices))
    return KeyFigures(
        (
            KeyFigure(change_words(change.median), _("Against today's programme"), change_range(change)),
            count,
            KeyFigure(money(abs(extra), prices), _("Extra cost a year") if extra >= 0 else _("Saving a year"), in_all),
        )
    )


def province_sentence(comparison: ProvinceComparison, run: ProvinceRun) -> Text:
    names = [area.name for area in comparison.areas.fitted]
    if run is comparison.usual:
        return Text(_("This is the whole province under today's programme. Select a scenario to compare."), "finding")
    direct = [name for name in names if run.scenario.actions_in(name)]
    text = ngettext("“{name}” acts in {count} area.", "“{name}” acts in {count} areas.", len(direct))
    sentences = [text.format(name=run.scenario.name, count=len(direct))]
    usual = [comparison.near_total(comparison.usual, at) for at in range(len(names))]
    moved = {name: Band.of(comparison.near_total(run, at) - usual[at]).median for at, name in enumerate(names)}
    if abs(moved[most := max(names, key=lambda name: abs(moved[name]))]) >= 0.5:
        text = _("Local cases fall most in {area}, by {cases}.")
        text = text if moved[most] < 0 else _("Local cases rise most in {area}, by {cases}.")
        sentences.append(text.format(area=most, cases=cases(abs(moved[most]))))
    if others := sum(name not in direct and abs(change) >= 0.5 for name, change in moved.items()):
        text = ngettext(
            "{count} other area changes too, through its imports.",
            "{count} other areas change too, through their imports.",
            others,
        )
        sentences.append(text.format(count=others))
    return Text(" ".join(sentences), "finding")


def province_chart(comparison: ProvinceComparison, listed: Sequence[Scenario]) -> Chart:
    """A scenario's colour is that of its place among those `listed`."""
    years, runs = tuple(comparison.years), (comparison.usual, *comparison.runs)
    series = []
    for at, run in enumerate(runs):
        median, low, high = zip(*((b.median, b.low, b.high) for b in run.bands["local"]), strict=True)
        place = listed.index(run.scenario) if run.scenario in listed else at - 1
        style, has_band = palette.alternative(place) if at else palette.BASELINE, run is runs[min(len(runs) - 1, 1)]
        series.append(Series(run.scenario.name, years, median, style, low=low * has_band, high=high * has_band))
    top = 2 * max(max(each.y) for each in series)
    axis = Axis(
        _("Local cases a year"), from_zero=True, top=top if 0 < top < max(max(s.high or [0]) for s in series) else None
    )
    return Chart(_("Local cases in the whole province"), Axis(_("Year"), "years"), axis, tuple(series))


def province_years_table(comparison: ProvinceComparison, run: ProvinceRun) -> Table:
    has_deaths = "deaths" in comparison.areas.fitted[0].ensemble.model.tallies
    headings = (_("Local cases"), _("Imported from outside"), *[_("Deaths")] * has_deaths)
    return Table(
        _("The province under “{name}”").format(name=run.scenario.name),
        (Column(_("Year"), Format.YEAR), *(Column(heading, Format.CASES) for heading in headings)),
        tuple(zip(comparison.years, *list(run.bands.values())[: len(headings)], strict=True)),
        _("Medians, with the range that holds 90% of the simulations."),
    )


def areas_outcome_table(comparison: ProvinceComparison, run: ProvinceRun) -> Table:
    def row(at: int, name: str) -> tuple[Cell, ...]:
        own, usual = (Band.of(comparison.near_total(each, at)) for each in (run, comparison.usual))
        applies = _("Yes") if run.scenario.actions_in(name) else _("No")
        return (
            (name, own)
            if run is comparison.usual
            else (name, own, usual.median, change_words(comparison.change(run, at).median), applies)
        )

    fitted = comparison.areas.fitted
    order = sorted(range(len(fitted)), key=lambda at: -Band.of(comparison.near_total(comparison.usual, at)).median)
    columns = (
        Column(_("Area")),
        Column(_("Local cases, {years}").format(years=_near_years(comparison)), Format.CASES),
        Column(_("With today's programme"), Format.CASES),
        Column(_("Change")),
        Column(_("Scenario applies")),
    )
    rows = tuple(row(at, fitted[at].name) for at in order)
    return Table(_("Area by area"), columns[: len(rows[0])], rows)


def left_out_warning(comparison: ProvinceComparison) -> list[Text]:
    areas, texts = comparison.areas, []
    if areas.unfitted:
        text = ngettext(
            "This area cannot be fitted, so its cases and costs are not in the totals: {areas}.",
            "These areas cannot be fitted, so their cases and costs are not in the totals: {areas}.",
            len(areas.unfitted),
        )
        texts.append(text.format(areas=some_names(area.name for area in areas.unfitted)))
    return [Text(text, "warning") for text in (*texts, *out_of_step_text(areas))]
