"""Functions for worker processes to call. They import this module by name."""

import os
import time

from malaria_planner.base.errors import PlannerError


def square_and_process(number, _progress):
    time.sleep(0.03)
    print("noise that must not get among the results")
    return number**2, os.getpid()


def ends_any_other_process(own, _progress):
    time.sleep(0.03)
    if os.getpid() != own:
        os._exit(1)
    return "done here"


def slow_in_any_other_process(own, _progress):
    time.sleep(0.1 if os.getpid() == own else 60)


def refuses_in_any_process(own, _progress):
    time.sleep(0.03)
    raise PlannerError(f"refused for {own}")


def variable(name, progress):
    progress.report(0.5, "half way")
    return os.environ[name]
