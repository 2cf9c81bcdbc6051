"""The list of pages at the side of the window, under the names of their groups."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QListWidget, QStyledItemDelegate, QStyleOptionViewItem

from malaria_planner.base.language import _
from malaria_planner.ui import theme
from malaria_planner.ui.shell.pages import PAGES

_HEADING, _GAP = 30, 14  # pixels above a page that opens a group, or follows one


class PageList(QListWidget):
    """It has one row for each page. A group's name is painted above its first page, so keys never stop on it."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "pages")
        self.setAccessibleName(_("Pages"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Grouped(self))
        self.addItems([page.title for page in PAGES])
        self.setCurrentRow(0)


def _room_above(row: int) -> int:
    if row == 0 or PAGES[row].group == PAGES[row - 1].group:
        return 0
    return _HEADING if PAGES[row].group else _GAP


class _Grouped(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(0, _room_above(index.row()))

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        above, item = _room_above(index.row()), QStyleOptionViewItem(option)
        if above:
            font = QFont(option.font)
            font.setPixelSize(12)
            font.setWeight(QFont.Weight.DemiBold)
            painter.save()
            painter.setFont(font)
            painter.setPen(QColor(theme.current().muted))
            place = option.rect.adjusted(13, 0, 0, above - option.rect.height())
            painter.drawText(place, Qt.AlignmentFlag.AlignBottom, PAGES[index.row()].group)
            painter.restore()
        item.rect = option.rect.adjusted(0, above, 0, 0)
        super().paint(painter, item, index)
