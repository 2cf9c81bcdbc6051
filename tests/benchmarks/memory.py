"""Resident memory after a long day, beside that after its first minutes."""

import math
from dataclasses import replace

import psutil

from tests.benchmarks.harness import finish, open_window, wait
from tests.benchmarks.results import report
from tests.projects import example_project


def main():
    window = open_window()
    window.context.edit(example_project("eswatini"), "example")

    def fit(number):
        """Each has other assumptions, so none is remembered from before."""
        page, project = window.show_page("calibrate"), window.context.project
        settings = replace(project.calibration, detected_local=1 - number / 200)
        window.context.edit(replace(project, calibration=settings), "detection")
        page.calibrate()
        finish(window)

    def slide():
        page = window.show_page("explore")
        finish(window)
        slider = page.controls.form.rows["K1"].slider
        slider.setSliderDown(True)
        for move in range(100):
            slider.setValue(round(slider.maximum() * (0.5 + 0.45 * math.sin(move / 8))))
            finish(window)
        slider.setSliderDown(False)

    def megabytes():
        wait(2)
        return psutil.Process().memory_info().rss / 1e6

    for number in range(50):
        fit(number)
        slide()
        if number == 0:
            first = megabytes()
    last = megabytes()
    window.shut_down()
    more = last / first - 1
    what, target = "Memory after 5,000 moves and 50 fits", "under 10% and 500 MB"
    report(what, f"{last:.0f} MB", f"{first:.0f} MB", f"{more:.1%} more", target, more < 0.1 and last < 500)


if __name__ == "__main__":
    main()
