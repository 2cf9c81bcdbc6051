"""The menu from which any picture is copied or saved, drawn afresh for print."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QMenu, QToolButton

from malaria_planner.base.language import _
from malaria_planner.io.atomic import write_file
from malaria_planner.io.charts.files import safe_file_name
from malaria_planner.io.charts.render import PictureFormat, PictureSize, render_picture
from malaria_planner.io.document import Picture
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import quiet_button

_FORMATS: dict[str, PictureFormat] = {".png": "png", ".svg": "svg", ".pdf": "pdf"}


def export_button(context: Context, shown: Callable[[], Picture | None]) -> QToolButton:
    made = quiet_button(_("Copy or save"))
    menu = QMenu(made)

    def add(text: str, act: Callable[[Context, Picture, PictureSize], None], size: PictureSize) -> None:
        menu.addAction(text, lambda: act(context, picture, size) if (picture := shown()) else None)

    add(_("Copy for a slide"), copy_picture, "slide")
    add(_("Copy for a page"), copy_picture, "page")
    add(_("Save for a slide…"), save_picture, "slide")
    add(_("Save for a page…"), save_picture, "page")
    made.setMenu(menu)
    return made


def copy_picture(context: Context, picture: Picture, size: PictureSize) -> None:
    def copy(image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        context.notify(_("The chart is on the clipboard."))

    context.jobs.run(
        "clipboard",
        context,
        lambda _progress: render_picture(picture, "png", size),
        lambda content: copy(QImage.fromData(content)),
        lambda error: context.notify(str(error), problem=True),
    )


def save_picture(context: Context, picture: Picture, size: PictureSize, path: Path | None = None) -> None:
    kinds = {".png": _("PNG picture, 300 dpi"), ".svg": _("SVG drawing"), ".pdf": _("PDF drawing")}
    if path := path or context.ask_save_path(_("Save the chart"), safe_file_name(picture.title), kinds):
        target = path
        context.save_file(
            target,
            lambda _progress: write_file(target, render_picture(picture, _FORMATS[target.suffix.lower()], size)),
            lambda: save_picture(context, picture, size),
        )
