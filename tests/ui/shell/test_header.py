from malaria_planner.models import catalogue
from tests.app.fit_projects import project_of, rows


def test_every_models_name_fits_and_a_long_areas_ends_in_an_ellipsis(window, qtbot):
    window.context.edit(project_of(rows("Alto Limpopo " * 9, local=[1], imported=[1])), "data")
    qtbot.wait(1)
    assert window.header.area.shown_text.endswith("…")
    for model in catalogue.models().values():
        window.header.model.choose(model.name)
        assert window.header.model.shown_text == model.title
