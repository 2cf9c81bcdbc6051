"""Light and dark looks. Widgets take theirs from a `role` property, which the style sheet matches."""

from dataclasses import asdict, dataclass
from functools import cache

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from malaria_planner.app.runtime.preferences import ThemeChoice
from malaria_planner.io import lettering
from malaria_planner.io.palette import Style


@dataclass(frozen=True)
class Theme:
    dark: bool
    page: str
    panel: str
    field: str
    ink: str
    muted: str
    rule: str
    edge: str
    accent: str
    on_accent: str
    tint: str
    warning: str
    warning_tint: str
    error: str
    error_tint: str

    def colour(self, style: Style) -> QColor:
        return QColor(style.on_dark if self.dark else style.colour)


# fmt: off
LIGHT = Theme(
    False, page="#ffffff", panel="#f3f5f8", field="#ffffff", ink="#1b1f23", muted="#57606a", rule="#dde2e7",
    edge="#aab3bc", accent="#0b66a3", on_accent="#ffffff", tint="#e6f0f8",
    warning="#7a4700", warning_tint="#fdf3df", error="#a4231a", error_tint="#fcebe9",
)
DARK = Theme(
    True, page="#1c2127", panel="#242b33", field="#14181d", ink="#e8ecf0", muted="#a3aeb9", rule="#38414b",
    edge="#5b6773", accent="#62b4ea", on_accent="#0c1a24", tint="#22384a",
    warning="#f2c572", warning_tint="#3b3220", error="#ffa198", error_tint="#44262a",
)
# fmt: on

_STYLE_SHEET = """
*[role="panel"] {{ background: {panel}; }}
QFrame[role="card"] {{ background: {page}; border: 1px solid {rule}; border-radius: 6px; }}
QLabel[role="title"] {{ font-size: 21px; font-weight: 600; }}
QLabel[role="heading"] {{ font-size: 15px; font-weight: 600; }}
QLabel[role="finding"] {{
    font-size: 15px; background: {tint}; border-left: 3px solid {accent}; padding: 6px 8px; }}
QFrame[role="tile"] {{ background: {panel}; border-radius: 6px; }}
QLabel[role="figure"] {{ font-size: 24px; font-weight: 600; color: {accent}; }}
QLabel[role="note"] {{ color: {muted}; font-size: 13px; }}
QLabel[role="warning"] {{
    color: {warning}; background: {warning_tint}; border-left: 3px solid {warning}; padding: 5px 8px; }}
QLabel[role="error"] {{ color: {error}; background: {error_tint}; border-left: 3px solid {error}; padding: 5px 8px; }}
QLabel[role="readout"] {{ font-size: 13px; background: {page}; border: 1px solid {edge}; padding: 3px 5px; }}
QLabel[role="changed"] {{ color: {accent}; font-weight: 600; }}
QFrame[role="notice"] {{ background: {tint}; }}
QFrame[role="problem"] {{ background: {error_tint}; }}
QPushButton {{ background: {page}; border: 1px solid {edge}; border-radius: 4px; padding: 5px 12px; outline: 0; }}
QPushButton:hover, QPushButton:checked {{ background: {tint}; }}
QPushButton:focus {{ border: 2px solid {accent}; padding: 4px 11px; }}
QPushButton:disabled {{ color: {edge}; border-color: {rule}; }}
QPushButton[role="primary"] {{ background: {accent}; color: {on_accent}; border-color: {accent}; font-weight: 600; }}
QPushButton[role="primary"]:focus {{ border-color: {ink}; }}
QPushButton[role="primary"]:disabled {{ background: {rule}; border-color: {rule}; color: {muted}; }}
QToolButton[role="quiet"] {{ color: {accent}; border: 1px solid transparent; border-radius: 4px; padding: 1px 4px; }}
QToolButton[role="quiet"]:hover {{ background: {tint}; }}
QToolButton[role="quiet"]:focus {{ border-color: {accent}; }}
QToolButton[role="quiet"]::menu-indicator {{ image: none; }}
QLineEdit[role="invalid"] {{ border: 2px solid {error}; background: {error_tint}; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {edge}; background: {field}; }}
QCheckBox::indicator:unchecked:focus {{ border-color: {accent}; }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {rule}; top: -1px; }}
QTabBar {{ outline: 0; }}
QTabBar::tab {{ color: {muted}; padding: 7px 11px; border: 0; border-bottom: 2px solid transparent; }}
QTabBar::tab:hover {{ color: {ink}; }}
QTabBar::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {tint}; }}
QTableView {{ border: 1px solid {rule}; gridline-color: {rule}; }}
QTableView[role="findings"]::item {{ padding: 0 4px; }}
QTableView[role="findings"]::item:selected {{ background: {tint}; color: {ink}; }}
QTableView:focus {{ border-color: {accent}; }}
QHeaderView::section {{
    background: {panel}; color: {muted}; border: 0; border-bottom: 1px solid {rule}; padding: 3px 6px; }}
QProgressBar {{ background: {rule}; border: 0; border-radius: 3px; max-height: 6px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
QListWidget[role="pages"] {{ background: {panel}; border: 0; font-size: 16px; outline: 0; }}
QListWidget[role="pages"]::item {{ padding: 6px 8px; border-left: 3px solid transparent; }}
QListWidget[role="pages"]::item:hover {{ background: {tint}; }}
QListWidget[role="pages"]::item:selected {{ color: {accent}; background: {page}; border-left-color: {accent}; }}
QListWidget[role="pages"]::item:selected:focus {{ background: {tint}; }}
"""

_current: Theme | None = None


def current() -> Theme:
    return _current or LIGHT


def apply_theme(choice: ThemeChoice) -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_dark) else LIGHT
    if theme is _current:
        return
    if _current is None:
        application.setStyle("Fusion")
    _current = theme
    application.setPalette(_palette(theme))
    application.setStyleSheet(_STYLE_SHEET.format(**asdict(theme)))
    application.setFont(_font())  # last, or Windows puts its own back on tables, lists and menus


def set_role(widget: QWidget, role: str) -> None:
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        QApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))  # or a frame keeps its old padding


@cache
def _font() -> QFont:
    """The reports' typeface, so that pages fit the same on every system."""
    for bold in (False, True):
        for file in (lettering.font_file(bold), lettering.fallback_font_file(bold)):
            QFontDatabase.addApplicationFontFromData(file.read_bytes())
    font = QFont([lettering.FAMILY, lettering.FALLBACK_FAMILY])
    font.setPixelSize(14)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.panel), QColor(theme.page))
    colours = {
        theme.ink: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Highlight, role.Accent, role.Link, role.LinkVisited),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.Base, QColor(theme.field))
    palette.setColor(role.AlternateBase, QColor(theme.panel))
    palette.setColor(role.ToolTipBase, QColor(theme.panel))
    palette.setColor(role.HighlightedText, QColor(theme.on_accent))
    for each in colours[theme.ink]:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.edge))
    return palette
