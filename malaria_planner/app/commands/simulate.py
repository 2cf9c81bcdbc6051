"""`simulate`: runs a model."""

import argparse

from malaria_planner.app.calibration import caveats
from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.app.commands.sources import add_run, project_to_run
from malaria_planner.app.explore import findings
from malaria_planner.app.explore.run import Exploration, explore
from malaria_planner.base.language import _
from malaria_planner.io.document import Column, Format, Table, Text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run(parser)


def run(arguments: argparse.Namespace) -> Outcome:
    project = project_to_run(arguments)
    exploration = explore(project)
    question, result = exploration.question, exploration.run
    model, parameters = question.setup.model, question.setup.parameters
    fit, cautions = question.baseline.calibration, [text.text for text in findings.cautions(exploration)]
    doubts = [warning for warning in (caveats.warnings(fit) if fit else ()) if warning not in cautions]
    data = {
        "model": model.name,
        "parameters": model.resolve(parameters),
        "R0": model.r0(parameters),
        "Rc": model.rc(parameters),
        "time": result.time,
        "series": result.series,
        "totals": dict.fromkeys(("local", "imported", "deaths")) | result.totals,
        "warnings": [*doubts, *cautions],
    }
    return Outcome(
        data,
        (*(Text(doubt, "warning") for doubt in doubts), *findings.exploration_blocks(exploration), _ends(exploration)),
    )


def _ends(exploration: Exploration) -> Table:
    compartments = exploration.question.setup.model.compartment
    return Table(
        _("Compartments"),
        (Column(_("Compartment")), Column(_("At the start"), Format.NUMBER), Column(_("At the end"), Format.NUMBER)),
        tuple(
            (f"{compartments[name].label} ({name})", float(values[0]), float(values[-1]))
            for name, values in exploration.run.series.items()
        ),
    )
