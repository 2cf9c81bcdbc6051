"""Remakes the manual's pictures by following the tutorial in the real window. Name a language's code for its own."""

import os
import sys
import tempfile
from pathlib import Path

LANGUAGE = sys.argv[1] if len(sys.argv) > 1 else "en"
os.environ.update(
    MALARIA_PLANNER_HOME=tempfile.mkdtemp(),
    MALARIA_PLANNER_LANGUAGE=LANGUAGE,
    MALARIA_PLANNER_REGION={"en": "en_GB", "pt": "pt_MZ", "es": "es_CO"}.get(LANGUAGE, LANGUAGE),
)
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PIL import Image  # noqa: E402
from PySide6.QtCore import QEventLoop, QTimer  # noqa: E402
from PySide6.QtWidgets import QAbstractButton  # noqa: E402

from malaria_planner.app.project.examples import EXAMPLES  # noqa: E402
from malaria_planner.ui.application import MainWindow, application  # noqa: E402

IMAGES = Path(__file__).parent.parent / "docs" / "images" / ("" if LANGUAGE == "en" else LANGUAGE)
HEADINGS = {
    "en": "Made-up figures\nDistrict: Lakeside\n\nSeason,Local cases,Imported cases,Not classified,Deaths,Population",
    "pt": "Dados fictícios\nDistrito: Lago\n\nAno,Casos locais,Casos importados,Não classificados,Óbitos,População",
    "fr": "Chiffres fictifs\nDistrict: Lac\n\nAnnée,Cas locaux,Cas importés,Non classés,Décès,Population",
    "es": "Datos ficticios\nDistrito: Lago\n\nAño,Casos locales,Casos importados,Sin clasificar,Defunciones,Población",
}
MADE_UP_ROWS = """
2018/19,212,340,18,3,184 000
2019/20,160,298,9,1,187 500
2020/21,95,121,n/a,0,191 000
2021/22,118,265,12,2,194 700
2022/23,74,310,6,1,198 400
Total,659,1334,45,7,
"""


def settle(window: MainWindow) -> None:
    """Until the workers have been idle for half a second."""
    quiet = 0
    while quiet < 10:
        loop = QEventLoop()
        QTimer.singleShot(50, loop.quit)
        loop.exec()
        quiet = 0 if window.context.jobs.busy() else quiet + 1


def take(window: MainWindow, name: str) -> None:
    window.notices.dismiss()
    settle(window)
    path = IMAGES / f"{name}.png"
    window.grab().save(str(path))
    # A third of the size, and the pictures go into every copy of the program.
    small = Image.open(path).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, 2, dither=Image.Dither.NONE)
    small.save(path, optimize=True)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    application()
    window = MainWindow()
    window.resize(1366, 728)
    window.show()
    examples = {example.key: example for example in EXAMPLES}

    data = window.show_page("data")
    file = Path(tempfile.mkdtemp(), "2018-2023.csv")
    file.write_text(HEADINGS.get(LANGUAGE, HEADINGS["en"]) + MADE_UP_ROWS, encoding="utf-8")
    data.import_files([file])
    take(window, "import")
    data.cancel_import()

    data.open_example(examples["province"])
    for name in ("province", "months", "calibrate", "plan", "budget"):
        page = window.show_page(name)
        if name == "calibrate":
            page.calibrate()
        take(window, name)
    window.show_page("province").findChild(QAbstractButton, "province-report").click()
    take(window, "report")

    if LANGUAGE == "en":  # for a page that is not translated
        data.open_example(examples["eswatini"])
        window.show_page("calibrate").calibrate()
        settle(window)
        explore = window.show_page("explore")
        settle(window)
        explore.controls.form.rows["K1"].field.enter("50")
        take(window, "explore")
    window.shut_down()


if __name__ == "__main__":
    main()
