r"""A fixed-cost problem, and its Bellman operator on a set of collocation nodes.

A decision maker has one or more *gaps* :math:`x` that shocks push around, and may reset them
all at once for a fixed cost :math:`K`. With :math:`s` for the exogenous states, the value is
the value of resetting plus an option value of waiting. The unknown is the option's expectation,

.. math::

    U(x, s) = E \max\{0,\; h(x', s') - \max_y h(y, s') + K\}, \qquad h = \text{payoff} + \beta U.

The option has a kink where waiting ends, so it is never fitted with polynomials: it is
tabulated on a fine, even grid of gaps and integrated there. Only the smooth :math:`U` is
collocated. If some of the gaps can be reset more cheaply than all, the best such move is one
more term in the outer maximum.

Arrays have the axes ``(drift, *shifters, own_1, gap_1, ..., own_n, gap_n)``.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from pricecourse.numerics._bases import (
    ChebyshevBasis,
    TensorBasis,
    along_axis,
    interpolation_weights,
)
from pricecourse.numerics._expectations import drift_matrices, own_matrix
from pricecourse.numerics._peaks import peaks
from pricecourse.numerics._processes import AR1
from pricecourse.numerics._quadrature import common_shock

Arrays = Sequence[np.ndarray]


@dataclass(frozen=True)
class FixedCostProblem:
    """Gaps that move as ``gap' = gap + (own' - own) - drift'`` until they are reset.

    Each of the `gaps` has its own copy of the state `own`, and any two copies' shocks have the
    given `correlation`. The `drift` and the `shifters` are common to all, and shifters move only
    the payoff. ``payoff(gaps, owns, shifters)`` takes three lists of arrays that broadcast
    together, and treats the gaps alike. Terms that no gap affects are best left out of it, since
    they change no decision and cost accuracy. `cost` resets every gap. `partial_costs`, if any,
    reset one gap, two gaps, and so on.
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

    @property
    def blur(self) -> float:
        """The deviation of the shock that a gap shares with no other, which smooths the kink."""
        return self.own.sd * math.sqrt(1 - self.correlation)


@dataclass(frozen=True)
class Resolution:
    """Gaps lie within `max_gap` of zero; `grid` points tabulate the option; the rest are nodes."""

    max_gap: float
    grid: int
    gap_nodes: int
    own_nodes: int
    common_nodes: int


class BellmanOperator:
    """One step of the iteration on U, with every linear piece built once as a matrix."""

    def __init__(self, problem: FixedCostProblem, resolution: Resolution) -> None:
        self.problem = problem
        reach, common_nodes = resolution.max_gap, resolution.common_nodes
        self.grid = np.linspace(-reach, reach, resolution.grid)
        gap = ChebyshevBasis(resolution.gap_nodes, -reach, reach)
        own = problem.own.basis(resolution.own_nodes)
        # A drift without persistence says nothing about the future, so one node serves.
        drift = problem.drift.basis(common_nodes if problem.drift.rho else 1)
        shifters = [state.basis(common_nodes) for state in problem.shifters]
        self.basis = TensorBasis(drift, *shifters, *[own, gap] * problem.gaps)
        self.states = TensorBasis(drift, *shifters, *[own] * problem.gaps)
        self.transitions = [
            s.transition(b) for s, b in zip(problem.shifters, shifters, strict=True)
        ]
        first = 1 + len(shifters)
        self.gap_axes = tuple(range(first + 1, first + 2 * problem.gaps, 2))

        self._to_grid = interpolation_weights(gap, self.grid)
        self._payoff = self._payoff_at(self.gap_axes)
        wide, self._drift_mix, self._drift_shift = drift_matrices(
            problem.drift, drift, gap, problem.blur
        )
        # Given the part of the own shocks that all share, the rest are independent.
        shared = common_shock(problem.own.sd * math.sqrt(problem.correlation), problem.blur)
        separate, tails = replace(problem.own, sd=problem.blur), bool(problem.partial_costs)
        self._own_matrices = [
            (weight, own_matrix(separate, own, wide.nodes, self.grid, shock, tails))
            for shock, weight in zip(*shared, strict=True)
        ]

    def trading(self, expected: np.ndarray, axes: tuple[int, ...]) -> np.ndarray:
        """From U at the nodes to h, with the gaps along `axes` on the grid."""
        h = self.problem.discount * expected
        for axis in reversed(axes):
            h = along_axis(self._to_grid, h, axis)
        h += self._payoff if axes == self.gap_axes else self._payoff_at(axes)
        return h

    def decide(self, expected: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From U at the nodes: the option on the grid, and each state's best h and reset gaps."""
        option = self.trading(expected, self.gap_axes)
        best, *resets = peaks(option, self.gap_axes, self.grid)
        partial = [
            peaks(option, axes, self.grid)[0] - cost
            for count, cost in enumerate(self.problem.partial_costs, start=1)
            for axes in combinations(self.gap_axes, count)
        ]
        for value in partial:
            np.maximum(option, value, out=option)
        option -= best - self.problem.cost
        np.maximum(option, 0, out=option)
        return option, best.reshape(self.states.shape), np.reshape(resets, (-1, *self.states.shape))

    def expect(self, option: np.ndarray) -> np.ndarray:
        """From the option on the grid to U at the nodes, one independent shock at a time."""
        values = sum(weight * self._expect_own(m, option) for weight, m in self._own_matrices)
        assert isinstance(values, np.ndarray)
        for axis, transition in enumerate(self.transitions, start=1):
            values = along_axis(transition, values, axis)

        # One slice for each pair of today's drift and the shock to it.
        values = along_axis(self._drift_mix, values, 0)
        for axis in self.gap_axes:
            before, size, after = values.shape[:axis], values.shape[axis], values.shape[axis + 1 :]
            if after:
                slices = values.reshape(len(values), -1, size, math.prod(after))
                values = self._drift_shift[:, None] @ slices
            else:
                values = values.reshape(len(values), -1, size) @ self._drift_shift.mT
            values = values.reshape(*before, -1, *after)
        return values.reshape(self.basis.shape[0], -1, *self.basis.shape[1:]).sum(axis=1)

    def waits_at_edge(self, option: np.ndarray, end: int) -> np.ndarray:
        """The own nodes at which a gap is ever left at one end (0 or -1) of the grid."""
        # The gaps are interchangeable, so the last speaks for all.
        nodes, waits = self.states.bases[-1].nodes, option[..., end] > 0
        if self.problem.partial_costs:
            # Where this gap alone is reset, the option is positive but does not depend on it.
            waits &= option[..., end] != option[..., 1 if end == 0 else -2]
        return nodes[waits.reshape(-1, len(nodes)).any(axis=0)]

    def _expect_own(self, matrix: np.ndarray, values: np.ndarray) -> np.ndarray:
        for axis in self.gap_axes:
            before, (owns, _), after = np.split(values.shape, [axis - 1, axis + 1])
            paired = along_axis(matrix, values.reshape(*before, -1, *after), axis - 1)
            values = paired.reshape(*before, owns, -1, *after)
        return values

    def _payoff_at(self, axes: tuple[int, ...]) -> np.ndarray:
        """At the nodes, except along `axes`, where gaps are on the grid."""
        points = (self.grid if i in axes else b.nodes for i, b in enumerate(self.basis.bases))
        mesh, first = np.ix_(*points), self.gap_axes[0] - 1
        return self.problem.payoff(mesh[first + 1 :: 2], mesh[first::2], mesh[1:first])
