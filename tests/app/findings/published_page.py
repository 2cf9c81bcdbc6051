"""Writes the figures of docs/published-results.md: `python -m tests.app.findings.published_page`."""

from pathlib import Path

from malaria_planner.app.findings.published_figures import printed_table
from malaria_planner.app.tasks.gallery.experiment_runs import printed_and_ours
from malaria_planner.app.tasks.gallery.paper_list import PAPERS

PAGE = Path(__file__).parents[3] / "docs" / "published-results.md"


def _row(cells):
    return f"| {' | '.join(cells)} |"


def _parts():
    for paper in PAPERS:
        yield f"## {paper.title}"
        yield f"{paper.source}."
        for experiment in paper.experiments:
            yield f"### {experiment.title}"
            yield experiment.description
            if experiment.printed:
                table = printed_table(printed_and_ours(experiment))
                headings = [column.heading for column in table.columns]
                yield "\n".join(map(_row, [headings, ["---"] * len(headings), *table.rows]))


def true_page():
    """The page as it is down to the first paper, and from there as the gallery has it."""
    opening = PAGE.read_text(encoding="utf-8").split(f"## {PAPERS[0].title}")[0]
    return opening + "\n\n".join(_parts()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(true_page(), encoding="utf-8", newline="\n")
