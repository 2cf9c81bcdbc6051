"""The PDF's own pages, kept up to date as the project changes."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QImage, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from malaria_planner.app.project import Project
from malaria_planner.app.reports.exporting import ReportPages, preview_pages
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.reports.pdf_pages import PageImage
from malaria_planner.ui import theme
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, holding, scrolling
from malaria_planner.ui.widgets.results import Computed

_PIXELS_ACROSS = 1240  # A4 at 150 dpi
_LANE = "report preview"
_WIDEST = 820
_GAP = 14
_A4 = 297 / 210
_PAUSE_MS = 700  # in typing, before the pages are set again


class Pages(QWidget):
    """One under another. Only those in view are held unpacked."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Preview of the report"))
        self.pages: tuple[PageImage, ...] = ()
        self._unpacked: dict[tuple[int, int], QImage] = {}

    def show_pages(self, pages: tuple[PageImage, ...]) -> None:
        self.pages, self._unpacked = pages, {}
        self.setAccessibleDescription(pages[0].text)
        self._fit_height()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def paintEvent(self, event: QPaintEvent) -> None:
        in_view, ratio = self.visibleRegion().boundingRect(), self.devicePixelRatioF()
        kept = {}
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(theme.current().rule))
            for index, page in enumerate(self.pages):
                place = self._place(index)
                if not place.intersects(in_view):
                    continue
                key = index, round(place.width() * ratio)
                if key not in self._unpacked:
                    image = QImage.fromData(page.png)
                    self._unpacked[key] = image.scaledToWidth(key[1], Qt.TransformationMode.SmoothTransformation)
                kept[key] = self._unpacked[key]
                painter.drawImage(place, kept[key])
        self._unpacked = kept

    def _place(self, index: int) -> QRect:
        width = max(min(self.width() - 2 * _GAP, _WIDEST), 100)
        height = round(width * _A4)
        return QRect((self.width() - width) // 2, _GAP + index * (height + _GAP), width, height)

    def _fit_height(self) -> None:
        self.setMinimumHeight(self._place(len(self.pages)).top())


def _preview(project: Project, progress: Progress) -> ReportPages:
    return preview_pages(project, _PIXELS_ACROSS, progress)


class ReportPreview(Computed[ReportPages]):
    def __init__(self, context: Context) -> None:
        pages, warning = Pages(), Label(role="warning")
        content = holding(column(warning, scrolling(pages), spacing=0))

        def present(made: ReportPages) -> None:
            warning.say(" ".join(made.warnings))
            pages.show_pages(made.pages)

        super().__init__(context, _LANE, content, _preview, present, lambda project: project)
        warning.hide()
        self.pages = pages
        self._last: Project | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(lambda: Computed.follow(self, self.context.project))

    def follow(self, project: Project) -> None:
        last, self._last = self._last, project
        if last is not None and _without_words(last) == _without_words(project):
            self._pause.start()
        else:
            super().follow(project)

    def hideEvent(self, event: QHideEvent) -> None:
        """Work for pages that nobody is looking at would slow the sliders."""
        self._pause.stop()
        if not event.spontaneous() and self.context.jobs.busy(_LANE):
            self.forget()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        super().follow(self.context.project)


def _without_words(project: Project) -> Project:
    return replace(project, report=replace(project.report, title="", author="", organisation="", notes=""))
