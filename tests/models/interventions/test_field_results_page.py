from pathlib import Path

from tests.benchmarks.field_results import predictions


def test_the_manual_gives_todays_predictions():
    page = (Path(__file__).parents[3] / "docs" / "field-results.md").read_text(encoding="utf-8")
    assert {name: ratio for name, ratio in predictions().items() if f"| {ratio} " not in page} == {}
