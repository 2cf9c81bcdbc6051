"""Makes one call in a process of its own, for work that needs other settings, such as another language."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import TypeVar

from malaria_planner.app.runtime.cores import messages
from malaria_planner.app.runtime.cores.processes import Worker
from malaria_planner.app.runtime.log import explain_unexpected
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress

Result = TypeVar("Result")

_SECONDS_BETWEEN_CHECKS = 0.05


def in_own_process(
    call: Callable[[Progress], Result], environment: Mapping[str, str], progress: Progress = SILENT
) -> Result:
    """`call` is a function that other processes can import by name, or a `functools.partial` of one."""
    message = messages.encoded(partial(_result_or_error, call))
    try:
        worker = Worker((), environment)
        try:
            answer = _watched(worker, message, progress)
        finally:
            worker.close()
        result: Result | PlannerError = messages.decoded(answer)
    except (OSError, EOFError) as error:
        problem = _("The program could not run a second copy of itself, which this needs. Try again.")
        raise PlannerError(problem) from error
    if isinstance(result, PlannerError):
        raise result
    return result


def _watched(worker: Worker, message: bytes, progress: Progress) -> bytes:
    def ask() -> bytes:
        worker.greeting()
        return worker.answer(message, progress)

    with ThreadPoolExecutor(1, "planner own process") as thread:
        asked = thread.submit(ask)
        try:
            while not wait([asked], _SECONDS_BETWEEN_CHECKS).done:
                progress.check()
        finally:
            worker.kill()
    return asked.result()


def _result_or_error(call: Callable[[Progress], Result], progress: Progress) -> Result | PlannerError:
    try:
        return call(progress)
    except PlannerError as error:
        return PlannerError(str(error))
    except Exception as error:
        return PlannerError(explain_unexpected(error))
