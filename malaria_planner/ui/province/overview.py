"""The province in one year: key figures and a sentence, then the map beside the table and the other tabs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QTabWidget, QWidget

from malaria_planner.app.findings.province_map import colourings, figures_text, province_map
from malaria_planner.app.findings.province_summary import province_figures, province_warnings, where_sentence
from malaria_planner.app.findings.province_tables import COMPACT, FULL, areas_table
from malaria_planner.app.findings.province_terms import level_names
from malaria_planner.app.project import Project
from malaria_planner.app.reports.province_overview import advice_blocks, can_be_fitted, strata_blocks, trend_blocks
from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.app.tasks.priorities import ProvinceYear, province_year
from malaria_planner.app.tasks.province import Province
from malaria_planner.base.language import _
from malaria_planner.io.document import AreaMap, Cell
from malaria_planner.ui.charts.map_view import MapView
from malaria_planner.ui.charts.picture_view import PictureView
from malaria_planner.ui.context import Context
from malaria_planner.ui.province.fits import AreaFits
from malaria_planner.ui.province.origins_tab import OriginsTab
from malaria_planner.ui.province.pairing import Pairing
from malaria_planner.ui.province.strata_limits import StrataLimits
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, quiet_button, row, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import Choice, Slider
from malaria_planner.ui.widgets.key_figures import KeyFiguresView
from malaria_planner.ui.widgets.steady_label import SteadyLabel
from malaria_planner.ui.widgets.table import TableView
from malaria_planner.ui.widgets.view import View

AREAS, ADVICE, TREND, STRATA, ORIGINS, MAP_FILE = range(6)
_SETTLED_MS = 120


class ProvinceOverview(View):
    def __init__(self, context: Context, choose_map: Callable[[], None]) -> None:
        super().__init__(context)
        self._mapped: tuple[Province, Atlas] | None = None
        self._shown: object = None
        self._area = ""
        self.found: ProvinceYear | None = None
        self.figures, self.sentence, self.warning = (
            KeyFiguresView(context),
            Label(role="finding"),
            Label(role="warning"),
        )
        self.fits = AreaFits(context)
        self.fits.changed.connect(self._show)
        self._settled = QTimer(self, singleShot=True, interval=_SETTLED_MS)
        self._settled.timeout.connect(self._show_tab)
        controls = self._controls()
        self.map, self.bars = MapView(context), PictureView(context)
        self.map.chosen.connect(lambda area: self.table.mark(area, reveal=True))
        add_map = quiet_button(_("Add a boundary file, to see a map…"), choose_map, "add-map")
        self._no_map = scrolling(holding(column(self.bars, row(add_map, None), None)))
        self._picture = holding(column(self.map, self._no_map))
        self._lay_out_tabs(choose_map)
        body = row((self._picture, 3), (self.tabs, 5), spacing=12)
        layout = column(controls, self.figures, SteadyLabel(self.sentence), self.warning, (body, 1), spacing=6)
        layout.setContentsMargins(PAGE_MARGIN, 8, PAGE_MARGIN, 6)
        self.setLayout(layout)

    def present(self, mapped: tuple[Province, Atlas]) -> None:
        self._mapped = mapped
        self.follow(self.context.project)

    def follow(self, project: Project) -> None:
        if self._mapped is None:
            return
        province, settings = self._mapped[0], project.province
        if self.isVisible():
            self.fits.follow(project.fit_inputs if project.cases.rows and can_be_fitted(project, province) else None)
        year, offered = province.year_or_usual(settings.year), colourings(province)
        with QSignalBlocker(self.year):
            self.year.setRange(min(province.periods), max(province.periods))
            self.year.setValue(year)
        self._period.setText(province.periods[year])
        self.colouring.set_options(offered)
        self.colouring.show_key(settings.colouring if settings.colouring in offered else "cases")
        self.level.set_options(dict(enumerate(level_names(province))))
        self.level.show_key(province.level)
        self._levels.setVisible(len(province.levels) > 1)
        self.wide.setChecked(settings.all_columns)
        self._picture.setVisible(not settings.all_columns or self.tabs.currentIndex() != AREAS)
        self._show()
        self._mark()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.follow(self.context.project)  # so that paused fits go on

    def _controls(self) -> QHBoxLayout:
        self.year, self._period = Slider(_("Year"), 1), Label(role="heading", wrap=False)
        self.year.setFixedWidth(200)
        self.year.setTickPosition(Slider.TickPosition.TicksBelow)
        self.year.valueChanged.connect(self._choose_year)
        self.colouring, self.level = Choice(_("Colour by"), width=24), Choice(_("Level"), width=13)
        self.colouring.chosen.connect(lambda key: self._change(_("choice of colours"), colouring=key))
        self.level.chosen.connect(lambda key: self._change(_("choice of level"), level=key))
        self._levels = holding(row(Label(_("Level"), wrap=False), self.level))
        layout = row(
            Label(_("Year"), wrap=False), self.year, SteadyLabel(self._period), Label(_("Colour by"), wrap=False)
        )
        layout.insertSpacing(3, 12)
        report = button(_("Province report"), self._open_report, name="province-report")
        return row(layout, self.colouring, self._levels, (self.fits, 1), report)

    def _lay_out_tabs(self, choose_map: Callable[[], None]) -> None:
        self.table = TableView(self.context, fills=True)
        self.table.row_chosen.connect(self._choose_row)
        self.table.row_opened.connect(self._open_row)
        self.wide = QCheckBox(_("All columns"))
        self.wide.clicked.connect(lambda: self._change(_("choice of columns"), all_columns=self.wide.isChecked()))
        self.table.add_control(self.wide)
        self.advice, self.trend, self.strata = (BlocksView(self.context, 290) for _tab in range(3))
        self.limits, self.pairing = StrataLimits(self.context), Pairing(self.context, choose_map)
        self.origins = OriginsTab(self.context)
        self.origins.presented.connect(self._show)
        self.tabs = QTabWidget()
        for title, content in {
            _("Areas"): _padded((self.table, 1)),
            _("What to do first"): scrolling(_padded(self.advice, None)),
            _("Trend"): scrolling(_padded(self.trend, None)),
            _("Strata"): scrolling(_padded(self.strata, self.limits, None)),
            _("Origins"): self.origins,
            _("Map file"): self.pairing,
        }.items():
            self.tabs.addTab(content, title)
        self.tabs.currentChanged.connect(self._turn_tab)

    def _show(self) -> None:
        if self._mapped is None:
            return
        (province, atlas), settings = self._mapped, self.context.project.province
        flows = self.origins.flows if self.tabs.currentIndex() == ORIGINS else None
        if (shown := (province, atlas, settings, self.fits.fitted, flows)) == self._shown:
            return
        self._shown = shown
        self.found = found = province_year(province, settings.year, self.fits.fitted)
        self.figures.show_block(province_figures(found))
        self.sentence.setText(where_sentence(found))
        self.warning.say(" ".join(province_warnings(found)))
        self.colouring.setEnabled(not flows)
        picture = flows or province_map(found, atlas, settings.colouring)
        self.map.setVisible(isinstance(picture, AreaMap))
        self._no_map.setVisible(not isinstance(picture, AreaMap))
        if isinstance(picture, AreaMap):
            self.map.show_block(picture, None if flows else partial(figures_text, found))
        else:
            self.bars.show_block(picture)
        if self.year.isSliderDown():  # the map follows at once, and the slower table when the slider rests
            self._settled.start()
        else:
            self._show_tab()

    def _turn_tab(self) -> None:
        self.follow(self.context.project)
        self._show_tab()

    def _show_tab(self) -> None:
        if self.found is None:
            return
        tab = self.tabs.currentIndex()
        if tab == AREAS:
            self.table.show_block(areas_table(self.found, FULL if self.wide.isChecked() else COMPACT))
            self._mark()
        elif tab == ADVICE:
            self.advice.show_blocks(advice_blocks(self.found, self._holder()))
        elif tab == TREND:
            self.trend.show_blocks(trend_blocks(self.found))
        elif tab == STRATA:
            self.strata.show_blocks(strata_blocks(self.found))

    def _holder(self) -> str:
        """The chosen area, or the larger area that holds it."""
        members = self._mapped[0].members if self._mapped else {}
        return next((name for name, held in members.items() if self.context.project.area in held), "")

    def _mark(self) -> None:
        area, earlier = self.context.project.area, self._area
        self._area = area
        members = self._mapped[0].members if self._mapped else {}
        name = self._holder()
        self.table.mark(name, reveal=area != earlier and any(earlier in held for held in members.values()))
        self.map.canvas.mark(name)
        if area != earlier and self.tabs.currentIndex() == ADVICE:
            self._show_tab()

    def _choose_year(self, year: int) -> None:
        """The usual year is not kept, so that next year's file moves the page on."""
        is_usual = self._mapped and year == self._mapped[0].usual_year
        self._change(_("choice of year"), year=None if is_usual else year)

    def _choose_row(self, cells: tuple[Cell, ...]) -> None:
        name = str(cells[0])
        if self._mapped and self._mapped[0].members.get(name) == (name,):
            self.context.choose_area(name)
        self.map.canvas.mark(name)

    def _open_row(self, cells: tuple[Cell, ...]) -> None:
        if cells[0] == self.context.project.area:
            self.context.go_to("calibrate")

    def _open_report(self) -> None:
        project = self.context.project
        self.context.edit(replace(project, report=replace(project.report, scope="all areas")), _("report settings"))
        self.context.go_to("report")

    def _change(self, label: str, **changes: Any) -> None:
        project = self.context.project
        self.context.edit(
            replace(project, province=replace(project.province, **changes)), label, f"province {[*changes]}"
        )


def _padded(*parts: Any) -> QWidget:
    layout = column(*parts, spacing=12)
    layout.setContentsMargins(0, 6, 0, 0)
    return holding(layout)
