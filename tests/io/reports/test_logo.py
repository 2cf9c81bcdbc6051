import io

import pytest
from PIL import Image

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.reports.logo import placed_logo, read_logo
from tests.io.reports.samples import logo


def test_a_large_photograph_is_made_small_and_keeps_its_shape(tmp_path):
    (tmp_path / "crest.jpg").write_bytes(logo("JPEG", (3000, 1500)))
    content = read_logo(tmp_path / "crest.jpg")
    assert Image.open(io.BytesIO(content)).size == (900, 450)
    assert placed_logo(content)[1:] == pytest.approx((96, 48))


@pytest.mark.parametrize("content", [None, b"", b"<svg/>", logo()[:60]])
def test_what_is_not_a_picture_is_refused_by_name(tmp_path, content):
    if content is not None:
        (tmp_path / "crest.png").write_bytes(content)
    with pytest.raises(PlannerError, match=r"crest\.png"):
        read_logo(tmp_path / "crest.png")
