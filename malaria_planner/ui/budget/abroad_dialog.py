"""The user's own effect and price for work at each source outside the province."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from malaria_planner.app.project.budget_settings import WorkAbroad
from malaria_planner.app.tasks.origins import recent_outside_sources
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.numbers import whole
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, row, scrolling
from malaria_planner.ui.widgets.inputs import NumberField

_MOST_SOURCES = 20


class AbroadDialog(QDialog):
    def __init__(self, context: Context, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Work abroad"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._context, project = context, context.project
        given, sources = project.budget.abroad, recent_outside_sources(project.cases)
        prevented = _("Imports prevented (%)")
        cost = _("Cost a year ({currency})").format(currency=project.programme.prices.currency)
        self.fields: dict[str, tuple[NumberField, NumberField]] = {}
        grid = QGridLayout()
        grid.setHorizontalSpacing(20)
        grid.setColumnStretch(0, 1)
        for place, heading in enumerate(
            (pgettext("where imports come from", "Source"), _("Imports a year"), prevented, cost)
        ):
            grid.addWidget(Label(heading, "note", wrap=False), 0, place)
        for line, name in enumerate(dict.fromkeys([*list(sources)[:_MOST_SOURCES], *given]), 1):
            share, price = NumberField(prevented, high=100, optional=True), NumberField(cost, high=1e15, optional=True)
            if name in given:
                share.show_value(100 * given[name].prevented)
                price.show_value(given[name].cost)
            self.fields[name] = share, price
            for place, cell in enumerate(
                (Label(name, wrap=False), Label(whole(round(sources.get(name, 0))), wrap=False), share, price)
            ):
                grid.addWidget(cell, line, place)
        self.problem = Label(role="error")
        self.problem.hide()
        ends = button(_("OK"), self.accept, primary=True, name="ok"), button(_("Cancel"), self.reject, name="cancel")
        for each in ends:
            each.setAutoDefault(False)
        if self.fields:
            advice = _(
                "Where you could pay for work at a source, give the share of its imports that this would prevent, and "
                "its cost. The budget pays only if nothing at home does more. Your figures count as certain."
            )
        else:
            advice = _("The data name no source outside the province. Add a file with each case's place of infection.")
        table = scrolling(holding(column(grid, None)))
        table.setVisible(bool(self.fields))
        self.setLayout(column(Label(advice), (table, 1), self.problem, row(None, *ends), margin=PAGE_MARGIN))
        self.resize(640, min(170 + 36 * len(self.fields), 520))

    def accept(self) -> None:
        work = {}
        for name, (share, price) in self.fields.items():
            if problem := share.problem or price.problem:
                self.problem.say(problem)
                return
            if share.value is not None and price.value is not None:
                work[name] = WorkAbroad(share.value / 100, price.value)
            elif share.value is not None or price.value is not None:
                self.problem.say(_("Give both figures for {source}, or leave both blank.").format(source=name))
                return
        self._context.edit(self._context.project.with_budget(abroad=work), _("the work abroad"))
        super().accept()
