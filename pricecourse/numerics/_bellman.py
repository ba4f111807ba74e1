r"""A fixed-cost problem, and its Bellman operator on a set of collocation nodes.

A decision maker has one or more *gaps* :math:`x` that shocks push around, and may reset them
all at once for a fixed cost :math:`K`. With :math:`s` for the exogenous states, the value is
the value of resetting plus an option value of waiting. The unknown is the option's expectation,

.. math::

    U(x, s) = E \max\{0,\; h(x', s') - \max_y h(y, s') + K\}, \qquad h = \text{payoff} + \beta U.

The option has a kink where waiting ends, so it is never fitted with polynomials: it is
tabulated on a fine, even grid of gaps and integrated there. Only the smooth :math:`U` is
collocated. Arrays have the axes ``(drift, *shifters, own_1, gap_1, ..., own_n, gap_n)``.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit

from pricecourse.numerics._bases import (
    ChebyshevBasis,
    TensorBasis,
    along_axis,
    interpolation_weights,
)
from pricecourse.numerics._processes import AR1
from pricecourse.numerics._quadrature import common_shock, gauss_hermite

Arrays = Sequence[np.ndarray]


@dataclass(frozen=True)
class FixedCostProblem:
    """Gaps that move as ``gap' = gap + (own' - own) - drift'`` until they are reset.

    Each of the `gaps` has its own independent copy of the state `own`. The `drift` and the
    `shifters` are common to all, and shifters move only the payoff. ``payoff(gaps, owns,
    shifters)`` takes three lists of arrays that broadcast together. Terms that no gap affects
    are best left out of it, since they change no decision and cost accuracy.
    """

    payoff: Callable[[Arrays, Arrays, Arrays], np.ndarray]
    cost: float
    discount: float
    own: AR1
    drift: AR1
    shifters: tuple[AR1, ...] = ()
    gaps: int = 1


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
        self._gap_axes = range(first + 1, first + 2 * problem.gaps, 2)

        mesh = np.ix_(
            *(b.nodes for b in [drift, *shifters]), *[own.nodes, self.grid] * problem.gaps
        )
        self._payoff = problem.payoff(mesh[first + 1 :: 2], mesh[first::2], mesh[1:first])
        self._to_grid = interpolation_weights(gap, self.grid)
        wide, self._drift_mix, self._drift_shift = _drift_matrices(problem, drift, gap)
        self._own_matrix = _own_matrix(problem.own, own, wide.nodes, self.grid)

        # Flat positions of each state's first grid point, and of each grid point after it.
        shape = [len(axis.flat) for axis in mesh]
        strides = np.cumprod([1, *shape[:0:-1]])[::-1]
        steps = [np.arange(n) * stride for n, stride in zip(shape, strides, strict=True)]
        state_steps = [step for axis, step in enumerate(steps) if axis not in self._gap_axes]
        self._state_starts = np.ravel(sum(np.ix_(*state_steps)))
        self._grid_offsets = np.ravel(sum(np.ix_(*(steps[axis] for axis in self._gap_axes))))
        self._gap_strides = strides[self._gap_axes]

    def decide(self, expected: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From U at the nodes: the option on the grid, and each state's best h and reset gaps."""
        option = self.problem.discount * expected
        for axis in self._gap_axes:
            option = along_axis(self._to_grid, option, axis)
        option += self._payoff
        best, reset = _exercise(
            option.reshape(-1),
            self._state_starts,
            self._grid_offsets,
            self._gap_strides,
            self.grid,
            self.problem.cost,
        )
        return option, best.reshape(self.states.shape), reset.reshape(-1, *self.states.shape)

    def expect(self, option: np.ndarray) -> np.ndarray:
        """From the option on the grid to U at the nodes, one independent shock at a time."""
        values = option
        for axis in self._gap_axes:
            before, (owns, _), after = np.split(values.shape, [axis - 1, axis + 1])
            paired = along_axis(self._own_matrix, values.reshape(*before, -1, *after), axis - 1)
            values = paired.reshape(*before, owns, -1, *after)
        for axis, transition in enumerate(self.transitions, start=1):
            values = along_axis(transition, values, axis)

        # One slice for each pair of today's drift and the shock to it.
        values = along_axis(self._drift_mix, values, 0)
        for axis in self._gap_axes:
            last = np.moveaxis(values, axis, -1)
            shifted = last.reshape(len(last), -1, last.shape[-1]) @ self._drift_shift
            values = np.moveaxis(shifted.reshape(*last.shape[:-1], -1), -1, axis)
        return values.reshape(self.basis.shape[0], -1, *self.basis.shape[1:]).sum(axis=1)

    def waits_at_edge(self, option: np.ndarray, end: int) -> np.ndarray:
        """The own nodes at which waiting is ever preferred at one end (0 or -1) of the grid."""
        # The gaps are interchangeable, so the last speaks for all.
        nodes = self.states.bases[-1].nodes
        return nodes[option[..., end].reshape(-1, len(nodes)).any(axis=0)]


def _held_inside(basis: ChebyshevBasis, states: np.ndarray) -> np.ndarray:
    """Interpolation weights that stop at the basis's ends: extrapolation can make U diverge."""
    return interpolation_weights(basis, np.clip(states, basis.low, basis.high))


def _drift_matrices(
    problem: FixedCostProblem, drift: ChebyshevBasis, gap: ChebyshevBasis
) -> tuple[ChebyshevBasis, np.ndarray, np.ndarray]:
    """Expectation over the drift, of a function known on a wider basis of gaps."""
    shocks, weights = common_shock(problem.drift.sd, blur=problem.own.sd)
    following = problem.drift.forecast(drift.nodes)[:, None] + shocks

    low, high = gap.low - following.max(), gap.high - following.min()
    # Each shifted copy of the gap's interval should hold about as many nodes as the interval.
    size = min(math.ceil(gap.size * (high - low) / (gap.high - gap.low)), 3 * gap.size)
    wide = ChebyshevBasis(size, low, high)
    mix = _held_inside(drift, following) * weights[:, None]
    shift = interpolation_weights(wide, gap.nodes - following.reshape(-1, 1))
    return wide, mix.reshape(-1, drift.size), np.ascontiguousarray(shift.transpose(0, 2, 1))


def _own_matrix(state: AR1, own: ChebyshevBasis, gaps: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Expectation over the own shock, from (own nodes x grid) to (own nodes x gaps)."""
    spacing = grid[1] - grid[0]
    forecast = state.forecast(own.nodes)[:, None, None]
    centre = gaps[:, None] + forecast - own.nodes[:, None, None]
    if state.sd >= spacing:
        # Each grid point is reached by one shock, weighted by its density. Unlike
        # Gauss-Hermite nodes, the grid does not slide across the kink as the gap moves.
        shocks = grid - centre
        density = np.exp(-0.5 * (shocks / state.sd) ** 2) / (state.sd * math.sqrt(2 * math.pi))
        matrix = _held_inside(own, forecast + shocks) * (density * spacing)[..., None]
    else:
        # The shock is finer than the grid: interpolate linearly between grid points.
        shocks, weights = gauss_hermite(own.size + 2, sd=state.sd)
        tents = np.maximum(0, 1 - np.abs((centre + shocks)[..., None] - grid) / spacing)
        mix = _held_inside(own, forecast[:, 0] + shocks)
        matrix = np.einsum("q,aiqx,aqb->aixb", weights, tents, mix, optimize=True)
    return matrix.transpose(0, 1, 3, 2).reshape(own.size * len(gaps), -1)


@njit(cache=True)
def _exercise(
    h: np.ndarray,
    starts: np.ndarray,
    offsets: np.ndarray,
    strides: np.ndarray,
    grid: np.ndarray,
    cost: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Overwrite h with the option value; return each state's maximum and maximiser of h."""
    best = np.empty(len(starts))
    reset = np.empty((len(strides), len(starts)))
    for s, start in enumerate(starts):
        top = start
        for offset in offsets:
            if h[start + offset] > h[top]:
                top = start + offset
        best[s] = h[top]
        # A parabola through the best point and its neighbours finds the peak between them.
        for d, stride in enumerate(strides):
            index = (top - start) // stride % len(grid)
            reset[d, s] = grid[index]
            if 0 < index < len(grid) - 1:
                slope = (h[top + stride] - h[top - stride]) / 2
                curvature = h[top + stride] + h[top - stride] - 2 * h[top]
                if curvature < 0:
                    reset[d, s] -= slope / curvature * (grid[1] - grid[0])
                    best[s] -= slope**2 / (2 * curvature)
        for offset in offsets:
            h[start + offset] = max(0.0, h[start + offset] - best[s] + cost)
    return best, reset
