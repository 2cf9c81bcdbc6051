"""The Calibrate page's choices: the method, the years, and what is assumed."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from malaria_planner.app.findings.fit_sentences import METHOD_NAMES
from malaria_planner.app.findings.species_notes import SPECIES_CHOICES
from malaria_planner.app.project import Project
from malaria_planner.app.project.fit_settings import LEAST_DETECTED, CalibrationSettings
from malaria_planner.app.tasks.assumable import assumable_parameters, main_assumptions
from malaria_planner.app.tasks.fit_record import area_counts, is_known, is_used
from malaria_planner.app.tasks.species_use import suggested_model, vivax_share
from malaria_planner.app.tasks.year_counts import YearCounts
from malaria_planner.base.language import _
from malaria_planner.io.cases.species_shares import has_species
from malaria_planner.models.declaration import Model, Parameter
from malaria_planner.models.units import PERCENT
from malaria_planner.models.yearly.fit import suits
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import (
    Label,
    button,
    clear,
    column,
    holding,
    no_mnemonic,
    quiet_button,
    row,
    tooltip,
)
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.value_row import ValueRow
from malaria_planner.ui.widgets.view import View

# Each is a field of the calibration settings: its label, its least value and its meaning.
_SHARES = {
    "detected_local": (
        _("Local infections detected"),
        LEAST_DETECTED,
        _("The share of locally caught infections that reach the case returns."),
    ),
    "detected_imported": (
        _("Imported infections detected"),
        LEAST_DETECTED,
        _("The share of imported infections that reach the case returns."),
    ),
    "infectious_import_share": (
        _("Imports that arrive infectious"),
        0.0,
        _("The rest arrive while the infection is still latent, as the papers assume for all."),
    ),
}
_CHARACTERS_IN_A_ROW = 30


class FitControls(View):
    edited = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.method = Choice(_("Plan from"), {None: _("The recommended fit"), **METHOD_NAMES})
        self.method.chosen.connect(lambda key: self._edit(context.project.with_method(key), _("choice of method")))
        self.species = Choice(_("Cases to fit"), SPECIES_CHOICES)
        self.species.chosen.connect(lambda key: self._edit(context.project.with_species(key), _("choice of species")))
        self._species_row = holding(row(Label(_("Cases to fit"), wrap=False), (self.species, 1)))
        self.use_suggested = button(_("Use the vivax model"), self._use_suggested, name="use-suggested-model")
        reason = Label(_("Most of these cases are vivax. A model with relapses suits them better."), "note")
        self._suggestion = holding(column(reason, self.use_suggested))
        self.years: dict[int, QCheckBox] = {}
        self._years_grid, self._years_note = QGridLayout(), Label(role="note")
        self._years_grid.setSpacing(4)
        self._years_shown: object = None

        self.shares = {
            name: ValueRow(label, PERCENT, (least, 1.0), hint=hint) for name, (label, least, hint) in _SHARES.items()
        }
        for name, share in self.shares.items():
            share.changed.connect(partial(self._set_share, name))
        self.parameters: dict[str, ValueRow] = {}
        self._parameters_shown: object = None
        self._main_rows, self._other_rows = column(), column()
        self._others = holding(self._other_rows)
        self._others.hide()
        self.more = quiet_button(_("Show all parameters"), self._toggle_others)
        self.reset = quiet_button(_("Reset"), self._reset, name="reset-assumptions")
        self.setLayout(
            column(
                self._species_row,
                self._suggestion,
                row(Label(_("Plan from"), wrap=False), (self.method, 1)),
                Label(_("Years to use"), "heading"),
                self._years_grid,
                self._years_note,
                row((Label(_("Assumptions"), "heading"), 1), self.reset),
                *self.shares.values(),
                self._main_rows,
                row(self.more, None),
                self._others,
            )
        )

    def follow(self, project: Project) -> None:
        settings, model = project.calibration, project.model
        if not (project.cases.rows and model.fitting):
            return
        self.method.show_key(settings.method if suits(model) else "steady")
        self.method.setEnabled(suits(model))
        self.species.show_key(settings.species)
        self._species_row.setVisible(bool(settings.species) or has_species(project.cases))
        self._suggestion.setVisible(_suggested(project) is not None)
        self._show_years(project)
        for name, share in self.shares.items():
            value = getattr(settings, name)
            share.show_value(value, value != getattr(CalibrationSettings(), name))
        splits_imports = any("infectious_share" in formula for formula in model.fitting.from_data.values())
        self.shares["infectious_import_share"].setVisible(splits_imports)
        self._show_parameters(project)
        self.reset.setVisible(_as_published(project) != project)

    def _show_years(self, project: Project) -> None:
        counts = area_counts(project.fit_inputs)
        known = [year for year in counts if is_known(year)]
        shape = [(year.year, year.period, year.incomplete) for year in known]
        if shape != self._years_shown:
            self._years_shown = shape
            self._lay_out_years(known)
        for year in known:
            self.years[year.year].setChecked(is_used(project.fit_inputs, year))
        lacking = [year.period for year in counts if (year.local is None) != (year.imported is None)]
        notes = [_("* The returns are incomplete.")] if any(year.incomplete for year in known) else []
        if not known:
            notes.append(_("No year has both local and imported cases."))
        elif lacking:
            notes.append(_("Local or imported cases are missing for {years}.").format(years=", ".join(lacking)))
        self._years_note.say(" ".join(notes))

    def _lay_out_years(self, known: list[YearCounts]) -> None:
        clear(self._years_grid)
        self.years = {}
        across = max(_CHARACTERS_IN_A_ROW // (3 + max((len(year.period) for year in known), default=4)), 1)
        before: QWidget = self.method
        for index, year in enumerate(known):
            box = self.years[year.year] = QCheckBox(no_mnemonic(year.period) + "*" * year.incomplete)
            box.setToolTip(tooltip(_("Untick a year whose reporting was unusual, to leave it out of the fit.")))
            box.clicked.connect(partial(self._use_year, year))
            self._years_grid.addWidget(box, *divmod(index, across))
            QWidget.setTabOrder(before, box)
            before = box

    def _show_parameters(self, project: Project) -> None:
        model = project.model
        own, usual = project.calibration.assumed.get(model.name, {}), assumable_parameters(model)
        # An example or a command may have set a parameter that otherwise follows from the data.
        unusual = [parameter for parameter in model.parameters if parameter.name in own and parameter not in usual]
        if (model, unusual) != self._parameters_shown:
            self._parameters_shown = model, unusual
            clear(self._main_rows)
            clear(self._other_rows)
            self.parameters = {parameter.name: self._row_for(parameter) for parameter in (*unusual, *usual)}
            main: list[QWidget] = []
            others: list[QWidget] = []
            for name, value_row in self.parameters.items():
                is_main = name in main_assumptions(model)
                (self._main_rows if is_main else self._other_rows).addWidget(value_row)
                (main if is_main else others).append(value_row.field)
            for before, after in pairwise([[*self.shares.values()][-1].field, *main, self.more, *others]):
                QWidget.setTabOrder(before, after)
        for name, value_row in self.parameters.items():
            value_row.show_value(project.assumed.get(name, model.parameter[name].default), name in own)
            value_row.setEnabled(project.assumed.get(name) == own.get(name))  # a monthly climate sets its own

    def _row_for(self, parameter: Parameter) -> ValueRow:
        label = f"{parameter.label} ({parameter.symbol})"
        value_row = ValueRow(label, parameter.shown_as, (parameter.low, parameter.high), hint=parameter.source)
        value_row.changed.connect(partial(self._assume, parameter))
        return value_row

    def _use_year(self, year: YearCounts, *_checked: bool) -> None:
        project, used = self.context.project, self.years[year.year].isChecked()
        settings = project.calibration.with_year(project.area, year.year, used=used, complete=not year.incomplete)
        self._edit(replace(project, calibration=settings), _("choice of years"))

    def _set_share(self, name: str, value: float) -> None:
        project = self.context.project
        changes: dict[str, Any] = {name: value}
        self._edit(replace(project, calibration=replace(project.calibration, **changes)), _("change of assumption"))

    def _assume(self, parameter: Parameter, value: float) -> None:
        project = self.context.project
        own = project.calibration.assumed.get(project.model_name, {}) | {parameter.name: value}
        if math.isclose(value, parameter.default) and parameter in assumable_parameters(project.model):
            del own[parameter.name]
        self._edit(project.with_assumed(own), _("change of assumption"))

    def _use_suggested(self) -> None:
        project = self.context.project
        if model := _suggested(project):
            self._edit(project.with_model(model.name).with_species("vivax"), _("choice of model"))

    def _reset(self) -> None:
        self._edit(_as_published(self.context.project), _("reset of assumptions"))

    def _toggle_others(self) -> None:
        self._others.setVisible(self._others.isHidden())
        self.more.setText(_("Show all parameters") if self._others.isHidden() else _("Hide other parameters"))

    def _edit(self, project: Project, label: str) -> None:
        self.context.edit(project, label)
        self.edited.emit()


def _suggested(project: Project) -> Model | None:
    return suggested_model(project.model, project.calibration.species, vivax_share(project.cases, project.area))


def _as_published(project: Project) -> Project:
    shares = {name: getattr(CalibrationSettings(), name) for name in _SHARES}
    return replace(project, calibration=replace(project.calibration, **shares)).with_assumed({})
