"""What a programme costs in a year: each intervention's quantity times its price, and the care of the cases."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, significant
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.intervention import Package, Price
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import TREATMENT, TREATMENT_PRICE, interventions_of

DOLLARS = "US$"


@dataclass(frozen=True)
class Prices:
    """`own` prices are in the user's currency. The published ones are converted at `per_dollar`."""

    currency: str = DOLLARS
    per_dollar: float = 1.0
    own: dict[str, float] = field(default_factory=dict)

    def of(self, name: str, published: Price) -> float | None:
        return self.own.get(name, None if published.amount is None else published.amount * self.per_dollar)

    def check(self) -> None:
        for name, amount in self.own.items():
            if not 0 <= amount < math.inf:
                message = _("The price of {name} cannot be {amount}. Give zero or more.")
                raise PlannerError(message.format(name=name, amount=significant(amount, 6)))
        if not 0 < self.per_dollar < math.inf:
            message = _("One US dollar cannot be worth {amount}. Give an exchange rate above zero.")
            raise PlannerError(message.format(amount=significant(self.per_dollar, 6)))


def published_prices(model: Model) -> dict[str, Price]:
    """Of all that a programme pays for, by name."""
    bought = {name: each.price for name, each in interventions_of(model).items() if each.price}
    return bought | {TREATMENT: TREATMENT_PRICE} if bought else {}


def quantities(
    model: Model, today: Programme, planned: Package, population: float, cases: float | Array
) -> dict[str, Any]:
    """What is paid for in a year, in each price's unit. None where the number of travellers is not given.

    `cases` are the reported ones, local and imported. Spraying that is not given counts at the middle of its range.
    """
    interventions, found = interventions_of(model), {}
    in_full = {"person": population, "case": cases, "traveller": today.travellers, "percent": 100.0}

    def covered(name: str) -> Any:
        share: Any = 1.0
        while each := interventions.get(name):
            share = share * (planned[name] if name in planned and today.allows(each) else today.central(each))
            name = each.among
        return share

    for name, price in published_prices(model).items():
        share, whole = covered(name), in_full[price.per]
        found[name] = _unknown_unless_none(share) if whole is None else share * whole
    return found


def yearly_costs(
    model: Model, today: Programme, planned: Package, prices: Prices, population: float, cases: float | Array
) -> dict[str, Any]:
    """By name, as numbers or arrays. None for what is in use but cannot be priced."""
    published, costs = published_prices(model), {}
    for name, quantity in quantities(model, today, planned, population, cases).items():
        price = prices.of(name, published[name])
        costs[name] = _unknown_unless_none(quantity) if price is None or quantity is None else quantity * price
    return costs


def is_priced(name: str, model: Model, today: Programme, prices: Prices) -> bool:
    every = dict.fromkeys(interventions_of(model), 1.0)
    return yearly_costs(model, today, every, prices, 1.0, 1.0).get(name) is not None


def _unknown_unless_none(amount: float | Array | None) -> float | None:
    return None if amount is None or np.any(amount) else 0.0
