"""Checks of calibration, the models and the plan, against a separate implementation's figures."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QWidget

from malaria_planner.app.runtime.cores.own_process import in_own_process
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.base.language import _
from malaria_planner.base.numbers import decimal, percent
from malaria_planner.base.progress import SILENT
from malaria_planner.io import palette
from malaria_planner.models import catalogue
from malaria_planner.models.declaration import Model
from malaria_planner.models.planning.scenario import Action, Scenario
from malaria_planner.models.solver import simulate
from malaria_planner.ui.charts.picture_view import PictureView
from malaria_planner.ui.plan.page import PROGRAMME, STOPPING
from malaria_planner.ui.self_test.driver import Check, Driver, expect, expect_in, expect_near, require
from malaria_planner.ui.widgets.blocks import BlocksView

# By model: a time, and how many people (or what share) its first preset leaves infectious then.
_INFECTIOUS = {
    "imported-malaria": (365, 257.46497),
    "seir": (52, 306.7402),
    "sir": (52, 0.60418712),
    "susceptible-immigration-scaled": (2, 0.033371042),
    "climate": (100, 463.73159),
}


def checks() -> list[Check]:
    return [
        Check(_("Calibrate on the average year"), _calibrate_steady),
        Check(_("Calibrate year by year"), _calibrate_yearly),
        Check(_("Share work with a second process"), _second_process),
        *(
            Check(_("Run the model “{title}”").format(title=model.title), partial(_run_model, model))
            for model in catalogue.models().values()
        ),
        Check(_("Move a slider and redraw"), _move_slider),
        Check(_("Analyse a model"), _analyse),
        Check(_("Compare a plan with business as usual"), _plan),
        Check(_("Enter today's programme, and stop it"), _programme),
    ]


def _second_process(_driver: Driver) -> None:
    """Otherwise a copy whose workers cannot start would only be slow, and nobody would know why."""
    setup = catalogue.preset_setup("kzn").changed({"K1": 0.0})
    call = partial(simulate, setup, 365, 2)
    found = in_own_process(call, {})
    expect(_("Local cases"), found.totals["local"], call(SILENT).totals["local"])


def _calibrate(driver: Driver, method: str) -> Any:
    driver.open_example("eswatini")
    page = driver.open_page("calibrate")
    page.controls.method.choose(method)
    driver.press("calibrate")
    return page


def _calibrate_steady(driver: Driver) -> None:
    page = _calibrate(driver, "steady")
    parameters = calibrate(driver.project.fit_inputs, SILENT).setup.parameters
    expect_near("a", parameters["a"], 1.8146992e-7)
    expect_near("δ", parameters["delta"], 4.3306772e-5)
    expect_in(_("the finding"), " ".join(page.result.findings.blocks.sentences), decimal(0.6421324))


def _calibrate_yearly(driver: Driver) -> None:
    _calibrate(driver, "yearly")
    fit = calibrate(driver.project.fit_inputs, SILENT)
    expect(_("the method"), fit.method, "yearly")
    fitted = [year.local.median for year in fit.estimate.by_year]
    # WHO gives 4,813 local cases in these twelve years.
    expect_near(_("the sum of fitted cases"), sum(fitted), 4813, within=0.1)
    reported = np.array([year.observed for year in fit.estimate.by_year], float)
    require(np.corrcoef(fitted, reported)[0, 1] > 0.5, _("the fit does not follow the reported cases"))


def _run_for(driver: Driver, until: float) -> Any:
    page = driver.open_page("explore")
    page.tabs.open(0)
    page.controls.options.length.changed.emit(until)
    driver.settle()
    return page


def _run_model(model: Model, driver: Driver) -> None:
    driver.window.header.model.choose(model.name)
    until, infectious = _INFECTIOUS.get(model.name, (1, None))
    plots = _run_for(driver, until).live.small
    curves = {name: np.asarray(small.plot.chart.series[-1].y) for name, small in plots.items()}
    expect(_("the list of plots"), list(curves), list(model.compartment))
    require(all(np.all(curve >= 0) for curve in curves.values()), _("a curve is negative or unknown"))
    if infectious is not None:
        expect_near(model.infectious, curves[model.infectious][-1], infectious)


def _move_slider(driver: Driver) -> None:
    page = _run_for(driver, 730)
    page.controls.form.rows["K1"].slider.setValue(0)
    driver.settle()
    plot = page.live.large.plot
    expect_near("Ih", plot.chart.series[-1].y[-1], 8.6553961)
    require(_pixels_of(plot, palette.MODEL) > plot.width() / 4, _("the curve is not drawn"))


def _pixels_of(widget: QWidget, style: palette.Style) -> int:
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32)
    return int(np.isin(pixels, [QColor(style.colour).rgb(), QColor(style.on_dark).rgb()]).sum())


def _analyse(driver: Driver) -> None:
    tabs = driver.open_page("explore").tabs
    said = []
    for index in filter(tabs.isTabVisible, range(1, tabs.count())):
        tab = tabs.open(index)
        driver.settle()
        said += [sentence for view in tab.findChildren(BlocksView) for sentence in view.sentences]
        for view in tab.findChildren(PictureView):
            require(view.image.pixmap(), _("a picture is missing from {tab}").format(tab=tabs.tabText(index)))
    tabs.open(0)
    expect_in("R0", " ".join(said), decimal(0.3703))


def _plan(driver: Driver) -> None:
    page = driver.open_page("plan")
    page.horizon.setValue(5)
    page.scenarios.add(Scenario("No imports", (Action("source", {"cut": 1.0}),)))
    driver.settle()
    page.tabs.open(0).measure.choose("local")
    usual, *_others, planned = page.tabs.open(0).chart.plot.chart.series
    # The lines are medians of drawn counts.
    expect_near(usual.name, usual.y[-1], 73.07, within=0.05)
    expect(planned.name, planned.y[-1], 0)
    chance = page.tabs.open(1)
    driver.settle()
    expect_in(_("the chance of elimination"), " ".join(chance.above.sentences), percent(0.48))


def _programme(driver: Driver) -> None:
    page, before = driver.open_page("plan"), driver.project
    (fields,) = page.tabs.open(PROGRAMME).columns
    fields.coverage["spraying"].enter("85")
    fields.indoors.enter("86")
    stopping = page.tabs.open(STOPPING)
    driver.settle()
    # Stopping multiplies the preset's Rc, the square of its R0, by 10.29.
    expect_in(_("the danger of stopping"), " ".join(stopping.blocks.sentences), decimal(0.3703**2 * 10.29))
    page.tabs.open(0)
    page.context.edit(before, _("today's programme"))
