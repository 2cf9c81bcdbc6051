"""Finds the models in `library`, each a file with a `MODEL`, and their presets."""

import importlib
import pkgutil
from functools import cache

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models import library
from malaria_planner.models.declaration import Model, Preset
from malaria_planner.models.solver import Setup, at_equilibrium
from malaria_planner.models.steady import fit_steady


@cache
def models() -> dict[str, Model]:
    """By name, the main model first."""
    names = [module.name for module in pkgutil.iter_modules(library.__path__) if not module.name.startswith("_")]
    found: list[Model] = [importlib.import_module(f"{library.__name__}.{name}").MODEL for name in names]
    return {model.name: model for model in sorted(found, key=lambda model: model.position)}


def main_model() -> Model:
    return next(iter(models().values()))


def find_model(name: str) -> Model:
    if name not in models():
        message = _("There is no model “{name}”. Choose from: {names}.")
        raise PlannerError(message.format(name=name, names=", ".join(models())))
    return models()[name]


@cache
def presets() -> dict[str, tuple[Model, Preset]]:
    return {preset.name: (model, preset) for model in models().values() for preset in model.presets}


def find_preset(name: str) -> tuple[Model, Preset]:
    if name not in presets():
        message = _("There is no preset “{name}”. Choose from: {names}.")
        raise PlannerError(message.format(name=name, names=", ".join(presets())))
    return presets()[name]


@cache
def preset_setup(name: str) -> Setup:
    model, preset = find_preset(name)
    if preset.fitted_to:
        return fit_steady(model, preset.fitted_to, preset.values).setup
    parameters = model.defaults | dict(preset.values)
    return at_equilibrium(model, parameters) if preset.start is None else Setup(model, parameters, preset.start)
