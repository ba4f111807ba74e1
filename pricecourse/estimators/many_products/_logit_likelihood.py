"""Newton's method for a multinomial logit with three outcomes, of which the first is the base."""

from typing import NamedTuple

import numpy as np

from pricecourse._errors import ConvergenceError

# The search ends when no coefficient would move by more than this.
TOLERANCE = 1e-9
# Rows in one product for the Hessian: few enough for the processor's cache.
BLOCK = 8_192


class Maximum(NamedTuple):
    """The `coefficients` (regressors by outcomes), the inverse of the information matrix (the
    first outcome's coefficients first), the `chances` (rows by outcomes) and the log likelihood."""

    coefficients: np.ndarray
    covariance: np.ndarray
    chances: np.ndarray
    likelihood: float


def maximise_likelihood(x: np.ndarray, outcome: np.ndarray) -> Maximum:
    """`x` starts with a constant, `outcome` takes 0, 1 and 2, and nothing separates them."""
    chosen = np.array([outcome == 1, outcome == 2], dtype=float)
    totals, counts = chosen @ x, np.bincount(outcome)

    def evaluate(b: np.ndarray) -> tuple[np.ndarray, float]:
        scores = b @ x.T
        highest = scores.max(axis=0, initial=0)
        odds = np.exp(scores - highest)
        total = odds.sum(axis=0) + np.exp(-highest)
        return odds / total, float(np.sum(b * totals) - highest.sum() - np.log(total).sum())

    b = np.zeros((2, x.shape[1]))
    b[:, 0] = np.log(counts[1:] / counts[0])
    chances, likelihood = evaluate(b)
    for _ in range(100):
        try:
            covariance = np.linalg.inv(_information(x, chances))
        except np.linalg.LinAlgError:
            break
        step = (covariance @ ((chosen - chances) @ x).ravel()).reshape(b.shape)
        if not np.isfinite(step).all():
            break
        if np.abs(step).max() <= TOLERANCE * max(1, np.abs(b).max()):
            return Maximum(b.T, covariance, chances.T, likelihood)
        # Far from the peak a full step can overshoot. Near it, the sum's rounding hides any gain.
        while (trial := evaluate(b + step))[1] < likelihood - 1e-9 * len(x):
            step /= 2
        b, (chances, likelihood) = b + step, trial
    raise ConvergenceError("the logit did not converge: look for extreme regressors")


def _information(x: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Minus the Hessian. Block (i, j) is the sum over rows of p_i (1{i = j} - p_j) x x'."""
    blocks = np.zeros((3, x.shape[1], x.shape[1]))
    for start in range(0, len(x), BLOCK):
        rows, (p, q) = x[start : start + BLOCK], chances[:, start : start + BLOCK]
        for block, weights in zip(blocks, (p * (1 - p), -p * q, q * (1 - q)), strict=True):
            block += (rows.T * weights) @ rows
    first, cross, second = blocks
    return np.block([[first, cross], [cross, second]])
