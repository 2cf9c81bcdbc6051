"""The offline manual, which shows the Markdown files of docs/."""

import re
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QResizeEvent, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from malaria_planner.base.language import _, current_language
from malaria_planner.ui import theme
from malaria_planner.ui.widgets.basics import column, holding, row

_PACKAGE = Path(__file__).parents[2]
_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_LINK = re.compile(r"\]\(([\w-]+\.md)\)")


def manual_folder() -> Path:
    """Inside an installed package, or beside it in a checkout."""
    shipped = _PACKAGE / "manual"
    return shipped if shipped.is_dir() else _PACKAGE.parent / "docs"


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class Manual(QDialog):
    """Its contents are the links of index.md, in order."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setWindowTitle(_("Malaria Planner manual"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(min(1080, window.width() - 40), window.height() - 40)
        self._folder = manual_folder()
        self._names = list(dict.fromkeys(_LINK.findall(self._read("index.md"))))
        self.page = ""
        self.contents = QListWidget()
        self.contents.setAccessibleName(_("Contents"))
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setFrameShape(QListWidget.Shape.NoFrame)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([self._read(name).partition("\n")[0].lstrip("# ") for name in self._names])
        self.contents.currentRowChanged.connect(lambda index: self.open_page(self._names[index]))
        self.search = QLineEdit(placeholderText=_("Search the manual"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.text = QTextBrowser(openLinks=False)
        self.text.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.text.anchorClicked.connect(self._follow_link)
        side = holding(column(self.search, (self.contents, 1), margin=8), "panel")
        side.setFixedWidth(220)
        self.setLayout(row(side, (self.text, 1), spacing=0))

    def open_page(self, name: str, heading: str = "") -> None:
        self.page = name
        self.show()
        self.raise_()
        self.activateWindow()
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self._names.index(name) if name in self._names else -1)
        self.text.setMarkdown(self._read(name))
        self.text.document().setDocumentMargin(22)
        self._typeset()
        self._fit_pictures()
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        if heading:
            self.text.scrollToAnchor(heading)
        elif self.search.text():
            self._find_next()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _read(self, name: str) -> str:
        """In the window's language where the page has been translated, as tutorial.pt.md is."""
        translated = (self._folder / name).with_suffix(f".{current_language()}.md")
        try:
            return (translated if translated.is_file() else self._folder / name).read_text(encoding="utf-8")
        except OSError:
            return _("This page of the manual is missing. Install the program again to restore it.")

    def _typeset(self) -> None:
        """Qt's Markdown leaves headings cramped and without anchors, and tables without padding."""
        document = self.text.document()
        block = document.begin()
        while block.isValid():
            cursor, spacing = QTextCursor(block), block.blockFormat()
            if spacing.headingLevel():
                spacing.setTopMargin(18)
                spacing.setBottomMargin(6)
                cursor.setBlockFormat(spacing)
                cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
                anchor = cursor.charFormat()
                anchor.setAnchor(True)
                anchor.setAnchorNames([anchor_of(block.text())])
                cursor.mergeCharFormat(anchor)
            elif block.text() == _PICTURE:
                spacing.setTopMargin(10)
                spacing.setBottomMargin(14)
                cursor.setBlockFormat(spacing)
            elif spacing.nonBreakableLines():
                spacing.setNonBreakableLines(False)
                spacing.setBackground(self.palette().alternateBase())
                cursor.setBlockFormat(spacing)
            elif not (block.textList() or cursor.currentTable()):
                spacing.setTopMargin(8)
                spacing.setBottomMargin(8)
                cursor.setBlockFormat(spacing)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(5)
                look.setBorderCollapse(True)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(QColor(theme.current().rule))
                table.setFormat(look)

    def _fit_pictures(self) -> None:
        """Pictures are scaled here, smoothly, to the width of the page."""
        document, scale = self.text.document(), self.devicePixelRatioF()
        room = max(self.width() - 300, 200)
        for name in re.findall(r"!\[[^\]]*\]\(([^)]+)\)", self._read(self.page) if self.page else ""):
            picture = QImage(str(self._folder / name))
            if not picture.isNull():
                width = round(min(picture.width(), room) * scale)
                picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                picture.setDevicePixelRatio(scale)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        document.markContentsDirty(0, document.characterCount())

    def _follow_link(self, url: QUrl) -> None:
        """Only within the manual: the program never reaches for the network."""
        name = url.path() or self.page
        if url.isRelative() and name.endswith(".md") and (self._folder / name).is_file():
            self.open_page(name, url.fragment())

    def _filter(self, words: str) -> None:
        for index, name in enumerate(self._names):
            self.contents.item(index).setHidden(words.casefold() not in self._read(name).casefold())

    def _find_next(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())
