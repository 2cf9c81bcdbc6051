"""Sets a model's transmission: to an Rc, or to a level, which is the local cases that follow directly from one case.

Without relapses the level is Rc. With a chance q that a case relapses, and a share s of imported cases who stay,

    level = q + (1 − q) Rc                   where that is at least q, and s = 1
    level = s q / (1 − q + s q)              below it, where Rc = 0

So under steady imports the level is the local share of cases in every model, and one prior serves them all.
"""

from typing import Any

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.declaration import Draws, Model
from malaria_planner.models.steady import fitting_of

LEVEL = "level of transmission"  # stands for the level where parameters are named
_LEAST_LEFT = 0.1  # of Rc, as the level drifts down


def transmission_scale(model: Model, rc_ratio: Any) -> Any:
    """A mosquito must bite twice to pass an infection on, so Rc goes with the square of the biting rate."""
    return np.sqrt(rc_ratio) if model.by_mosquito else rc_ratio


def with_rc(model: Model, parameters: Draws, rc: float | Array) -> dict[str, Any]:
    """The parameters with transmission scaled to give this Rc."""
    scale = transmission_scale(model, rc / model.rc(parameters))
    return dict(parameters) | {name: parameters[name] * scale for name in fitting_of(model).transmission}


def relapse_chance(model: Model, parameters: Draws) -> Any:
    name = fitting_of(model).relapse_chance
    return model.resolve(parameters)[name] if name else 0.0


def rc_at_level(model: Model, parameters: Draws, level: Any) -> Any:
    relapsing = relapse_chance(model, parameters)
    return np.maximum(level - relapsing, 0.0) / (1 - relapsing)


def with_level(model: Model, parameters: Draws, level: float | Array) -> dict[str, Any]:
    fitting = fitting_of(model)
    if not fitting.staying:
        return with_rc(model, parameters, level)
    relapsing = relapse_chance(model, parameters)
    below = np.minimum(level, relapsing)
    staying = np.where(level < relapsing, below * (1 - relapsing) / np.maximum(relapsing * (1 - below), 1e-300), 1.0)
    usual = _with_usual_transmission(model, parameters)
    if not np.any(model.rc(usual)):  # every case is cured at once
        return {**parameters, fitting.staying: staying}
    return with_rc(model, usual, rc_at_level(model, parameters, level)) | {fitting.staying: staying}


def _with_usual_transmission(model: Model, parameters: Draws) -> dict[str, Any]:
    """So that it can be scaled even where it is zero."""
    return {**parameters, **{name: model.parameter[name].default for name in fitting_of(model).transmission}}


def level_drift(model: Model, ratio: Array) -> dict[str, Array]:
    """The multipliers for `drifted` that change the level by this ratio."""
    fitting = fitting_of(model)
    return {LEVEL: ratio} if fitting.staying else dict.fromkeys(fitting.transmission, transmission_scale(model, ratio))


def drifted(model: Model, parameters: Draws, multipliers: Draws) -> dict[str, Any]:
    """Each multiplies a parameter, or the `LEVEL`."""
    moved = {**parameters, **{name: parameters[name] * by for name, by in multipliers.items() if name != LEVEL}}
    if LEVEL not in multipliers:
        return moved
    name = fitting_of(model).staying
    relapsing, rc, staying = relapse_chance(model, moved), model.rc(moved), moved[name]
    seen = staying * relapsing
    level = np.where(rc > 0, relapsing + (1 - relapsing) * rc, seen / (1 - relapsing + seen))
    ratio = multipliers[LEVEL]
    moved = with_level(model, moved, level * ratio)
    if np.any(rc):  # drift alone never ends transmission, which would end all indigenous cases with it
        least = _LEAST_LEFT * rc * np.minimum(ratio, 1)
        moved = with_rc(model, _with_usual_transmission(model, moved), np.maximum(model.rc(moved), least))
    return moved | {name: moved[name] * np.where(rc > 0, staying, 1.0)}  # one that was set by hand is kept
