"""A fixed-cost problem: what a model hands to the collocation solver."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pricecourse.numerics._processes import AR1

Arrays = Sequence[np.ndarray]
# What happens to fewer paths than this is ignored.
RARE = 1e-5


@dataclass(frozen=True)
class FixedCostProblem:
    """Gaps that move as ``gap' = gap + (own' - own) - drift'`` until they are reset.

    Each of the `gaps` has its own copy of the state `own`, and any two copies' shocks have the
    given `correlation`. The `drift` and the `shifters` are common to all, and shifters move only
    the payoff. ``payoff(gaps, owns, shifters)`` takes three lists of arrays that broadcast
    together, and treats the gaps alike. Terms that no gap affects are best left out of it, since
    they change no decision and cost accuracy. `cost` resets every gap. `partial_costs`, if any,
    reset one gap, two gaps, and so on.

    With the probability `free` a reset costs nothing. Only with the probability `arrival` does
    `own` move at all, which if below one needs one gap and a constant drift. Several gaps need a
    drift with no persistence.
    """

    payoff: Callable[[Arrays, Arrays, Arrays], np.ndarray]
    cost: float
    discount: float
    own: AR1
    drift: AR1
    shifters: tuple[AR1, ...] = ()
    gaps: int = 1
    correlation: float = 0.0
    partial_costs: tuple[float, ...] = ()
    free: float = 0.0
    arrival: float = 1.0

    @property
    def blur(self) -> float:
        """The deviation of the shock that a gap shares with no other, which smooths the kink."""
        return self.own.sd * math.sqrt(1 - self.correlation)

    @property
    def patience(self) -> float:
        """The weight on next period's option to wait, which a free reset makes worthless."""
        return self.discount * (1 - self.free)

    def travel(self, for_good: bool) -> tuple[float, float]:
        """How far the drift can carry a gap down, and up, while no edge of the band stops it.

        A free reset ends such a spell. So does a recovery of `own`, unless the edge is missing
        `for_good`, and not only in unusual states.
        """
        drift = self.drift
        hazard = max(self.free, 0 if for_good else self.arrival * (1 - abs(self.own.rho)))
        longest = 1 + math.log(RARE) / math.log1p(-min(max(hazard, 1e-12), 0.99))
        ages = np.linspace(1, longest, 50)
        spread = 4 * max(drift.sd / (1 - drift.rho), drift.stationary_sd) * np.sqrt(ages)
        return max(0, *(spread + drift.mean * ages)), max(0, *(spread - drift.mean * ages))
