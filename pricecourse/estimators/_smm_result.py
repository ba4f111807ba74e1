"""What an SMM estimate is worth: its errors, its fit, and what it rests on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

# Slopes are the median of central differences over these shares of each estimate.
STEPS = (0.001, 0.01, 0.025, 0.05)
# An estimate within this share of its range from a bound is on it.
EDGE = 0.002


@dataclass(frozen=True, eq=False)
class SMMResult:
    """The result of `smm`.

    Attributes
    ----------
    estimates : pandas.DataFrame
        Each free parameter's `estimate`, `se` and `status`. That is ``"ok"``, ``"on bound"``, or
        ``"unidentified"`` when the moments cannot place it within its bounds. Only an ``"ok"``
        has an error, which holds any parameter on a bound fixed and assumes a correct model.
    parameters : dict
        Every parameter, the fixed and tied ones included.
    moments : pandas.DataFrame
        The `data` and the `model`, and their difference in standard errors, `t`.
    j, p_value : float
        The distance, and the chance of one so large if the model is right. The second is NaN
        without a full covariance, without spare moments, or unless every status is ``"ok"``.
    sensitivity : pandas.DataFrame
        How far each estimate moves, to first order, if a moment rises by one standard error.
    searches : pandas.DataFrame
        Where each search ended, and its `J`. If they disagree, search for longer.
    """

    estimates: pd.DataFrame
    parameters: dict[str, float]
    moments: pd.DataFrame
    j: float
    p_value: float
    sensitivity: pd.DataFrame
    searches: pd.DataFrame

    def __repr__(self) -> str:
        test = "no test" if np.isnan(self.p_value) else f"p = {self.p_value:.3f}"
        ends = ", ".join(f"{j:.1f}" for j in sorted(self.searches["J"]))
        return f"{self.estimates.round(4)}\n\nJ = {self.j:.1f} ({test}). Searches ended at {ends}"


def summarise(
    moments: Callable[[np.ndarray], np.ndarray],
    goal: pd.Series,
    covariance: np.ndarray,
    searches: pd.DataFrame,
    low: np.ndarray,
    high: np.ndarray,
    parameters: dict[str, float],
    testable: bool,
) -> SMMResult:
    """`covariance` is that of the data's moments less the simulated ones."""
    names, j, width = searches.columns[:-1], float(searches["J"].min()), high - low
    best = np.array([parameters[name] for name in names])
    inside = np.minimum(best - low, high - best) > EDGE * width
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))

    # In units of each range, a singular value is the standard errors that crossing it is worth.
    slopes = whiten @ _jacobian(moments, best, low, high) * width
    flat = np.linalg.norm(slopes, axis=0) < 1
    left, singular, right = np.linalg.svd(slopes * inside, full_matrices=False)
    response = right.T / np.maximum(singular, 1e-9)
    se = np.linalg.norm(response, axis=1)
    status = np.select([flat, ~inside, se > 1], ["unidentified", "on bound", "unidentified"], "ok")
    scale = np.where(status == "ok", width, np.nan)

    errors, fitted = np.sqrt(np.diag(covariance)), moments(best)
    spare = len(goal) - len(names)
    testable = testable and spare > 0 and bool((status == "ok").all())
    return SMMResult(
        estimates=pd.DataFrame({"estimate": best, "se": se * scale, "status": status}, names),
        parameters=parameters,
        moments=pd.DataFrame({"data": goal, "model": fitted, "t": (fitted - goal) / errors}),
        j=j,
        p_value=float(stats.chi2.sf(j, spare)) if testable else np.nan,
        sensitivity=pd.DataFrame(
            scale[:, None] * response @ left.T @ whiten * errors, names, goal.index
        ),
        searches=searches,
    )


def _jacobian(
    moments: Callable[[np.ndarray], np.ndarray], best: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    # An estimate near zero would otherwise get steps too short to move anything.
    columns, scales = [], np.maximum(np.abs(best), 0.05 * (high - low))
    for direction in np.diag(scales):
        ends = [[(best + s * h * direction).clip(low, high) for s in (1, -1)] for h in STEPS]
        slopes = [(moments(up) - moments(down)) / np.sum(up - down) for up, down in ends]
        columns.append(pd.DataFrame(slopes).median().fillna(0))
    return np.column_stack(columns)
