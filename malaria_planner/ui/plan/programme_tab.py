"""Today's programme: one small table for all areas at once and for the chosen one."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from malaria_planner.app.findings.interventions import FACTS, programme_note, programmes_table, spraying_request
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.project.programme_settings import ALL_AREAS
from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.io.document import Block
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.interventions.feeding_cycle import VECTORS
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import (
    PAGE_MARGIN,
    Label,
    button,
    clear,
    column,
    holding,
    row,
    scrolling,
    tooltip,
)
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import Choice, NumberField

_NOT_GIVEN = _("not given")
_FIELD_WIDTH = 130
_MOST_AT_SOURCE = 99  # per cent: today's imports are what that work leaves


class CoverageField(NumberField):
    """Today's coverage in per cent. While blank, it shows what holds for all areas."""

    def __init__(self, state: PlanState, intervention: Intervention) -> None:
        name = _("{coverage}, today").format(coverage=intervention.coverage_label)
        super().__init__(name, 0, _MOST_AT_SOURCE if intervention.arrivals else 100, optional=True)
        self._state, self._intervention, self._area = state, intervention, ALL_AREAS
        self.setEnabled(not intervention.in_model)
        self.entered.connect(self._take)

    def show_coverage(self, area: str) -> None:
        self._area, name, settings = area, self._intervention.name, self._state.project.programme
        own = self._state.start.situation.today if self._intervention.in_model else settings.own(area)
        self.show_value(_in_percent(own.coverage.get(name)))
        self.setPlaceholderText(_placeholder(_in_percent(settings.general.coverage.get(name))))

    def _take(self, percent: float | None) -> None:
        coverage = self._state.project.programme.own(self._area).coverage
        changed = coverage | {self._intervention.name: None if percent is None else percent / 100}
        self._state.edit_today(self._area, coverage={name: c for name, c in changed.items() if c is not None})


def _in_percent(share: float | None) -> float | None:
    return None if share is None else round(100 * share, 6)


def _placeholder(general: float | None) -> str:
    return _NOT_GIVEN if general is None else numbers.significant(general, 6)


class ProgrammeColumn:
    """The fields of one area, or of all areas at once."""

    def __init__(self, state: PlanState, area: str, interventions: list[Intervention]) -> None:
        self._state, self.area = state, area
        self.coverage = {each.name: CoverageField(state, each) for each in interventions}
        self.vector, self.sites = Choice(FACTS["vector"], width=8), Choice(FACTS["few_breeding_sites"], width=8)
        self.indoors = NumberField(FACTS["indoor_biting"], 0, 100, optional=True)
        self.travellers = NumberField(FACTS["travellers"], 0, LARGEST, optional=True)
        self.vector.chosen.connect(partial(self._set, "vector"))
        self.sites.chosen.connect(partial(self._set, "few_breeding_sites"))
        self.indoors.entered.connect(lambda percent: self._set("indoor_biting", percent and percent / 100))
        self.travellers.entered.connect(partial(self._set, "travellers"))
        self.fields: list[QWidget] = [*self.coverage.values(), self.vector, self.indoors, self.sites, self.travellers]

    def show_values(self) -> None:
        settings = self._state.project.programme
        own, general = settings.own(self.area), Programme() if self.area == ALL_AREAS else settings.general
        for field in self.coverage.values():
            field.show_coverage(self.area)
        as_for_all = _("as all areas")
        vectors = {name: vector.label for name, vector in VECTORS.items()}
        self.vector.set_options({"": as_for_all if general.vector else _NOT_GIVEN} | vectors)
        self.vector.show_key(own.vector)
        blank = _NOT_GIVEN if general.few_breeding_sites is None else as_for_all
        self.sites.set_options({None: blank, True: _("yes"), False: _("no")})
        self.sites.show_key(own.few_breeding_sites)
        self.indoors.show_value(_in_percent(own.indoor_biting))
        self.indoors.setPlaceholderText(_placeholder(_in_percent(general.indoor_biting)))
        self.travellers.show_value(own.travellers)
        self.travellers.setPlaceholderText(_placeholder(general.travellers))

    def _set(self, fact: str, value: Any) -> None:
        self._state.edit_today(self.area, **{fact: value})


class ProgrammeTab(QWidget):
    def __init__(self, state: PlanState) -> None:
        super().__init__()
        self._state, self._built_for = state, object()
        self.columns: list[ProgrammeColumn] = []
        self._grid, self.notes = QGridLayout(), BlocksView(state.context)
        self._grid.setVerticalSpacing(3)
        advice = Label(_("What the programme does now. Leave blank what you do not know, and type 0 for none."))
        top = row((advice, 1), button(_("Import from a file…"), self._import, name="import-programme"))
        content = column(top, row(self._grid, None), self.notes, None, margin=PAGE_MARGIN)
        self.setLayout(column(scrolling(holding(content))))
        state.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        project, start = self._state.project, self._state.start
        settings, known = project.programme, interventions_of(start.model)
        shared = [ALL_AREAS] if len(project.cases.areas) > 1 or settings.general != Programme() else []
        areas = list(dict.fromkeys([*shared, self._state.programme_area]))
        if (areas, start.model) != self._built_for:
            self._built_for = (areas, start.model)
            self._build(areas, [each for each in known.values() if not each.elsewhere])
        for each in self.columns:
            each.show_values()
        blocks: list[Block] = [
            *warning_blocks((*settings.refused, *settings.doubts)),
            *spraying_request(start),
            programme_note(start),
        ]
        given = {area: settings.of(area) for area in project.cases.areas if area in settings.areas}
        if given.keys() - {project.area}:
            blocks.append(replace(programmes_table(given, known.values()), title=_("Areas with values of their own")))
        self.notes.show_blocks(blocks)

    def _build(self, areas: list[str], interventions: list[Intervention]) -> None:
        clear(self._grid)
        self.columns = [ProgrammeColumn(self._state, area, interventions) for area in areas]
        in_percent = _("{label} (%)")
        labels = [(in_percent.format(label=each.coverage_label), each.does) for each in interventions]
        labels += [
            (in_percent.format(label=text) if fact == "indoor_biting" else text, "") for fact, text in FACTS.items()
        ]
        for place, (text, hint) in enumerate(labels, 1):
            self._grid.addWidget(label := Label(text, wrap=False), place, 0)
            label.setToolTip(tooltip(hint))
        for at, each in enumerate(self.columns, 1):
            self._grid.addWidget(Label(each.area or _("All areas"), "heading"), 0, at)
            for place, field in enumerate(each.fields, 1):
                field.setFixedWidth(_FIELD_WIDTH)
                self._grid.addWidget(field, place, at)

    def _import(self) -> None:
        context = self._state.context
        if paths := context.ask_open_paths(_("Import today's programme"), _("All files (*)")):
            context.files_wanted.emit(paths)
