"""Where the imported cases were caught: key figures, the main sources and their trend, and the flows on the map."""

from malaria_planner.app.findings.maps import MapValue, map_or_bars, some_names
from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.app.tasks.moves import WHOLE_PROVINCE
from malaria_planner.app.tasks.origins import Exchange, Origins, SourceOfImports
from malaria_planner.app.tasks.province_as_one import ProvinceAsOne
from malaria_planner.base.language import _, ngettext, pgettext
from malaria_planner.base.numbers import decimal, percent, whole, with_span
from malaria_planner.io import palette
from malaria_planner.io.document import (
    AreaMap,
    Axis,
    Chart,
    Column,
    Format,
    KeyFigure,
    KeyFigures,
    MapClass,
    MapFlow,
    RankChart,
    Series,
    Table,
    Text,
)

_MOST_BARS, _MOST_LINES, _MOST_ARROWS, _MOST_ROWS = 10, 5, 12, 30
_INSIDE, _OUTSIDE = (
    MapClass(_("In the province"), palette.category(1)),
    MapClass(pgettext("the province", "Outside"), palette.category(0)),
)
_BALANCES = (
    MapClass(_("Sends more than it receives"), palette.category(1)),
    MapClass(_("Receives more"), palette.category(0)),
    MapClass(_("Even, or no moves"), palette.NONE_SHADE),
)
_IMPORTED = _("Imported cases")


def years_named(origins: Origins) -> str:
    first, last = origins.chosen[0].period, origins.chosen[-1].period
    return first if first == last else _("{first} to {last}").format(first=first, last=last)


def _share(origins: Origins, cases: float) -> float:
    return cases / origins.imported if origins.imported else 0.0


def origin_figures(origins: Origins) -> KeyFigures:
    def part(cases: float, label: str) -> KeyFigure:
        return KeyFigure(whole(cases), label, _("{share} of imports").format(share=percent(_share(origins, cases))))

    within = [part(origins.within, _("Caught in the province"))] if origins.area_count > 1 else []
    return KeyFigures(
        (
            KeyFigure(whole(origins.imported), _("Reported as imported"), origins.area or years_named(origins)),
            *within,
            part(origins.outside, _("Caught outside the province") if within else _("Origin stated")),
            part(origins.unknown, _("Origin not stated")),
        )
    )


def origin_sentence(origins: Origins) -> Text:
    if not origins.sources:
        return Text(_("No imported case of {years} has a stated origin.").format(years=years_named(origins)), "finding")
    main = origins.sources[0]
    text = _("The main source in {years} was {source}, with {share} of the cases reported as imported.")
    sentences = [text.format(years=years_named(origins), source=main.name, share=percent(_share(origins, main.cases)))]
    outside = next((source for source in origins.sources if not source.inside), main)
    if outside is not main:
        text = _("The main source outside the province was {source}, with {share}.")
        sentences.append(text.format(source=outside.name, share=percent(_share(origins, outside.cases))))
    senders = [each.area for each in origins.exchanges if each.sent > each.received]
    if senders and not origins.area:
        text = ngettext(
            "{areas} sends the other areas more cases than it receives.",
            "{areas} send the other areas more cases than they receive.",
            len(senders),
        )
        sentences.append(text.format(areas=some_names(senders, 3)))
    return Text(" ".join(sentences), "finding")


def origin_warnings(origins: Origins) -> list[Text]:
    if not origins.above_reported:
        return []
    text = _("In {areas}, more cases have an origin than were reported as imported. The difference is {excess} in all.")
    text = text.format(areas=some_names(origins.above_reported, 3), excess=whole(sum(origins.above_reported.values())))
    return [Text(text, "warning")]


def sources_chart(origins: Origins) -> RankChart:
    shown = origins.sources[:_MOST_BARS]
    kinds = [_INSIDE if source.inside else _OUTSIDE for source in shown]
    return RankChart(
        _("The main sources, {years}").format(years=years_named(origins)),
        Axis(_IMPORTED),
        tuple(source.name for source in shown),
        tuple(source.cases for source in shown),
        _("The origin is not stated for {share} of the imports.").format(
            share=percent(_share(origins, origins.unknown))
        )
        if origins.unknown
        else "",
        shades=tuple(kind.shade for kind in kinds),
        written=tuple(whole(source.cases) for source in shown),
        legend=tuple(dict.fromkeys(kinds)) if origins.area_count > 1 else (),
    )


def trend_chart(origins: Origins) -> list[Chart]:
    """A year in progress would look like a fall."""
    years = tuple(year.year for year in origins.all_years if year.is_whole)
    lines = tuple(
        Series(source.name, years, tuple(source.by_year[y] for y in years), palette.alternative(at), "line and points")
        for at, source in enumerate(origins.sources[:_MOST_LINES])
    )
    axes = Axis(_("Year"), "years"), Axis(_IMPORTED, from_zero=True)
    return [Chart(_("The main sources over the years"), *axes, lines)] if lines and len(years) > 1 else []


def flows_map(origins: Origins, atlas: Atlas) -> AreaMap | None:
    def reading(each: Exchange) -> MapValue:
        group = 0 if each.sent > each.received else 1 if each.sent < each.received else 2
        text = _("Sent {sent}, received {received}").format(sent=whole(each.sent), received=whole(each.received))
        return MapValue(each.area, group, max(each.sent, each.received), text)

    if not origins.flows or not any(each.area in atlas.outlines for each in origins.exchanges):
        return None
    arrows = [MapFlow(flow.source, flow.target, flow.cases) for flow in origins.flows[:_MOST_ARROWS]]
    note = ngettext(
        "Arrows show the main flows, from where cases were caught. The widest is {count} case.",
        "Arrows show the main flows, from where cases were caught. The widest is {count} cases.",
        round(arrows[0].amount),
    )
    title = _("Cases that moved between areas")
    readings = list(map(reading, origins.exchanges))
    note = note.format(count=whole(arrows[0].amount))
    picture = map_or_bars(atlas, title, _BALANCES, readings, Axis(title), arrows, note)
    return picture if isinstance(picture, AreaMap) else None


def sources_table(origins: Origins) -> list[Table]:
    years = [year.year for year in origins.all_years]
    before = origins.chosen[0].year - 1 if len(origins.chosen) == 1 and origins.chosen[0].year - 1 in years else None
    several = origins.area_count > 1
    by_area = several and len({source.main_receiver for source in origins.sources} - {origins.area, WHOLE_PROVINCE}) > 0

    def row(source: SourceOfImports) -> tuple[str | float, ...]:
        return (
            source.name,
            *([(_INSIDE if source.inside else _OUTSIDE).label] if several else []),
            source.cases,
            _share(origins, source.cases),
            *([] if before is None else [source.by_year[before]]),
            *([source.main_receiver] if by_area else []),
        )

    columns = (
        Column(pgettext("where imports come from", "Source")),
        *([Column(_("Where"))] if several else []),
        Column(_("Cases"), Format.COUNT),
        Column(_("Share of imports"), Format.PERCENT),
        *([] if before is None else [Column(_("The year before"), Format.COUNT)]),
        *([Column(_("Most were reported in"))] if by_area else []),
    )
    rest, note = origins.sources[_MOST_ROWS:], ""
    if rest:
        note = _("Smaller sources are not listed. Together they have {share} of the imports.")
        note = note.format(share=percent(_share(origins, sum(source.cases for source in rest))))
    rows = tuple(map(row, origins.sources[:_MOST_ROWS]))
    return [Table(_("Sources of the imported cases"), columns, rows, note)] if rows else []


def exchanges_table(origins: Origins) -> list[Table]:
    rows = tuple(
        (each.area, each.sent, each.received, each.sent - each.received)
        for each in origins.exchanges
        if each.sent or each.received
    )
    counts = (_("Sent to other areas"), _("Received from them"), _("Sent minus received"))
    columns = (Column(_("Area")), *(Column(heading, Format.COUNT) for heading in counts))
    return [Table(_("Who sends and who receives"), columns, rows)] if rows and not origins.area else []


def as_one_text(province: ProvinceAsOne) -> Text:
    text = _(
        "A case that moved between two areas is local to the province. In {year} that raises its local cases from "
        "{summed_local} to {local}, and lowers its imports from {summed_imported} to {imported}."
    ).format(
        year=province.period,
        local=whole(province.local),
        imported=whole(province.imported),
        summed_local=whole(province.local - province.moved),
        summed_imported=whole(province.imported + province.moved),
    )
    if province.rc and province.rc_of_sums:
        rc = _("The province's Rc is {rc}. If those cases counted as imported, it would be {other}.")
        text += " " + rc.format(rc=with_span(province.rc, decimal), other=decimal(province.rc_of_sums.median))
    return Text(text)
