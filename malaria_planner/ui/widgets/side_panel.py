"""The controls at the side of a page."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget


class SidePanel(QScrollArea):
    """Keeps its usual width, unless a longer language needs more. It never narrows, so the page holds still."""

    def __init__(self, content: QWidget, usual_width: int) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFixedWidth(usual_width)
        self.setWidget(content)  # which also sends its events to eventFilter

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.LayoutRequest) and (content := self.widget()) is watched:
            needed = content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width()
            self.setFixedWidth(max(self.width(), needed))
        return super().eventFilter(watched, event)
