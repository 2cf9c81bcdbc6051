from dataclasses import replace

import pytest

from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.io.charts.files import safe_file_name, save_pictures
from tests.io.charts.samples import EQUATIONS


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("São Tomé: cases 2019/20?", "São Tomé cases 2019 20"),
        ("../..\\up", "up"),
        ("CON", "_CON"),
        ("nul.x", "_nul.x"),
        ("Congo.", "Congo"),
        ("*?\x00", "Untitled"),
        ("δ" * 200, "δ" * 34),
    ],
)
def test_names_suit_every_system(text, name):
    assert safe_file_name(text) == name


def test_charts_with_one_title_get_a_file_each(tmp_path):
    paths = save_pictures([replace(EQUATIONS, title="A/B")] * 2, tmp_path, "svg", "page")
    assert [path.name for path in paths] == ["01 A B.svg", "02 A B.svg"]
    assert sorted(tmp_path.iterdir()) == list(paths)


def test_cancelling_leaves_no_files(tmp_path):
    progress = Progress(lambda _fraction, _text: progress.cancel())
    with pytest.raises(Cancelled):
        save_pictures([EQUATIONS] * 2, tmp_path, "svg", "page", progress)
    assert list(tmp_path.iterdir()) == []
