"""Chebyshev polynomials on an interval, and their tensor products on a box."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.polynomial.chebyshev import chebpts1, chebvander
from numpy.typing import ArrayLike

from pricecourse._checks import check_count, check_number

# Points evaluated together: enough to fill the processor's vectors, and few enough for its cache.
BLOCK = 64


@dataclass(frozen=True)
class ChebyshevBasis:
    """The first `size` Chebyshev polynomials, stretched over ``[low, high]``.

    A basis of size one is the constant function, and its interval may be a single point.
    Outside the interval the polynomials are extrapolated, and soon become useless.
    """

    size: int
    low: float
    high: float

    def __post_init__(self) -> None:
        check_count("size", self.size)
        low = check_number("low", self.low)
        check_number("high", self.high, at_least=low, above=low if self.size > 1 else None)

    @property
    def nodes(self) -> np.ndarray:
        """The collocation nodes: the zeros of the next polynomial, in ascending order."""
        return (self.low + self.high) / 2 + (self.high - self.low) / 2 * chebpts1(self.size)

    def matrix(self, x: ArrayLike) -> np.ndarray:
        """Every polynomial at `x`, along a new last axis."""
        unit = self._to_unit(x)
        return _polynomials(unit.flatten(), self.size).T.reshape(*unit.shape, self.size)

    def _to_unit(self, x: ArrayLike) -> np.ndarray:
        half_width = (self.high - self.low) / 2 or 1.0
        return np.asarray((np.asarray(x, dtype=float) - (self.low + self.high) / 2) / half_width)

    def _to_coefficients(self) -> np.ndarray:
        """The inverse of ``matrix(nodes)``, whose columns are orthogonal."""
        at_nodes = self.matrix(self.nodes)
        return (at_nodes / (at_nodes**2).sum(axis=0)).T


def interpolation_weights(basis: ChebyshevBasis, x: ArrayLike) -> np.ndarray:
    """Weights, along a new last axis, that carry values at the nodes to values at `x`."""
    polynomials = basis.matrix(x)
    flat = polynomials.reshape(-1, basis.size) @ basis._to_coefficients()
    return flat.reshape(polynomials.shape)


def along_axis(matrix: np.ndarray, values: np.ndarray, axis: int) -> np.ndarray:
    """Multiply by `matrix` along one axis of `values`, which keeps its place."""
    before, after = values.shape[:axis], values.shape[axis + 1 :]
    if after:
        product = matrix @ values.reshape(-1, values.shape[axis], int(np.prod(after)))
    else:
        product = values.reshape(-1, values.shape[axis]) @ matrix.T
    return product.reshape(*before, len(matrix), *after)


class TensorBasis:
    """All products of one polynomial from each of several Chebyshev bases.

    Examples
    --------
    >>> basis = TensorBasis(ChebyshevBasis(12, 0, 1), ChebyshevBasis(3, -1, 1))
    >>> x, y = basis.nodes
    >>> coefficients = basis.fit(np.exp(x) * y**2)
    >>> round(float(basis.evaluate(coefficients, 1.0, 0.5)), 6)  # e / 4
    0.67957
    """

    def __init__(self, *bases: ChebyshevBasis) -> None:
        if not bases:
            raise ValueError("a TensorBasis needs at least one ChebyshevBasis")
        self.bases = bases
        self.shape = tuple(basis.size for basis in bases)

    @property
    def nodes(self) -> Sequence[np.ndarray]:
        """One array of coordinates for each dimension, each of the basis's shape."""
        return np.meshgrid(*(basis.nodes for basis in self.bases), indexing="ij")

    def fit(self, values: ArrayLike) -> np.ndarray:
        """Coefficients of the polynomial that takes `values` at the nodes."""
        coefficients = self._checked("values", values)
        for axis, basis in enumerate(self.bases):
            coefficients = along_axis(basis._to_coefficients(), coefficients, axis)
        return coefficients

    def evaluate(self, coefficients: ArrayLike, *points: ArrayLike) -> np.ndarray:
        """The polynomial at `points`: one array for each dimension, broadcast together."""
        if len(points) != len(self.bases):
            raise ValueError(f"points must have {len(self.bases)} coordinates, not {len(points)}")
        terms = self._checked("coefficients", coefficients)
        units = [basis._to_unit(x) for basis, x in zip(self.bases, points, strict=True)]
        shape = np.broadcast_shapes(*(unit.shape for unit in units))
        # A coordinate that all the points share is summed out once.
        for axis, unit in enumerate(units):
            if unit.size == 1 and terms.shape[axis] > 1:
                terms = along_axis(chebvander(unit.ravel(), terms.shape[axis] - 1), terms, axis)
        rows = np.array([np.broadcast_to(unit, shape).ravel() for unit in units])
        return _evaluate(terms.flatten(), np.array(terms.shape), rows).reshape(shape)

    def _checked(self, name: str, array: ArrayLike) -> np.ndarray:
        array = np.asarray(array, dtype=float)
        if array.shape != self.shape:
            raise ValueError(f"{name} must have the basis's shape {self.shape}, not {array.shape}")
        return array


@njit(cache=True, fastmath={"contract"})
def _evaluate(coefficients: np.ndarray, shape: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Sum out one dimension at a time from the last, for a block of points at once."""
    values = np.empty(points.shape[1])
    for start in range(0, len(values), BLOCK):
        block = points[:, start : start + BLOCK]
        sums = coefficients.reshape(-1, shape[-1]) @ _polynomials(block[-1], shape[-1])
        for d in range(len(shape) - 2, -1, -1):
            polynomials = _polynomials(block[d], shape[d])
            shorter = np.zeros((len(sums) // shape[d], block.shape[1]))
            for row in range(len(sums)):
                target, polynomial = shorter[row // shape[d]], polynomials[row % shape[d]]
                for p in range(len(target)):
                    target[p] += sums[row, p] * polynomial[p]
            sums = shorter
        values[start : start + BLOCK] = sums[0]
    return values


@njit(cache=True)
def _polynomials(x: np.ndarray, size: int) -> np.ndarray:
    """A row for each polynomial, from their recurrence."""
    rows = np.ones((size, len(x)))
    for k in range(1, size):
        for p in range(len(x)):
            rows[k, p] = x[p] if k == 1 else 2 * x[p] * rows[k - 1, p] - rows[k - 2, p]
    return rows
