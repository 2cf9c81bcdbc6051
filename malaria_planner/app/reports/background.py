"""What a reader needs in order to judge the findings: their limits, the method, and where the figures came from."""

from malaria_planner.app.findings.model_structure import flow_diagram
from malaria_planner.app.project import Project
from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.reports.province_overview import area_fits, gap_blocks
from malaria_planner.base.language import _
from malaria_planner.base.numbers import percent
from malaria_planner.base.progress import Progress
from malaria_planner.base.version import VERSION
from malaria_planner.io.document import Block, Column, Table, Text
from malaria_planner.models import catalogue
from malaria_planner.models.declaration import Model

_FITS: dict[Method, str] = {
    "steady": _(
        "The average-year fit is the published method. It scales each year's cases to the latest population, takes "
        "their mean, and finds the rates at which the model gives that year over and over. "
        "Its ranges come from refitting many average years that the data could as well have given."
    ),
    "yearly": _(
        "The year-by-year fit runs the model through each year's reported imports, and lets transmission drift from "
        "one year to the next. Of many possible paths, it keeps those that match the reported local cases (a "
        "particle filter), allowing for counts that scatter more than chance alone would make them."
    ),
}


def preset_blocks(project: Project) -> tuple[Block, ...]:
    preset = catalogue.find_preset(project.preset_in_use)[1]
    opening = _("This report rests on a ready set of values, “{label}”. {description}")
    return (
        Text(opening.format(label=preset.label, description=preset.description)),
        Text(_("No case returns were used, so there are no indicators by year, no fit and no record on past years.")),
    )


def limit_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    if baseline_of(project, progress).calibration is None:
        basis = _(
            "The values were not fitted to any case returns here, and are taken as certain. The results show how the "
            "model behaves, and are not a forecast for any place today."
        )
    else:
        basis = _fit_limit(project)
    projections = _(
        "Scenarios show what follows if their settings are achieved in full. They do not foresee "
        "resistance to drugs or insecticides, extreme weather, or a change in how people travel. The difference "
        "between two scenarios is more reliable than either one's own figures, and the early years more than the late."
    )
    if not project.model.disease.is_malaria:
        projections = _(
            "Scenarios show what follows if their settings are achieved in full. The difference "
            "between two scenarios is more reliable than either one's own figures."
        )
    return tuple(map(Text, (basis, _model_limit(project.model), projections, *_certification(project.model))))


def areas_limit_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    counts = _(
        "The counts are as reported. Areas may differ in how well they find and classify cases, and a rise can come "
        "from more testing. A change from last year is called clear when it is a fifth or more, and too "
        "large to be chance."
    )
    apart = _("Each area is fitted alone, with its imports as they were reported.")
    of_fits = (
        (f"{_fit_limit(project)} {apart}", _model_limit(project.model)) if area_fits(project, progress).fitted else ()
    )
    return *map(Text, (counts, *of_fits)), *gap_blocks(project, progress)


def _fit_limit(project: Project) -> str:
    settings = project.calibration
    if min(settings.detected_local, settings.detected_imported) < 1:
        found = _("The fit assumes that {local} of local and {imported} of imported infections are found.").format(
            local=percent(settings.detected_local), imported=percent(settings.detected_imported)
        )
    else:
        found = _("The fit assumes that every infection is found and reported.")
    text = _(
        "The findings are only as good as the case returns. {found} If more local cases than imported ones are "
        "missed, or local cases are classed as imported, transmission is usually higher than shown. The ranges cover "
        "chance and the uncertainty of the fit, but not errors in the model or in the values taken from the literature."
    )
    return text.format(found=found)


def _model_limit(model: Model) -> str:
    text = _(
        "The model treats the whole area as one, with everyone at the same risk. Real transmission gathers in a few "
        "places, where it can go on even when the average for the area is too low to sustain it."
    )
    suited = [_("It suits areas of low transmission.")] if model.low_transmission_only else []
    return " ".join((text, *suited, *model.leaves_out))


def _certification(model: Model) -> tuple[str, ...]:
    text = _(
        "A chance of elimination is a result of the model, not evidence that malaria has gone. Only surveillance can "
        "show that, and WHO's certification is for whole countries."
    )
    return (text,) if model.disease.is_malaria and model.fitting else ()


def method_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    fit = baseline_of(project, progress).calibration
    if fit:
        forward = _(
            "Each scenario runs the fitted model forward many times, with values drawn from the fit. The report gives "
            "the middle result (the median), and the range that holds 90% of the results."
        )
        texts = [_FITS[fit.method], forward]
    elif project.model.fitting:
        texts = [_("Each scenario runs the model forward. Its ranges show only the play of chance in yearly counts.")]
    else:
        texts = [_("Each scenario runs the model forward once, so it has no range.")]
    diagram = flow_diagram(project.model, project.explore.constant_outflow)
    return _model_in_brief(project.model), *map(Text, texts), diagram, _terms(project.model)


def areas_method_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    used = {area.method for area in area_fits(project, progress).fitted}
    if not used:
        return ()
    fits = (Text(text) for method, text in _FITS.items() if method in used)
    return _model_in_brief(project.model), *fits, flow_diagram(project.model), _terms(project.model)


def _model_in_brief(model: Model) -> Text:
    if model.has_relapses:
        text = _("The model, “{title}”, follows infections from mosquito bites, their liver stages and their relapses.")
    elif model.has_mosquitoes:
        text = _("The model, “{title}”, follows infection as it passes between people and mosquitoes.")
    else:
        text = _("The model, “{title}”, follows infection as it passes from person to person.")
    rates = _("Each arrow in the flow diagram is a rate, and the program works out how each class changes over time.")
    return Text(f"{text.format(title=model.title)} {rates}")


def _terms(model: Model) -> Table:
    by_tally = {
        "imported": (_("Imported case"), _("Caught outside the area.")),
        "local": (_("Local case"), _("Caught inside the area.")),
        "relapses": (_("Relapse"), _("A new attack from liver stages, with no new bite. It counts as a local case.")),
        "introduced": (_("Introduced case"), _("A local case caught, through a mosquito, from an imported case.")),
        "indigenous": (_("Indigenous case"), _("A local case caught, through a mosquito, from another local case.")),
    }
    if model.has_relapses:
        meaning = _("A case caught, through a mosquito, from a local case. Also the relapse of a case caught locally.")
        by_tally["indigenous"] = _("Indigenous case"), meaning
    rows = [row for tally, row in by_tally.items() if tally in model.tallies and (model.arrivals or tally == "local")]
    meaning = _("The new local cases that one case causes under today's control. Below 1, chains of cases die out.")
    rows.append((_("Rc"), meaning))
    if model.by_mosquito:
        rows.append((_("R₀"), _("The square root of Rc, which the papers use. It counts each bite as a generation.")))
    if model.fitting:
        rows.append((_("90% range"), _("By the model, the true figure lies inside it nine times in ten.")))
    return Table(_("Terms used in this report"), (Column(_("Term")), Column(_("Meaning"))), tuple(rows))


def about_blocks(project: Project, _progress: Progress) -> tuple[Block, ...]:
    made = _("Made with Malaria Planner {version}. The same data, settings and version give the same figures.")
    lines = [made.format(version=VERSION), _("Model: {source}.").format(source=project.model.source)]
    if project.preset_in_use:
        lines.append(_("Data: none. The values are those of the preset “{name}”.").format(name=project.preset_in_use))
    elif project.cases.files:
        lines.append(_("Data: {files}.").format(files="; ".join(project.cases.files)))
    else:
        lines.append(_("The data were typed in."))
    if project.boundaries.file and project.report.scope == "all areas":
        lines.append(_("Boundaries: {file}.").format(file=project.boundaries.file))
    if project.model.monthly and project.climate.use == "series" and project.climate.series_name:
        lines.append(_("Climate: {files}.").format(files=project.climate.series_name))
    return (Text(" ".join(lines)),)
