"""What stands beside an intervention's slider: today's coverage, and its effect, price and evidence, to edit."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from malaria_planner.app.findings.interventions import FACTS, effect_label, evidence_text, price_source, vector_guesses
from malaria_planner.base.language import _, pgettext
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.interventions.effects import with_own_range
from malaria_planner.models.interventions.intervention import Effect, Intervention, Price
from malaria_planner.models.interventions.standard import NETS, SPRAYING
from malaria_planner.ui.plan.programme_tab import CoverageField
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import Label, column, row
from malaria_planner.ui.widgets.inputs import NumberField


class PriceField(NumberField):
    """Left blank, it goes back to the published price."""

    def __init__(self, state: PlanState, name: str, price: Price, label: str) -> None:
        super().__init__(_("The price of “{name}”").format(name=label), 0, LARGEST, optional=True)
        self._state, self._name, self._price = state, name, price
        self.setPlaceholderText(pgettext("price", "none"))
        self.entered.connect(self._take)

    def show_price(self) -> str:
        """Gives its source."""
        prices = self._state.project.programme.prices
        amount = prices.of(self._name, self._price)
        self.show_value(amount if amount is None or self._name in prices.own else float(f"{amount:.4g}"))
        return price_source(self._name, self._price, prices)

    def _take(self, amount: float | None) -> None:
        prices = self._state.project.programme.prices
        own = {name: kept for name, kept in (prices.own | {self._name: amount}).items() if kept is not None}
        self._state.edit_programme(_("a price"), prices=replace(prices, own=own))
        self.show_price()


class EffectRange(QWidget):
    """Left blank, it goes back to the published range."""

    def __init__(self, state: PlanState, effect: Effect) -> None:
        super().__init__()
        self._state, self._effect = state, effect
        limits = [effect.shown_as.shown(limit) for limit in effect.limits]
        names = _("{effect}: lowest"), _("{effect}: highest")
        self.ends = [NumberField(name.format(effect=effect.label), limits[0], limits[1], True) for name in names]
        for end, field in enumerate(self.ends):
            field.setFixedWidth(48)
            field.entered.connect(partial(self._take, end))
        self.label, between = Label(role="note"), Label("–", "note", wrap=False)
        unit = Label("%" if effect.shown_as.unit == "%" else "", "note", wrap=False)
        unit.setFixedWidth(12)
        self.setLayout(row((self.label, 1), self.ends[0], between, self.ends[1], unit, spacing=3))

    def show_range(self) -> None:
        own = self._state.project.programme.effects
        drawn = with_own_range(self._effect, own)
        self.label.setText(effect_label(self._effect, own))
        for field, end in zip(self.ends, (drawn.low, drawn.high), strict=True):
            field.show_value(drawn.shown_as.shown(end))

    def _take(self, end: int, shown: float | None) -> None:
        own, effect = dict(self._state.project.programme.effects), self._effect
        drawn = with_own_range(effect, own)
        if shown is None:
            own.pop(effect.name, None)
        else:
            value = effect.shown_as.stored(shown)
            own[effect.name] = (min(drawn.low, value), value) if end else (value, max(drawn.high, value))
        self._state.edit_programme(_("an effect"), effects=own)
        self.show_range()


class TodayRow(QWidget):
    """Asks for today's coverage where it is needed: under the planned one."""

    def __init__(self, state: PlanState, intervention: Intervention) -> None:
        super().__init__()
        self._state, self._intervention = state, intervention
        self.field, unit = CoverageField(state, intervention), Label("%", "note")
        self.field.setFixedWidth(74)
        unit.setFixedWidth(44)
        self.suitable = QCheckBox(FACTS["few_breeding_sites"])
        self.suitable.clicked.connect(self._mark)
        self.setLayout(column(row((Label(_("Today")), 1), self.field, unit, spacing=5), self.suitable, spacing=2))
        self.suitable.setVisible(intervention.needs_few_breeding_sites)

    def show_today(self) -> None:
        today = self._state.start.situation.today
        self.field.show_coverage(self._state.programme_area)
        self.suitable.setChecked(today.allows(self._intervention))

    def _mark(self, suitable: bool) -> None:
        self._state.edit_today(self._state.programme_area, few_breeding_sites=suitable)
        self.show_today()


class EvidenceRows(QWidget):
    def __init__(self, state: PlanState, intervention: Intervention) -> None:
        super().__init__()
        self._state, self._intervention = state, intervention
        self.effects = {effect.name: EffectRange(state, effect) for effect in intervention.effects}
        self.assumed = Label(role="note")
        layout = column(*self.effects.values(), self.assumed, Label(evidence_text(intervention), "note"), spacing=4)
        self.price = intervention.price and PriceField(state, intervention.name, intervention.price, intervention.label)
        self._paid_for, self._source = Label(), Label(role="note")
        if self.price:
            self.price.setFixedWidth(74)
            layout.addLayout(row((self._paid_for, 1), self.price))
            layout.addWidget(self._source)
        self.setLayout(layout)

    def show_values(self) -> None:
        for effect in self.effects.values():
            effect.show_range()
        self.assumed.say(" ".join(vector_guesses(self._state.start)) if self._intervention in (SPRAYING, NETS) else "")
        if self.price and (price := self._intervention.price):
            currency = self._state.project.programme.prices.currency
            self._paid_for.setText(_("Price in {currency}: {unit}").format(currency=currency, unit=price.label))
            self._source.setText(self.price.show_price())
