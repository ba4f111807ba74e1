r"""The Bellman operator of a fixed-cost problem, on a set of collocation nodes.

This is lecture 3's `collocate_option`, with more states. A decision maker has one or more gaps x,
and exogenous states s. Equation (3.3) is a loop through three functions:

    h(x, s) = payoff(x, s) + beta U(x, s)            `trading`
    O(x, s) = max{0, h(x, s) - max_y h(y, s) + K}    `decide`
    U(x, s) = E O(x', s')                            `expect`

The option O has a kink where waiting ends, so it is tabulated on a fine, even grid of gaps and
integrated there. Only the smooth U is collocated. Three extensions each change one line:

- If a reset is sometimes free, beta becomes beta (1 - free).
- If the shock only sometimes arrives, U is the expectation given that it does. Otherwise nothing
  smooths the kink, so h takes the rest of its expectation straight from the table: see `ahead`.
- If some gaps can be reset more cheaply than all, the best such move joins the outer maximum.

Arrays have the axes ``(drift, *shifters, own_1, gap_1, ..., own_n, gap_n)``.
"""

import math
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from pricecourse.numerics._bases import (
    ChebyshevBasis,
    TensorBasis,
    along_axis,
    interpolation_weights,
)
from pricecourse.numerics._expectations import drift_matrices, own_matrix, row_matrix
from pricecourse.numerics._peaks import peaks
from pricecourse.numerics._problem import FixedCostProblem
from pricecourse.numerics._quadrature import common_shock


@dataclass(frozen=True)
class Resolution:
    """Gaps lie within `max_gap` of zero; `grid` points tabulate the option; the rest are nodes.

    Beyond the grid the option is zero, or with `tails` keeps its value at the grid's end.

    The option is tabulated at the own state's nodes. That serves while the band nearly stands
    still as the state moves. For one gap, `rows` tabulates it at that many even values instead.
    """

    max_gap: float
    grid: int
    gap_nodes: int
    own_nodes: int
    common_nodes: int
    tails: bool = False
    rows: int = 0


class Choice(NamedTuple):
    """The option O on the grid, and in each state the peak of h and the gaps that reach it."""

    option: np.ndarray
    best: np.ndarray
    resets: np.ndarray


class BellmanOperator:
    """The three steps, with every linear piece built once as a matrix."""

    def __init__(self, problem: FixedCostProblem, resolution: Resolution) -> None:
        self.problem, self.resolution = problem, resolution
        reach, common_nodes = resolution.max_gap, resolution.common_nodes
        self.grid = np.linspace(-reach, reach, resolution.grid)
        gap = ChebyshevBasis(resolution.gap_nodes, -reach, reach)
        own = problem.own.basis(resolution.own_nodes)
        # A drift without persistence says nothing about the future, so one node serves.
        drift = problem.drift.basis(common_nodes if problem.drift.rho else 1)
        shifters = [state.basis(common_nodes) for state in problem.shifters]
        self.basis = TensorBasis(drift, *shifters, *[own, gap] * problem.gaps)
        self.states = TensorBasis(drift, *shifters, *[own] * problem.gaps)
        first = 1 + len(shifters)
        self.gap_axes = tuple(range(first + 1, first + 2 * problem.gaps, 2))

        rows = resolution.rows
        self.owns = np.linspace(own.low, own.high, rows) if rows else own.nodes
        self._to_rows = interpolation_weights(own, self.owns) if rows else None
        self._to_grid = interpolation_weights(gap, self.grid)
        self._payoff = self._payoff_at(self.gap_axes)
        self._transitions = [
            s.transition(b) for s, b in zip(problem.shifters, shifters, strict=True)
        ]
        wide, self._next_drift, self._eroded = drift_matrices(
            problem.drift, drift, gap, problem.blur
        )
        # Given the part of the own shocks that all share, the rest are independent.
        shared = problem.own.sd * math.sqrt(problem.correlation)
        shocks, weights = common_shock(shared, problem.blur)
        separate = replace(problem.own, sd=problem.blur)
        landings: list[Any] = [
            row_matrix(separate, own, wide.nodes, self.grid, self.owns)
            if rows
            else own_matrix(separate, own, wide.nodes, self.grid, shock, resolution.tails)
            for shock in shocks
        ]
        self._landings = list(zip(weights, landings, strict=True))

    def trading(
        self,
        expected: np.ndarray,
        axes: tuple[int, ...] | None = None,
        payoff: np.ndarray | None = None,
    ) -> np.ndarray:
        """h = payoff + beta U. U is at the nodes, and h has the gaps along `axes` on the grid.

        By default that is every gap, and the `payoff` is the problem's own.
        """
        h = self.problem.patience * self.problem.arrival * expected
        if self._to_rows is not None:
            h = along_axis(self._to_rows, h, h.ndim - 2)
        for axis in reversed(axes or self.gap_axes):
            h = along_axis(self._to_grid, h, axis)
        if payoff is None:
            payoff = self._payoff if axes is None else self._payoff_at(axes)
        h += payoff
        return h

    def decide(self, h: np.ndarray) -> Choice:
        """O = max{0, h - max h + K}. To save memory, O is written over h."""
        best, *resets = peaks(h, self.gap_axes, self.grid, smooth=self.problem.arrival == 1)
        partial_resets = [
            peaks(h, axes, self.grid)[0] - cost
            for count, cost in enumerate(self.problem.partial_costs, start=1)
            for axes in combinations(self.gap_axes, count)
        ]
        for value in partial_resets:
            np.maximum(h, value, out=h)
        h -= best - self.problem.cost
        peak, *gaps = (x.squeeze(self.gap_axes) for x in (best, *resets))
        return Choice(np.maximum(h, 0, out=h), peak, np.array(gaps))

    def expect(self, option: np.ndarray) -> np.ndarray:
        """U = E O', from the grid to the nodes. The shocks are independent, so take each alone."""
        values = sum(weight * self._over_own(matrix, option) for weight, matrix in self._landings)
        assert isinstance(values, np.ndarray)
        # W(s) <- E W(s'), for each shifter s.
        for axis, transition in enumerate(self._transitions, start=1):
            values = along_axis(transition, values, axis)
        return self._over_drift(values)

    def at_nodes(self, values: np.ndarray) -> np.ndarray:
        """A function of the states, from the table's rows to the nodes."""
        if self._to_rows is None:
            return values
        return np.interp(self.states.bases[-1].nodes, self.owns, values[0])[None]

    def _over_own(self, landing: np.ndarray, values: np.ndarray) -> np.ndarray:
        """W(a, x) = E O(a', x + a' - a), for the own state a of each gap x in turn.

        `landing` has a row for each pair (a, x) and a column for each pair (a', x'), so those two
        axes are joined for the product, and parted again after it.
        """
        owns = self.states.shape[-1]
        for axis in self.gap_axes:
            before, after = values.shape[: axis - 1], values.shape[axis + 1 :]
            joined = values.reshape(*before, -1, *after)
            values = along_axis(landing, joined, axis - 1).reshape(*before, owns, -1, *after)
        return values

    def _over_drift(self, values: np.ndarray) -> np.ndarray:
        """U(g, x) = sum over q of w_q W(g_q, x - g_q), where the g_q are the drifts after g."""
        if len(self.gap_axes) == 1:  # every pair (g, q) at once, as a slice
            slices = along_axis(self._next_drift, values, 0)
            slices = slices.reshape(len(slices), -1, slices.shape[-1]) @ self._eroded.mT
            return slices.reshape(self.basis.shape[0], -1, *self.basis.shape[1:]).sum(axis=1)
        # With several gaps the drift has no memory, and one slice is as much as the cache holds.
        total = np.zeros(self.basis.shape)
        for (weight,), eroded in zip(self._next_drift, self._eroded, strict=True):
            shifted = values
            for axis in self.gap_axes:
                shifted = along_axis(eroded, shifted, axis)
            total += weight * shifted
        return total

    def _payoff_at(self, axes: tuple[int, ...]) -> np.ndarray:
        """At the nodes, except along `axes`, where gaps are on the grid."""
        points = [self.grid if i in axes else b.nodes for i, b in enumerate(self.basis.bases)]
        points[-2] = self.owns
        mesh, first = np.ix_(*points), self.gap_axes[0] - 1
        return self.problem.payoff(mesh[first + 1 :: 2], mesh[first::2], mesh[1:first])


def ahead(
    problem: FixedCostProblem, h: np.ndarray, option: np.ndarray | None, grid: np.ndarray
) -> np.ndarray:
    """h(x) + beta (1 - arrival) O(x - drift): h with next period's `option` if no shock comes."""
    if problem.arrival == 1 or option is None:
        return h
    at = np.interp(grid - problem.drift.mean, grid, np.arange(len(grid)))
    below = np.minimum(at.astype(int), len(grid) - 2)
    weight, share = problem.patience * (1 - problem.arrival), at - below
    lower, upper = option.take(below, axis=-1), option.take(below + 1, axis=-1)
    return h + weight * (1 - share) * lower + weight * share * upper
