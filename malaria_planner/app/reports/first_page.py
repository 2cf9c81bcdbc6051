"""The first page, which stands alone: a few numbers, up to five findings, and one chart."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from malaria_planner.app.findings.fit_in_brief import imports_in_brief, transmission_in_brief, warnings_in_brief
from malaria_planner.app.findings.fit_results import fitted_cases_chart
from malaria_planner.app.findings.fit_sentences import origins_sentence, rc_text, surge_label, without_imports_sentence
from malaria_planner.app.findings.live_run import compartment_chart, rc_headline, run_cautions, run_outcome
from malaria_planner.app.findings.plan_terms import starting_point, year_name
from malaria_planner.app.findings.province_summary import province_figures
from malaria_planner.app.findings.province_terms import period_text
from malaria_planner.app.findings.quantities import assumption_notes, threshold_number, warning_blocks
from malaria_planner.app.findings.relapses import no_transmission_figure
from malaria_planner.app.findings.reported_cases import data_blocks, has_cases, reported_cases_chart
from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import plans_by_programme
from malaria_planner.app.reports.exploring import exploration_of
from malaria_planner.app.reports.plan_summary import PlanSummary, plan_summary
from malaria_planner.app.reports.plans import given_rc_of, plan_baseline_of
from malaria_planner.app.reports.province_overview import fitted_year, summary_blocks
from malaria_planner.app.tasks.calibration import Calibration, calibrate
from malaria_planner.app.tasks.indicators import all_cases
from malaria_planner.base import numbers
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, listed, quoted
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.table import CaseRow
from malaria_planner.io.document import Block, Chart, KeyFigure, Text
from malaria_planner.models import catalogue
from malaria_planner.models.checks import settable

Found = Mapping[str, Sequence[Block]]  # the sections that are in the report, by key

_MOST_FINDINGS = 5
_MOST_WARNINGS = 2
_HEADING = Text(_("Main findings"), "heading")


@dataclass(frozen=True)
class FirstPage:
    period: str
    key_figures: tuple[KeyFigure, ...]
    blocks: tuple[Block, ...]


def area_page(project: Project, found: Found, progress: Progress) -> FirstPage:
    rows = project.cases.rows_of(project.area)
    reported = reported_cases_chart(project.cases, project.area, project.data)
    if given_rc_of(project) and (plan := _plan_summary(project, found, progress)):
        origin = Text(starting_point(plan_baseline_of(project)), "note")
        opening: tuple[Block, ...] = (_HEADING, *_as_findings(plan.findings), *plan.warnings, plan.chart, origin)
        return FirstPage(_data_period(rows), (*plan.figures, *_reported_figures(rows)[:2]), opening)
    try:
        fit = calibrate(project.fit_inputs, progress, compare=True)
    except PlannerError as error:
        reason = _("The model could not be fitted, so this report shows only what was reported. {reason}")
        latest = data_blocks(project.cases, project.area, project.data)[:1]
        shown: tuple[Block, ...] = (
            *(Text(block.text, "finding") for block in latest if isinstance(block, Text)),
            Text(reason.format(reason=error), "warning"),
            *([reported] if has_cases(reported) else []),
        )
        return FirstPage(_data_period(rows), _reported_figures(rows), (_HEADING, *shown))
    transmission = transmission_in_brief(fit)
    cautions, figures = warning_blocks(warnings_in_brief(fit)), _reported_figures(rows)
    if plan := _plan_summary(project, found, progress):
        last = _changes_finding(project) or ("" if fit.only_relapses else plan.elimination)
        findings = _as_findings((*plan.findings, transmission, imports_in_brief(fit), last))
        cautions, chart = (*plan.warnings, *cautions), plan.chart
        figures = (*plan.figures, *_in_one(rows))
    else:
        imports = origins_sentence(fit), without_imports_sentence(fit)
        findings = _findings(project, (transmission, *imports), {} if plans_by_programme(project) else found)
        chart = reported if len(fit.years) > 1 else fitted_cases_chart(fit)
    note = _(
        "Rc is the number of new local cases that one case causes. Above 1, cases grow even with no imports. Business "
        "as usual is today's programme, unchanged. The findings are a model's estimates, with 90% ranges in brackets."
    )
    blocks: tuple[Block, ...] = (_HEADING, *findings, *cautions[:_MOST_WARNINGS], chart, Text(note, "note"))
    period = ". ".join(filter(None, (_data_period(rows), _plan_period(project, found))))
    return FirstPage(period, (*figures, _rc_figure(fit)), blocks)


def preset_page(project: Project, found: Found, progress: Progress) -> FirstPage:
    exploration = exploration_of(project.with_explore(changes={}), progress)
    setup = exploration.trial.setup
    model, preset = catalogue.find_preset(project.preset_in_use)
    write = numbers.cases if model.fitting else numbers.significant
    infectious = _("people infectious at the start") if model.fitting else _("infectious share of people at the start")
    rc = float(model.rc(setup.parameters))
    r0 = KeyFigure(threshold_number(model.r0(setup.parameters)), _("R₀, the root of Rc, as in the papers"))
    figures = (
        KeyFigure(
            numbers.decimal(rc) if rc < 100 else numbers.significant(rc), _("new local cases from each case (Rc)")
        ),
        *([r0] if model.by_mosquito else []),
        KeyFigure(write(float(model.all_infectious(exploration.run.series)[0])), infectious),
    )
    leading = (rc_headline(setup).text, run_outcome(exploration).text)
    chart = _first_chart(found.get("scenarios", ())) or compartment_chart(exploration, model.infectious)
    note = _(
        "{description} No case returns were used, so these findings show how the model behaves and are no forecast."
    )
    blocks: tuple[Block, ...] = (
        _HEADING,
        *_findings(project, leading, found),
        chart,
        Text(note.format(description=preset.description), "note"),
    )
    return FirstPage(_plan_period(project, found), figures, blocks)


def province_page(project: Project, progress: Progress) -> FirstPage:
    found = fitted_year(project, progress)
    period = ". ".join((_("Figures for {year}").format(year=period_text(found)), _data_period(project.cases.rows)))
    return FirstPage(period, province_figures(found).figures, summary_blocks(project, found))


def _plan_summary(project: Project, found: Found, progress: Progress) -> PlanSummary | None:
    return plan_summary(project, progress) if "scenarios" in found and plans_by_programme(project) else None


def _as_findings(sentences: Iterable[str]) -> list[Text]:
    return [Text(sentence, "finding") for sentence in sentences if sentence][:_MOST_FINDINGS]


def _in_one(rows: Sequence[CaseRow]) -> tuple[KeyFigure, ...]:
    """The last whole year's local cases, with the imported ones as their detail."""
    row = _last_whole_year(rows)
    if row is None or row.local is None or row.imported is None:
        return _reported_figures(rows)[:1]
    label = _("local cases reported, {year}").format(year=row.period)
    imported = _("Imported: {count}").format(count=numbers.whole(row.imported))
    return (KeyFigure(numbers.whole(row.local), label, imported),)


def _findings(project: Project, leading: Sequence[str], found: Found) -> list[Text]:
    """The user's own changes come before the plan's findings, which fill what room is left."""
    chances = found.get("elimination", ())
    # The best scenario's chance of elimination means little without that of business as usual beside it.
    chance = _leading(chances, 2)
    doubts = [block for block in chances if isinstance(block, Text) and block.tone == "warning"]
    # A target that is met by a doubtful chance is no main finding.
    target = "" if doubts else _leading(found.get("target", ()), 1)
    planned = (_leading(found.get("scenarios", ()), 1), chance, target)
    chosen = [text for text in (*leading, _changes_finding(project), *planned) if text][:_MOST_FINDINGS]
    return [*(Text(text, "finding") for text in chosen), *(doubts if chance in chosen else ())]


def _changes_finding(project: Project) -> str:
    if not project.explore.changes:
        return ""
    exploration = exploration_of(project)
    if not (changes := exploration.trial.changes):
        return ""
    if not project.preset_in_use and assumption_notes(project.model, changes):
        return ""  # the papers' constants say nothing sound about a real area
    known = settable(project.model)
    opening = _("A trial run changes {names}.").format(names=listed([quoted(known[name].label) for name in changes]))
    caveats = (text.text for text in run_cautions(exploration))
    parts = (opening, rc_headline(exploration.trial.setup).text, run_outcome(exploration).text, *caveats)
    return " ".join(parts)


def _leading(blocks: Sequence[Block], count: int) -> str:
    return " ".join([block.text for block in blocks if isinstance(block, Text) and block.tone == "finding"][:count])


def _first_chart(blocks: Sequence[Block]) -> Chart | None:
    return next((block for block in blocks if isinstance(block, Chart)), None)


def _last_whole_year(rows: Sequence[CaseRow]) -> CaseRow | None:
    return next((row for row in reversed(rows) if all_cases(row) is not None and not row.incomplete), None)


def _reported_figures(rows: Sequence[CaseRow]) -> tuple[KeyFigure, ...]:
    row = _last_whole_year(rows)
    if row is None:
        return ()
    cases = all_cases(row) or 0
    counts = ((row.local, _("local cases")), (row.imported, _("imported cases")))
    known = [(numbers.whole(count), name) for count, name in counts if count is not None]
    known = known if len(known) == len(counts) else [(numbers.whole(cases), _("cases"))]
    if row.population:
        known.append((numbers.decimal(1000 * cases / row.population), _("cases per 1,000 at risk")))
    return tuple(KeyFigure(value, f"{name}\n{row.period}") for value, name in known)


def _rc_figure(fit: Calibration) -> KeyFigure:
    if fit.shows_no_transmission:
        bound = rc_text(fit.implied.highest_rc_without_local_cases)
        return KeyFigure(f"<{bound}", _("new local cases from each case (Rc)"))
    if fit.only_relapses:
        return no_transmission_figure()
    if surge := fit.estimate.last_surge:
        return KeyFigure(rc_text(surge.median), surge_label(fit), numbers.span(surge, rc_text))
    rc = fit.estimate.rc
    return KeyFigure(rc_text(rc.median), _("new local cases from each case (Rc)"), numbers.span(rc, rc_text))


def _data_period(rows: Sequence[CaseRow]) -> str:
    counted = sorted((row for row in rows if not row.with_value("population", None).is_blank), key=lambda row: row.year)
    if not counted:
        return ""
    first, last = counted[0], counted[-1]
    if first.year == last.year:
        return _("Data: {period}").format(period=first.period)
    return _("Data for {first} to {last}").format(first=first.period, last=last.period)


def _plan_period(project: Project, found: Found) -> str:
    if "scenarios" not in found:
        return ""
    return _("Outlook to {year}").format(year=year_name(plan_baseline_of(project), project.plan.horizon))
