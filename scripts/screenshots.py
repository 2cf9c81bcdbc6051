"""Remakes the pictures in docs/images by following the tutorial in the real window."""

import os
import tempfile
from pathlib import Path

os.environ["MALARIA_PLANNER_HOME"] = tempfile.mkdtemp()
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, QTimer

from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.ui.application import MainWindow, application

IMAGES = Path(__file__).parent.parent / "docs" / "images"
MADE_UP_RETURN = """Made-up figures
District: Lakeside

Season,Local cases,Imported cases,Not classified,Deaths,Population at risk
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
    window.grab().save(str(IMAGES / f"{name}.png"), quality=0)


def main() -> None:
    application()
    window = MainWindow()
    window.resize(1366, 728)
    window.show()
    examples = {example.key: example for example in EXAMPLES}

    data = window.show_page("data")
    file = Path(tempfile.mkdtemp(), "Lakeside.csv")
    file.write_text(MADE_UP_RETURN, encoding="utf-8")
    data.import_files([file])
    take(window, "import")
    data.cancel_import()
    data.open_example(examples["eswatini"])
    take(window, "data")

    window.show_page("calibrate").calibrate()
    take(window, "calibrate")

    explore = window.show_page("explore")
    settle(window)
    explore.controls.form.rows["K1"].field.enter("50")
    take(window, "explore")
    explore.controls.reset.click()

    plan = window.show_page("plan")
    take(window, "plan")
    plan.tabs.open(2)
    take(window, "target")
    window.show_page("report")
    take(window, "report")

    data.open_example(examples["province"])
    window.show_page("province")
    take(window, "areas")
    window.context.choose_area(next(area for area in window.context.project.cases.areas if "Lakeshore" in area))
    window.show_page("months")
    take(window, "months")
    window.show_page("budget")
    take(window, "budget")
    window.shut_down()


if __name__ == "__main__":
    main()
