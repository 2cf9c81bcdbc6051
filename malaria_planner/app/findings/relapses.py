"""What a model with relapses adds to a fit's findings. Each sentence is empty for other models."""

from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.relapse_shares import relapses_of, treatments
from malaria_planner.base.language import _
from malaria_planner.base.numbers import percent, span
from malaria_planner.io.document import Cell, Column, Format, Table
from malaria_planner.models.steady import fitting_of


def relapses_sentence(fit: Calibration) -> str:
    found = relapses_of(fit)
    if found is None:
        return ""
    if fit.method == "yearly":
        share = _("About {share} of next year's local cases would be relapses (90% range {range}).")
    else:
        share = _("About {share} of local cases are relapses (90% range {range}).")
    sentences = [] if fit.only_relapses else [share]
    none, best = (percent(end) if end is not None else "" for end in (found.untreated, found.best_treated))
    if none != best and none and best:
        sentences.append(
            _(
                "The share of relapses rests on the treatment assumed. The same cases would mean {none} if nobody "
                "were treated promptly, and {best} with the best treatment and radical cure."
            )
        )
    values = {"share": percent(found.of_local.median), "range": span(found.of_local, percent)}
    return " ".join(sentences).format(none=none, best=best, **values)


def only_relapses_sentence(fit: Calibration) -> str:
    if not fit.only_relapses:
        return ""
    if fit.record.average.imported == 0:
        text = _("Relapses of earlier cases alone explain the local cases in {area}. The fit finds no transmission.")
    else:
        text = _("Relapses of imported cases alone explain the local cases in {area}. The fit finds no transmission.")
    return text.format(area=fit.area)


def only_relapses_warning(fit: Calibration) -> str:
    text = _(
        "Relapses can explain the local cases in {area}, but that does not prove that there is no transmission. "
        "Plans from this fit show little or no gain from vector control. Investigate the local cases before you cut it."
    )
    return text.format(area=fit.area) if fit.only_relapses else ""


def staying_note(fit: Calibration) -> str:
    staying = fit.setup.parameters.get(fitting_of(fit.record.model).staying, 1.0)
    text = _(
        "The imported cases should give more relapses than were reported as local cases. So the fit takes only "
        "{share} of their relapses to be seen here. Travellers may leave, or their relapses may be recorded as "
        "imported."
    )
    return text.format(share=percent(staying)) if staying < 1 and fit.record.average.imported > 0 else ""


def relapses_tables(fit: Calibration) -> tuple[Table, ...]:
    found, shown = relapses_of(fit), treatments(fit.record.model)
    if found is None:
        return ()
    rows: tuple[tuple[Cell, ...], ...] = (
        (_("No prompt treatment"), *(0.0 for _each in shown), found.untreated),
        (_("As assumed"), *(fit.setup.parameters[each.in_model] for each in shown), found.of_local),
        (_("The best treatment"), *(each.most for each in shown), found.best_treated),
    )
    columns = (*(each.label for each in shown), _("Local cases that are relapses"))
    table = Table(
        _("Relapses in {area}, by the treatment assumed").format(area=fit.area),
        (Column(_("Assumption")), *(Column(label, Format.PERCENT) for label in columns)),
        rows,
        note=_("Each row explains the same cases. To see what better treatment would change, make a plan."),
    )
    return (table,)
