"""Heat maps, rankings, diagrams and equations, which are drawn in a worker just as for the report."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.charts.render import render_for_screen
from malaria_planner.io.document import Picture
from malaria_planner.ui import theme
from malaria_planner.ui.charts.export import export_button
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, row

_WIDEST = 780


class PictureView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.picture: Picture | None = None
        self._asked: object = None
        self._drawing = False
        self._title, self._note, self.image = Label(role="heading"), Label(role="note"), Label(role="note")
        self.image.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.image.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.image.setFixedHeight(220)
        heading = row((self._title, 1), export_button(context, lambda: self.picture))
        self.setLayout(column(heading, self.image, self._note, spacing=4))
        self._settled = QTimer(self, singleShot=True, interval=120)
        self._settled.timeout.connect(self._draw)
        context.theme_changed.connect(self._draw)

    def show_block(self, picture: Picture) -> None:
        if picture != self.picture:
            self.picture, self._asked = picture, None
            self._title.setText(picture.title)
            self._note.say(picture.note)
            self.image.setText(_("Drawing…"))
            self.image.setAccessibleName(picture.title)
            if self.isVisible():
                self._draw()
            else:  # it has no width until it is laid out, and would be drawn twice
                QTimer.singleShot(0, self, self._draw)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._settled.start()

    def _draw(self) -> None:
        scale, jobs = self.devicePixelRatioF(), self._context.jobs
        asked = (self.picture, min(max(self.width(), 320), _WIDEST), scale, theme.current().dark)
        if (picture := self.picture) is None or asked == self._asked or self._drawing:
            return
        self._asked, self._drawing, look = asked, True, asked[1:]
        jobs.run(
            jobs.spare_lane("picture"),
            self,
            lambda _progress: render_for_screen(picture, *look),
            partial(self._drawn, picture, scale),
            self._failed,
        )

    def _drawn(self, picture: Picture, scale: float, content: bytes) -> None:
        self._drawing = False
        if picture == self.picture:
            pixmap = QPixmap()
            pixmap.loadFromData(content)
            pixmap.setDevicePixelRatio(scale)
            self.image.setPixmap(pixmap)
            self.image.setFixedHeight(round(pixmap.height() / scale))
        else:
            self._asked = None
        self._draw()

    def _failed(self, error: PlannerError) -> None:
        self._drawing = False
        self.image.setText(str(error))
        self._draw()
