from dataclasses import replace

from malaria_planner.app.findings.parameters import parameters_table
from malaria_planner.app.reports.exploring import baseline_of
from tests.projects import example_project


def test_each_parameter_says_where_its_value_came_from():
    project = example_project("kwazulu-natal").with_assumed({"sigma": 1 / 90})
    rows = {row[1]: row for row in parameters_table(baseline_of(replace(project, overrides={"b": 0.1}))).rows}
    origins = {symbol: row[4].split(" [")[0] for symbol, row in rows.items()}
    assert origins["a"] == origins["δ"] == "Fitted"
    assert origins["σ"] == origins["b"] == "Changed by the user"
    assert origins["L"] == origins["γ₁"] == "Assumed"
    assert (origins["K₁"], origins["θ"]) == ("From the data", "Literature")
    assert rows["σ"][2:4] == (90, "days")


def test_an_examples_published_value_is_not_called_the_users():
    assert baseline_of(example_project("kwazulu-natal")).origins["L"] == "literature"
