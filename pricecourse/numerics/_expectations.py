"""The matrices that take expectations of a function of gaps, one shock at a time."""

import math

import numpy as np

from pricecourse.numerics._bases import ChebyshevBasis, interpolation_weights
from pricecourse.numerics._processes import AR1
from pricecourse.numerics._quadrature import common_shock, gauss_hermite


def drift_matrices(
    state: AR1, drift: ChebyshevBasis, gap: ChebyshevBasis, blur: float
) -> tuple[ChebyshevBasis, np.ndarray, np.ndarray]:
    """Expectation over the drift, of a function known on a wider basis of gaps.

    Returns that basis, and for each pair of today's drift and the shock to it, weights on
    tomorrow's drift nodes and a matrix from the wider nodes to the shifted gap nodes.
    """
    shocks, weights = common_shock(state.sd, blur)
    following = state.forecast(drift.nodes)[:, None] + shocks

    low, high = gap.low - following.max(), gap.high - following.min()
    # Each shifted copy of the gap's interval should hold about as many nodes as the interval.
    size = min(math.ceil(gap.size * (high - low) / (gap.high - gap.low)), 3 * gap.size)
    wide = ChebyshevBasis(size, low, high)
    mix = _held_inside(drift, following) * weights[:, None]
    shift = interpolation_weights(wide, gap.nodes - following.reshape(-1, 1))
    return wide, mix.reshape(-1, drift.size), shift


def own_matrix(
    state: AR1, own: ChebyshevBasis, gaps: np.ndarray, grid: np.ndarray, shared: float, tails: bool
) -> np.ndarray:
    """Expectation over the own shock, from (own nodes x grid) to (own nodes x gaps).

    The shock is `shared` plus a normal. Beyond the grid the function is zero, or with `tails`
    keeps its value at the grid's end.
    """
    spacing = grid[1] - grid[0]
    forecast = state.forecast(own.nodes)[:, None, None] + shared
    centre = gaps[:, None] + forecast - own.nodes[:, None, None]
    beyond = math.ceil((np.abs(centre).max() - grid[-1] + 6 * state.sd) / spacing) * tails
    points = grid[0] + spacing * np.arange(-beyond, len(grid) + beyond)
    if state.sd >= spacing:
        # Each grid point is reached by one shock, weighted by its density. Unlike
        # Gauss-Hermite nodes, the grid does not slide across the kink as the gap moves.
        shocks = points - centre
        density = np.exp(-0.5 * (shocks / state.sd) ** 2) / (state.sd * math.sqrt(2 * math.pi))
        matrix = _held_inside(own, forecast + shocks) * (density * spacing)[..., None]
    else:
        # The shock is finer than the grid: interpolate linearly between grid points.
        shocks, weights = gauss_hermite(own.size + 2, sd=state.sd)
        tents = np.maximum(0, 1 - np.abs((centre + shocks)[..., None] - points) / spacing)
        mix = _held_inside(own, forecast[:, 0] + shocks)
        matrix = np.einsum("q,aiqx,aqb->aixb", weights, tents, mix, optimize=True)
    if beyond:
        matrix = np.add.reduceat(matrix, [0, *range(beyond + 1, beyond + len(grid))], axis=2)
    return matrix.transpose(0, 1, 3, 2).reshape(own.size * len(gaps), -1)


def _held_inside(basis: ChebyshevBasis, states: np.ndarray) -> np.ndarray:
    """Interpolation weights that stop at the basis's ends: extrapolation can make U diverge."""
    return interpolation_weights(basis, np.clip(states, basis.low, basis.high))
