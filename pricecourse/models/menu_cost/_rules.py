"""What a pricing rule must answer, and a rule that is read from a table."""

import math
from functools import cached_property
from typing import Protocol

import numpy as np

from pricecourse.models.menu_cost._resolution import WIDEST_GAP
from pricecourse.numerics._bands import Band
from pricecourse.numerics._bases import TensorBasis
from pricecourse.numerics._problem import Arrays, FixedCostProblem

# Stands in a table for an edge that is missing.
FAR = 1e9
# A table has this many even states for each node, or fewer if it would pass the second number.
DENSITY, STATES = 10, 4_000


class PricingRule(Protocol):
    """When a firm pays to reset its gaps, and to what. `Policy` explains each member."""

    @property
    def problem(self) -> FixedCostProblem: ...
    @property
    def state_basis(self) -> TensorBasis: ...
    @property
    def iterations(self) -> int: ...
    @property
    def residuals(self) -> np.ndarray: ...
    def reset(self, states: Arrays) -> list[np.ndarray]: ...
    def edge(self, side: int, states: Arrays, strict: bool = True) -> np.ndarray: ...
    def band(self, points: Arrays) -> Band: ...


class TabulatedRule:
    """A one-gap policy, linear between even states. It is far quicker to read than the policy."""

    def __init__(self, policy: PricingRule) -> None:
        self.problem, self.state_basis = policy.problem, policy.state_basis
        self.iterations, self.residuals = policy.iterations, policy.residuals
        self.band = policy.band
        steps = [size - 1 for size in self.state_basis.shape if size > 1]
        density = min(DENSITY, (STATES / math.prod(steps)) ** (1 / max(len(steps), 1)))
        self._points = [
            np.linspace(basis.low, basis.high, math.ceil(density * (basis.size - 1)) + 1)
            for basis in self.state_basis.bases
        ]

    def reset(self, states: Arrays) -> list[np.ndarray]:
        return self.read(states, self.table.reset)

    def edge(self, side: int, states: Arrays, strict: bool = True) -> np.ndarray:
        (edge,) = self.read(states, self.table[1 + side])
        return np.where(np.abs(edge) > WIDEST_GAP, side * np.inf, edge)

    def read(self, states: Arrays, *rows: np.ndarray) -> list[np.ndarray]:
        """Rows of the `table`, each as a weighted mean over the corners of a state's cell."""
        first, corners, stride = np.zeros(np.broadcast(*states).shape, int), [(0, np.ones(()))], 1
        for x, points in zip(reversed(states), reversed(self._points), strict=True):
            if len(points) > 1:
                at = np.clip((x - points[0]) / (points[1] - points[0]), 0, len(points) - 1 - 1e-12)
                first += stride * (below := at.astype(int))
                ends = (0, below + 1 - at), (stride, at - below)
                corners = [(k + j, w * v) for k, w in corners for j, v in ends]
                stride *= len(points)
        return [np.asarray(sum(w * row[k:].take(first) for k, w in corners)) for row in rows]

    @cached_property
    def table(self) -> Band:
        return Band(*np.clip(self.band(self._points), -FAR, FAR).reshape(3, -1))
