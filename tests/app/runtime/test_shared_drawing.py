"""A report's charts, drawn on two cores."""

from malaria_planner.app.runtime.cores.sharing import on_all_cores
from malaria_planner.io.charts import render
from malaria_planner.io.document import Axis, Chart, Series

CHARTS = [Chart(f"Área {n}", Axis("Year"), Axis("Cases"), (Series("Local", (1, 2), (n, 3)),)) for n in range(3)]


def test_a_worker_draws_the_same_plates_and_none_is_drawn_twice(two_cores, monkeypatch):
    drawn_here, usual = [], render._render
    monkeypatch.setattr(render, "_render", lambda picture, *rest: drawn_here.append(picture) or usual(picture, *rest))
    shared = render.render_plates(CHARTS, "pdf", for_each=on_all_cores)
    assert (here := len(drawn_here)) < len(CHARTS)
    assert render.render_plates(CHARTS[::-1], "pdf") == shared
    assert len(drawn_here) == here
    render.render_plates([], "pdf")
    assert render.render_plates(CHARTS, "pdf") == shared
    assert len(drawn_here) == here + len(CHARTS)
