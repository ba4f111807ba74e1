"""Gaussian AR(1) states: their bases, their expectations and their paths."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from pricecourse.numerics._bases import ChebyshevBasis, interpolation_weights
from pricecourse.numerics._quadrature import gauss_hermite


@dataclass(frozen=True)
class AR1:
    """``next = mean + rho * (now - mean) + sd * shock``, with a standard normal shock.

    Its basis covers `span` stationary standard deviations on each side of the mean.
    """

    rho: float
    sd: float
    mean: float = 0.0
    span: float = 4.0

    @property
    def stationary_sd(self) -> float:
        return self.sd / math.sqrt(1 - self.rho**2)

    @property
    def reach(self) -> float:
        return self.span * self.stationary_sd

    def forecast(self, now: np.ndarray) -> np.ndarray:
        return self.mean + self.rho * (now - self.mean)

    def basis(self, size: int) -> ChebyshevBasis:
        """A basis over the states that matter; a constant if the state never moves."""
        low, high = self.mean - self.reach, self.mean + self.reach
        return ChebyshevBasis(size if high - low > 1e-12 else 1, low, high)

    def transition(self, basis: ChebyshevBasis, tilt: float = 0.0) -> np.ndarray:
        """The matrix from f at the nodes to E[exp(tilt * next) f(next)] at the nodes."""
        shocks, weights = gauss_hermite(basis.size + 4, sd=self.sd)
        following = self.forecast(basis.nodes)[:, None] + shocks
        tilted = weights * np.exp(tilt * following)
        return np.einsum("iq,iqj->ij", tilted, interpolation_weights(basis, following))

    def paths(self, rng: np.random.Generator, periods: int, count: int) -> np.ndarray:
        """`count` independent paths, as columns, started from the stationary distribution."""
        paths = rng.standard_normal((periods, count))
        paths[0] = self.mean + self.stationary_sd * paths[0]
        for t in range(1, periods):
            paths[t] = self.forecast(paths[t - 1]) + self.sd * paths[t]
        return paths


def present_value(
    flow: np.ndarray, discount: float, transitions: Sequence[np.ndarray]
) -> np.ndarray:
    """Solve ``v = flow + discount * E v`` at the nodes, given a transition for each axis."""
    expectation = reduce(np.kron, transitions)
    system = np.eye(flow.size) - discount * expectation
    return np.linalg.solve(system, flow.ravel()).reshape(flow.shape)
