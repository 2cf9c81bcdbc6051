"""Reads a file of temperature or rainfall in a worker, and puts its questions to the user."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.options import ReadOptions, Unanswered
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import no_mnemonic

if TYPE_CHECKING:
    from malaria_planner.io.climate import ClimateSeries


def read_climate_file(
    context: Context,
    owner: QWidget,
    path: Path,
    arrived: Callable[[tuple[ClimateSeries, ...]], object],
    options: ReadOptions | None = None,
) -> None:
    chosen = options or ReadOptions()

    def answer_with(key: str, answer: str) -> None:
        read_climate_file(context, owner, path, arrived, replace(chosen, answers=chosen.answers | {key: answer}))

    def failed(error: PlannerError) -> None:
        if not isinstance(error, Unanswered):
            context.notify(str(error), problem=True)
            return
        question = error.question
        answers = {
            no_mnemonic(wording): partial(answer_with, question.key, answer)
            for answer, wording in question.choices.items()
        }
        context.notify(question.text, actions=answers)

    context.jobs.run("climate", owner, partial(_read, path, chosen), arrived, failed)


def _read(path: Path, options: ReadOptions, progress: Progress) -> tuple[ClimateSeries, ...]:
    from malaria_planner.io.climate import read_climate

    return read_climate(path, options, progress)
