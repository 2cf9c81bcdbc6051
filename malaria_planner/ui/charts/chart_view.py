"""Live plots with their title, legend and export menu."""

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from malaria_planner.base.language import _
from malaria_planner.io.document import Chart, Panels
from malaria_planner.ui.charts.export import export_button
from malaria_planner.ui.charts.legend import Legend
from malaria_planner.ui.charts.plot import Plot
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, clear, column, row

_PANELS_ACROSS = 3


class ChartView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.plot, self._legend = Plot(), Legend()
        self._title, self._note = Label(role="heading"), Label(role="note")
        self.export = export_button(context, lambda: self.plot.chart)
        self._heading = row((self._title, 1), self.export)
        self.setLayout(column(self._heading, self._legend, (self.plot, 1), self._note, spacing=2))
        context.theme_changed.connect(self._restyle)

    def add_control(self, control: QWidget) -> None:
        """Beside the title."""
        self._heading.insertWidget(self._heading.indexOf(self.export), control)

    def show_block(self, chart: Chart, hold: bool = False) -> None:
        """`hold` keeps the axes still, for use while a slider is dragged."""
        self._title.setText(chart.title)
        self._note.say(chart.note)
        self._legend.show_series(chart.series)
        self.plot.setAccessibleName(chart.title)
        self.plot.show_chart(chart, hold)

    def _restyle(self) -> None:
        if self.plot.chart:
            self.show_block(self.plot.chart)


class SmallChart(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.title, self.plot = Label(role="note", wrap=False), Plot(compact=True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self.title, (self.plot, 1), spacing=0))
        context.theme_changed.connect(self._restyle)

    def show_block(self, chart: Chart, hold: bool = False) -> None:
        self.title.setText(chart.title)
        self.plot.setAccessibleName(chart.title)
        self.plot.show_chart(chart, hold)

    def _restyle(self) -> None:
        if self.plot.chart:
            self.show_block(self.plot.chart)


class PanelsView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.panels: Panels | None = None
        self.charts: list[SmallChart] = []
        self._title, self._note, self._legend = Label(role="heading"), Label(role="note"), Legend()
        self._grid = QGridLayout()
        heading = row((self._title, 1), export_button(context, lambda: self.panels))
        self.setLayout(column(heading, self._legend, self._grid, self._note, spacing=4))

    def show_block(self, panels: Panels) -> None:
        self.panels = panels
        self._title.setText(panels.title)
        across = _("Across: {axis}.").format(axis=panels.charts[0].x.label) if panels.charts else ""
        self._note.say(f"{across} {panels.note}".strip())
        self._legend.show_series([series for chart in panels.charts for series in chart.series])
        if len(self.charts) != len(panels.charts):
            clear(self._grid)
            self.charts = [SmallChart(self._context) for _chart in panels.charts]
            for index, small in enumerate(self.charts):
                small.setFixedHeight(150)
                self._grid.addWidget(small, *divmod(index, 2 if len(self.charts) == 4 else _PANELS_ACROSS))
        for small, chart in zip(self.charts, panels.charts, strict=True):
            small.show_block(chart)
