"""Fast evaluation of a polynomial that treats several (own, gap) pairs alike."""

from collections.abc import Sequence

import numpy as np

from pricecourse.numerics._bases import ChebyshevBasis, along_axis

# Points evaluated together, which keeps the partial sums in the processor's cache.
BLOCK = 1024


class SymmetricPolynomial:
    """The polynomial, rewritten in the few combinations of a pair's polynomials that matter.

    Three pairs need about half a million coefficients. The singular value decomposition finds
    about ten functions of one pair that span them to within `tolerance`, leaving about a thousand.
    """

    def __init__(
        self, own: ChebyshevBasis, gap: ChebyshevBasis, coefficients: np.ndarray, tolerance: float
    ) -> None:
        self.own, self.gap = own, gap
        size, pairs = own.size * gap.size, coefficients.ndim // 2
        rows = coefficients.reshape(size, -1)
        squares, vectors = np.linalg.eigh(rows @ rows.T)
        self.functions = vectors[:, squares >= min(tolerance**2, squares[-1])]
        self.core = coefficients.reshape([size] * pairs)
        for axis in range(pairs):
            self.core = along_axis(self.functions.T, self.core, axis)

    def evaluate(self, owns: Sequence[np.ndarray], gaps: Sequence[np.ndarray]) -> np.ndarray:
        coordinates = np.array(np.broadcast_arrays(*owns, *gaps))
        points = coordinates.reshape(2, len(gaps), -1)
        values, rank = np.empty(points.shape[-1]), len(self.core)
        for start in range(0, len(values), BLOCK):
            own, gap = points[..., start : start + BLOCK]
            # The points stay on the last axis, where these sums are quickest.
            terms = self.functions.T.reshape(-1, self.gap.size) @ self.gap.matrix(gap.ravel()).T
            terms = terms.reshape(rank, self.own.size, -1)
            functions = np.einsum("rkp,kp->rp", terms, self.own.matrix(own.ravel()).T)
            first, *others = np.split(functions, len(gaps), axis=1)
            sums = self.core.reshape(-1, rank) @ first
            for pair in others:
                sums = np.einsum("rkp,kp->rp", sums.reshape(-1, *pair.shape), pair)
            values[start : start + BLOCK] = sums[0]
        return values.reshape(coordinates.shape[1:])
