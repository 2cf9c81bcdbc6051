"""Which of a model's parameters are assumed before a fit, and not found by it."""

from malaria_planner.models.declaration import Model, Parameter
from malaria_planner.models.formulas import names_used
from malaria_planner.models.steady import fitting_of


def assumable_parameters(model: Model) -> list[Parameter]:
    found = fitting_of(model).found
    return [parameter for parameter in model.parameters if parameter.name not in found]


def main_assumptions(model: Model) -> list[str]:
    """Those that a programme may know better than the literature does."""
    return [*(each.in_model for each in model.interventions if each.in_model), recovery_parameter(model).name]


def recovery_parameter(model: Model) -> Parameter:
    """The one that sets how long a person stays infectious."""
    onward = next(flow for flow in model.flows if flow.source == model.infectious and flow.target)
    return next(parameter for parameter in model.parameters if parameter.name in names_used(onward.rate))
