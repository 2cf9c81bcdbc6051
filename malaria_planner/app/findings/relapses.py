"""What a model with relapses adds to a fit's findings. Each sentence is empty for other models."""

from dataclasses import replace

from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.relapse_shares import Relapses, relapses_of, treatments
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.numbers import decimal, percent, span
from malaria_planner.io.document import Cell, Column, Format, KeyFigure, Table
from malaria_planner.models.steady import fitting_of

_LEAST_MOVE = 0.005


def relapse_share_sentence(fit: Calibration) -> str:
    if fit.only_relapses or not (found := relapses_of(fit)):
        return ""
    if fit.method == "yearly":
        text = _("About {share} of next year's local cases would be relapses (90% range {range}).")
    else:
        text = _("About {share} of local cases are relapses (90% range {range}).")
    return text.format(share=percent(found.of_local.median), range=span(found.of_local, percent))


def relapses_sentence(fit: Calibration) -> str:
    """The share, and how far it rests on the treatment."""
    found = relapses_of(fit)
    if not found or found.untreated is None or found.best_treated is None or not _moves(found):
        return relapse_share_sentence(fit)
    text = _(
        "The share of relapses rests on the treatment assumed. It would be {none} if nobody were treated promptly "
        "today, and {best} with the best treatment and radical cure."
    )
    rests = text.format(none=percent(found.untreated), best=percent(found.best_treated))
    return " ".join(filter(None, (relapse_share_sentence(fit), rests)))


def _moves(found: Relapses) -> bool:
    return abs((found.untreated or 0.0) - (found.best_treated or 0.0)) > _LEAST_MOVE


def no_transmission_figure() -> KeyFigure:
    return KeyFigure(
        pgettext("transmission", "None found"), _("local transmission"), _("relapses explain the local cases")
    )


def only_relapses_sentence(fit: Calibration) -> str:
    if not fit.only_relapses:
        return ""
    if fit.record.average.imported == 0:
        text = _("Relapses of earlier cases alone explain the local cases in {area}. The fit finds no transmission.")
    else:
        text = _("Relapses of imported cases alone explain the local cases in {area}. The fit finds no transmission.")
    if (high := fit.estimate.rc.high) < _LEAST_MOVE:
        return text.format(area=fit.area)
    return " ".join(
        (text.format(area=fit.area), _("The data still allow an Rc of up to {rc}.").format(rc=decimal(high)))
    )


def only_relapses_warning(fit: Calibration) -> str:
    if not fit.only_relapses:
        return ""
    text = _(
        "Relapses can explain the local cases in {area}, but that does not prove that there is no transmission. If "
        "they are all new infections, Rc is about {rc}. Plans from this fit may overstate the chance of elimination, "
        "and understate the need for vector control. Investigate the local cases."
    )
    origins = fit.implied.origins.cases
    year = replace(fit.record.average, local=origins["local"].median, imported=origins["imported"].median)
    return text.format(area=fit.area, rc=decimal(1 - fit.record.assumptions.imported_share_of_infections(year)))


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
    if found is None or not _moves(found):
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
