"""Maximising a tabulated function along some of its axes, between the points of the table."""

from functools import lru_cache

import numpy as np
from numba import njit


def peaks(table: np.ndarray, axes: tuple[int, ...], grid: np.ndarray) -> tuple[np.ndarray, ...]:
    """The maximum over `axes`, which all hold the even `grid`, and then each maximiser.

    Each result keeps those axes, with a length of one.
    """
    starts, offsets, strides = _positions(table.shape, axes)
    best, at = _search(np.ravel(table), starts, offsets, strides, grid)
    shape = [1 if axis in axes else n for axis, n in enumerate(table.shape)]
    return best.reshape(shape), *at.reshape(-1, *shape)


@lru_cache(maxsize=16)
def _positions(shape: tuple[int, ...], axes: tuple[int, ...]) -> tuple[np.ndarray, ...]:
    """Flat positions of each search's first point and of the points after it, and the strides."""
    strides = np.cumprod([1, *shape[:0:-1]])[::-1]
    steps = [np.arange(n) * stride for n, stride in zip(shape, strides, strict=True)]
    starts = sum(np.ix_(*(step for axis, step in enumerate(steps) if axis not in axes)))
    offsets = sum(np.ix_(*(steps[axis] for axis in axes)))
    return np.ravel(starts), np.ravel(offsets), strides[list(axes)]


@njit(cache=True)
def _search(
    h: np.ndarray, starts: np.ndarray, offsets: np.ndarray, strides: np.ndarray, grid: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    best = np.empty(len(starts))
    at = np.empty((len(strides), len(starts)))
    for s, start in enumerate(starts):
        top, highest = start, h[start]
        for offset in offsets:
            if h[start + offset] > highest:
                top, highest = start + offset, h[start + offset]
        best[s] = highest
        # A parabola through the best point and its neighbours finds the peak between them.
        for d, stride in enumerate(strides):
            index = (top - start) // stride % len(grid)
            at[d, s] = grid[index]
            if 0 < index < len(grid) - 1:
                slope = (h[top + stride] - h[top - stride]) / 2
                curvature = h[top + stride] + h[top - stride] - 2 * h[top]
                if curvature < 0:
                    at[d, s] -= slope / curvature * (grid[1] - grid[0])
                    best[s] -= slope**2 / (2 * curvature)
    return best, at
