"""What each scenario costs, and the prices, in the user's currency."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from malaria_planner.app.findings.cost_tables import cost_figures, cost_names, cost_sentence, cost_tables, prices_note
from malaria_planner.app.findings.interventions import spraying_request
from malaria_planner.app.reports.plans import Priced, comparison_inputs, priced_comparison_of
from malaria_planner.base.language import _
from malaria_planner.io.document import Text
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.interventions.costs import DOLLARS, Prices, published_prices
from malaria_planner.ui.plan.evidence import PriceField
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, clear, column, holding, row, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import NumberField
from malaria_planner.ui.widgets.results import Computed

_LONGEST_CURRENCY = 8


class PricesForm(QWidget):
    def __init__(self, state: PlanState) -> None:
        super().__init__()
        self._state, self._built_for = state, object()
        self.fields: dict[str, PriceField] = {}
        self._sources: dict[str, Label] = {}
        self.currency, self.rate = QLineEdit(), NumberField(_("One US dollar is worth"), 1e-6, LARGEST)
        self.currency.setAccessibleName(_("Currency"))
        self.currency.setMaxLength(_LONGEST_CURRENCY)
        self.currency.setFixedWidth(70)
        self.currency.editingFinished.connect(self._rename)
        self.rate.entered.connect(lambda rate: self._edit(replace(self._prices, per_dollar=rate)))
        self.problem, self._grid = Label(role="warning"), QGridLayout()
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(3, 1)
        names = [Label(each.accessibleName(), wrap=False) for each in (self.currency, self.rate)]
        top = row(Label(_("Prices"), "heading", wrap=False), None, names[0], self.currency, names[1], self.rate)
        self.setLayout(column(top, self.problem, self._grid, Label(prices_note().text, "note")))
        state.changed.connect(self._show)
        self._show()

    @property
    def _prices(self) -> Prices:
        return self._state.project.programme.prices

    def _show(self) -> None:
        if (model := self._state.start.model) is not self._built_for:
            self._built_for = model
            self._build()
        prices = self._prices
        if not self.currency.isModified():
            self.currency.setText(prices.currency)
        self.rate.show_value(prices.per_dollar)
        is_unmatched = (prices.currency in (DOLLARS, "USD", "$")) != (prices.per_dollar == 1)
        self.problem.say(_("Check that the exchange rate is the one for this currency.") if is_unmatched else "")
        for name, field in self.fields.items():
            self._sources[name].setText(field.show_price())

    def _build(self) -> None:
        model = self._state.start.model
        clear(self._grid)
        self.fields, self._sources, names = {}, {}, cost_names(model)
        for place, (name, price) in enumerate(published_prices(model).items()):
            self.fields[name], self._sources[name] = (
                PriceField(self._state, name, price, names[name]),
                Label(role="note"),
            )
            parts = (
                Label(names[name], wrap=False),
                self.fields[name],
                Label(price.label, wrap=False),
                self._sources[name],
            )
            for at, part in enumerate(parts):
                self._grid.addWidget(part, place, at)

    def _rename(self) -> None:
        name = self.currency.text().strip() or DOLLARS
        self.currency.setText(name)
        self._edit(replace(self._prices, currency=name))

    def _edit(self, prices: Prices) -> None:
        if prices != self._prices:
            self._state.edit_programme(_("the currency"), prices=prices)


class CostsTab(QWidget):
    def __init__(self, state: PlanState) -> None:
        super().__init__()
        self._state, self.blocks, self.prices = state, BlocksView(state.context), PricesForm(state)
        self.costs = Computed(
            state.context, "plan costs", self.blocks, priced_comparison_of, self._lay_out, comparison_inputs
        )
        self.setLayout(
            column(scrolling(holding(column(self.costs, self.prices, None, spacing=14, margin=PAGE_MARGIN))))
        )
        state.selection_changed.connect(lambda: self._lay_out(self.costs.result))

    def _lay_out(self, priced: Priced | None) -> None:
        if priced is None:
            return
        comparison, costings, prices = priced
        tables = cost_tables(comparison, costings, prices)
        if not comparison.is_priced:
            advice = _("Costs by intervention need today's programme. Enter the share of people in sprayed homes.")
            self.blocks.show_blocks((Text(advice), *tables))
            return
        chosen = comparison.row_named(self._state.selected.name)
        own = costings[comparison.rows.index(chosen)]
        sentence = Text(cost_sentence(comparison, chosen, own, prices), "finding")
        request = spraying_request(comparison.start)
        self.blocks.show_blocks((*cost_figures(own, costings[0], prices), sentence, *request, *tables))
