"""The steady state that all the models share, as one equation in one unknown.

With y the locally infected among the infectious people, I = floor + y and S = susceptible - depletion y.
New local infections must replace those that end:

    turnover y = contact I S / (1 + saturation I)

which is a quadratic in y. Each model says what the six coefficients are.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Balance:
    """Each coefficient is a number or an array of draws."""

    floor: Any
    susceptible: Any
    depletion: Any
    turnover: Any
    contact: Any
    saturation: Any

    def locally_infected(self) -> float | None:
        """y at the endemic state, or None where there is none."""
        square = self.turnover * self.saturation + self.contact * self.depletion
        linear = self.turnover * (1 + self.saturation * self.floor) - self.contact * (
            self.susceptible - self.depletion * self.floor
        )
        constant = self.contact * self.floor * self.susceptible
        if self.floor == 0:
            return float(-linear / square) if linear < 0 else None
        root = np.sqrt(linear**2 + 4 * square * constant)
        # Of the two forms of the positive root, take the one that subtracts nothing.
        return float(2 * constant / (linear + root) if linear > 0 else (root - linear) / (2 * square))

    def susceptible_at(self, locally_infected: Any) -> Any:
        return self.susceptible - self.depletion * locally_infected
