"""From a slider's move to repainted plots, beside the plain way of doing the same."""

import math
from itertools import chain
from statistics import median

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGridLayout, QWidget
from scipy.integrate import solve_ivp

from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.equations import rates_of_one
from malaria_planner.models.solver import RELATIVE_TOLERANCE
from tests.benchmarks.harness import finish, open_window, repaint, wait
from tests.benchmarks.results import milliseconds, report

# A hand that drags to and fro, as shares of the slider's length.
DRAG = [0.5 + 0.45 * math.sin(move / 12) for move in range(75)]
ROUNDS = 7
TIMES = np.linspace(0, 3650, 121)


def ours():
    window = open_window()
    page = window.show_page("explore")
    finish(window)
    wait(0.3)
    slider = page.controls.form.rows["K1"].slider
    slider.setSliderDown(True)

    def move(share):
        slider.setValue(round(share * slider.maximum()))
        finish(window)

    timings = [milliseconds(lambda share=share: move(share)) for share in DRAG]
    window.shut_down()
    window.hide()
    return timings


def solve_plainly(imports):
    setup = preset_setup("kzn").changed({"K1": imports / 365})
    rates = rates_of_one(setup.model, setup.parameters)
    start = [*setup.start_vector, *np.zeros(len(setup.model.all_tallies))]

    def change(time, state):
        return rates(state, time).copy()

    return solve_ivp(change, (0, 3650), start, t_eval=TIMES, rtol=RELATIVE_TOLERANCE).y


def plain():
    """The same eight plots in the same space, with pyqtgraph's defaults."""
    window, baseline = QWidget(), solve_plainly(460)
    grid, curves = QGridLayout(window), []
    for index, compartment in enumerate([2, *range(7)]):
        plot = pg.PlotWidget()
        plot.plot(TIMES, baseline[compartment])
        curves.append((compartment, plot.plot(TIMES, baseline[compartment], pen="c")))
        grid.addWidget(plot, *((1 + (index - 1) // 4, (index - 1) % 4) if index else (0, 0, 1, 4)))
    for row, stretch in enumerate((2, 1, 1)):
        grid.setRowStretch(row, stretch)
    window.setGeometry(0, 0, 890, 520)
    window.show()
    wait(0.3)

    def move(share):
        solved = solve_plainly(share * 1400)
        for compartment, curve in curves:
            curve.setData(TIMES, solved[compartment])
        repaint()

    timings = [milliseconds(lambda share=share: move(share)) for share in DRAG]
    window.close()
    return timings


if __name__ == "__main__":
    # In turns, so that a slow spell of the machine falls on both.
    rounds = [(ours(), plain()) for _round in range(ROUNDS)]
    quick, slow = (median(chain(*timings)) for timings in zip(*rounds, strict=True))
    what = "Slider move to repainted plots, median"
    report(what, f"{quick:.1f} ms", f"{slow:.1f} ms", f"{slow / quick:.1f}× faster", "6×", slow >= 6 * quick)
