"""`analyse`: R0, equilibria and their stability, sensitivity, sweeps, and the arrivals that explain local cases."""

import argparse
import ast
from pathlib import Path
from typing import Any

from malaria_planner.app.analysis import explored
from malaria_planner.app.analysis.inverse import answer
from malaria_planner.app.analysis.sensitivity import elasticities_of_cases
from malaria_planner.app.analysis.settings import ImportsQuestion, SweepChoice
from malaria_planner.app.analysis.sweep import chosen_sweep
from malaria_planner.app.calibration import caveats
from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.app.commands.sources import add_run, number, project_to_run
from malaria_planner.app.explore.run import Question, question
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.charts.files import save_pictures
from malaria_planner.io.document import Block, Table, Text
from malaria_planner.models.analysis.equilibria import floors, steady_states
from malaria_planner.models.analysis.sensitivity import r0_elasticities
from malaria_planner.models.equations import rate_of_change
from malaria_planner.models.formulas import parse
from malaria_planner.models.solver import Setup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run(parser)
    parser.add_argument(
        "--imports-for-local",
        type=number,
        metavar="N",
        help=_("find the arrivals that give N local cases a year, on average over the run"),
    )
    parser.add_argument(
        "--sweep", type=_sweep, metavar="NAME[=FROM:TO]", help=_("move one parameter over a range of its values")
    )
    parser.add_argument(
        "--charts", type=Path, metavar="FOLDER", help=_("save the charts, the flow diagram and the equations as PNG")
    )


def run(arguments: argparse.Namespace) -> Outcome:
    project = project_to_run(arguments)
    asked = question(project)
    data, blocks = _analysis(asked), [*explored.long_run(project), *explored.climate(project)]
    blocks += explored.sensitivity(project)
    if arguments.sweep:
        blocks += explored.sweep(explored.with_sweep(project, arguments.sweep))
        data["sweep"] = _swept(asked, arguments.sweep)
    if (local := arguments.imports_for_local) is not None:
        blocks += explored.imports(explored.with_imports_question(project, ImportsQuestion(local)))
        needed = answer(asked.setup, local, asked.until)
        data |= {"imports_needed": needed.value, "infected_arrivals_a_year": needed.arrivals}
    fit = asked.baseline.calibration
    of_baseline = (*(caveats.warnings(fit) if fit else ()), *asked.baseline.warnings)
    blocks += [Text(warning, "warning") for warning in of_baseline]
    texts = [block for block in dict.fromkeys(blocks) if isinstance(block, Text)]
    data["warnings"] = [text.text for text in texts if text.tone == "warning"]
    if arguments.charts:
        drawn = [block for block in (*blocks, *explored.structure(project)) if not isinstance(block, Text | Table)]
        data["charts"] = [str(path) for path in save_pictures(drawn, _made(arguments.charts), "png", "page")]
        blocks.append(Text(_("The charts are in {folder}.").format(folder=arguments.charts)))
    return Outcome(data, (*dict.fromkeys(blocks), *_equation_blocks(asked.setup)))


def _sweep(text: str) -> SweepChoice:
    name, equals, ends = text.partition("=")
    first, colon, last = ends.partition(":")
    if not name.strip() or (equals and not colon):
        message = _("“{text}” should be NAME or NAME=FROM:TO, such as K1=0:2.5.")
        raise argparse.ArgumentTypeError(message.format(text=text))
    return SweepChoice(name.strip(), number(first), number(last)) if equals else SweepChoice(name.strip())


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = _("--charts: the folder {folder} cannot be made ({reason}). Choose another folder.")
        raise PlannerError(message.format(folder=folder, reason=error.strerror)) from error
    return folder


def _analysis(asked: Question) -> dict[str, Any]:
    """An elasticity of a result that is zero is unknown."""
    model, parameters = asked.setup.model, asked.setup.parameters
    unknown = dict.fromkeys(parameters)
    return {
        "model": model.name,
        "parameters": model.resolve(parameters),
        "R0": model.r0(parameters),
        "Rc": model.rc(parameters),
        "equilibria": [
            {
                "name": found.name,
                "state": {name: found.state[name] for name in model.compartment},
                "stable": found.stable,
                "leading_eigenvalue": found.growth,
            }
            for found in steady_states(model, parameters)
        ],
        "floors": [
            {
                "name": floor.compartment.floor,
                "compartment": floor.compartment.name,
                "level": floor.level,
                "migrants_share": floor.migrants_share,
            }
            for floor in floors(model, parameters)
        ],
        "elasticities": unknown | r0_elasticities(model, parameters),
        "until": asked.until,
        "case_elasticities": unknown | elasticities_of_cases(asked.setup, asked.until),
        "equations": _equations(asked.setup),
    }


def _swept(asked: Question, choice: SweepChoice) -> dict[str, Any]:
    found = chosen_sweep(asked.setup, asked.until, choice)
    points = [{"value": point.value, "R0": point.r0, "totals": point.run.totals} for point in found.points]
    return {"parameter": choice.parameter, "points": points, "R0_is_1_at": found.thresholds}


def _equations(setup: Setup) -> dict[str, str]:
    model = setup.model
    changes = {name: rate_of_change(name, model, setup.constant_outflow) for name in model.compartment}
    changes |= {tracker.name: tracker.change for tracker in model.trackers}
    return {name: ast.unparse(parse(change)) for name, change in changes.items()}


def _equation_blocks(setup: Setup) -> tuple[Block, ...]:
    lines = "\n".join(f"{name}' = {change}" for name, change in _equations(setup).items())
    return Text(_("Equations, with time in {unit}").format(unit=setup.model.time.name), "heading"), Text(lines)
