"""A map of 250 areas: recolouring it beside a redraw of the live plots, and reading it at ten times the vertices."""

import json
import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain, product
from pathlib import Path
from statistics import median

import numpy as np
import psutil

from malaria_planner.app.project import Project
from malaria_planner.app.tasks.atlas import places_of
from malaria_planner.io.boundaries.reading import read_boundaries
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.ui.charts.plot import Plot
from tests.benchmarks.harness import finish, open_window, repaint, wait
from tests.benchmarks.results import milliseconds, report

CELLS = list(product(range(25), range(10)))
YEARS = range(2010, 2025)
FEW, MANY = 100, 1000  # vertices on each of an area's four sides
ROUNDS = 3


def made_up_cases():
    """Totals only, so that no fit competes for the processor."""
    counts = np.random.default_rng(0).lognormal(2, 2, (len(CELLS), len(YEARS))).round()
    rows = (
        CaseRow(f"Area {at}", year, total=float(count), population=50_000.0)
        for at, own in enumerate(counts)
        for year, count in zip(YEARS, own, strict=True)
    )
    return CaseTable(tuple(rows))


def boundary_file(folder, side):
    """Squares on a plane that is bent at several scales, so that neighbours share winding borders."""
    steps = np.arange(side)
    around = np.concatenate([steps, side + 1j * steps, side - steps + 1j * side, 1j * (side - steps), [0]])
    features = []
    for at, (column, row) in enumerate(CELLS):
        z = (around + side * complex(column, row)) / side
        z += sum(0.1 / n * (np.sin(n * 3 * z.imag) + 1j * np.sin(n * 3 * z.real)) for n in (1, 3, 11, 37))
        ring = np.column_stack([30 + z.real / 10, z.imag / 5]).round(7).tolist()
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "properties": {"name": f"Area {at}"}, "geometry": geometry})
    path = folder / f"{side}.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def read(path):
    """In a new process, whose peak memory is then the reading's own. It includes what GEOS allocates."""
    places, process = places_of(made_up_cases()), psutil.Process()
    before, start = process.memory_info().rss, time.process_time()
    boundaries = read_boundaries(path, places)
    return boundaries, time.process_time() - start, (_peak_bytes(process) - before) / 1e6


def _peak_bytes(process):
    if hasattr(info := process.memory_info(), "peak_wset"):
        return info.peak_wset
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.partition("VmHWM:")[2].split()[0])


def recolourings(window, boundaries):
    """From a move of the year slider until the map and the key figures are on the screen."""
    window.context.session.start(replace(Project().with_cases(made_up_cases()), boundaries=boundaries))
    slider = window.show_page("province").overview.year
    finish(window)
    wait(0.3)
    slider.setSliderDown(True)
    timings = [milliseconds(lambda year=year: (slider.setValue(year), repaint())) for year in [*YEARS] * 3]
    slider.setSliderDown(False)
    return timings


def redraws(window):
    """Explore's eight plots with their axes held and no solving. Each curve moves enough to be painted."""
    window.context.session.start(Project())
    page = window.show_page("explore")
    finish(window)
    wait(0.3)
    plots = [(plot, plot.chart) for plot in page.findChildren(Plot) if plot.isVisible()]

    def scaled(chart, share):
        return replace(chart, series=tuple(replace(one, y=tuple(np.multiply(one.y, share))) for one in chart.series))

    def redraw(charts):
        for (plot, _chart), chart in zip(plots, charts, strict=True):
            plot.show_chart(chart, hold=True)
        repaint()

    frames = [[scaled(chart, 1 - step % 2 / 10) for _plot, chart in plots] for step in range(45)]
    return [milliseconds(lambda charts=charts: redraw(charts)) for charts in frames]


def main():
    with tempfile.TemporaryDirectory() as folder:
        readings = []
        for side in (FEW, MANY):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                readings.append(pool.submit(read, boundary_file(Path(folder), side)).result())
    (small, seconds, memory), (large, more_seconds, more_memory) = readings
    window = open_window()
    rounds = [(recolourings(window, small), recolourings(window, large), redraws(window)) for _round in range(ROUNDS)]
    window.shut_down()
    *maps, plots = (median(chain(*timings)) for timings in zip(*rounds, strict=True))
    for ours, vertices in zip(maps, ("100,000", "1,000,000"), strict=True):
        what = f"Recolouring a map of 250 areas and {vertices} vertices"
        report(what, f"{ours:.1f} ms", f"{plots:.1f} ms", f"{ours / plots:.1f}×", "3×", ours <= 3 * plots)
    ratios = more_seconds / seconds, more_memory / memory
    report(
        "Reading a map of 1,000,000 vertices",
        f"{more_seconds:.2f} s, {more_memory:.0f} MB",
        f"{seconds:.2f} s, {memory:.0f} MB",
        "{:.1f}× and {:.1f}×".format(*ratios),
        "12×",
        max(ratios) <= 12,
    )


if __name__ == "__main__":
    main()
