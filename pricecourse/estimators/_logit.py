"""The multinomial logit for cutting, keeping or raising a price."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import linprog
from scipy.special import softmax, xlogy
from statsmodels.discrete.discrete_model import MNLogit

from pricecourse._errors import ConvergenceError
from pricecourse.estimators._design import design_matrix
from pricecourse.measures._panel import require_columns

OUTCOMES = ["down", "up"]
COLUMNS = ["coefficient", "se", "rrr", "effect", "effect_se", "effect_sd"]


@dataclass(frozen=True, eq=False)
class AdjustmentLogit:
    """The result of `adjustment_logit`.

    Attributes
    ----------
    status : str
        ``"converged"``, or ``"separated"`` if some combination of the regressors rules out an
        outcome without error. No finite estimate then exists, and every number is NaN.
    estimates : pandas.DataFrame
        By outcome (``"down"``, ``"up"``) and regressor: the `coefficient` against no change, its
        `se`, and the relative risk ratio `rrr`. `effect` is the slope of the outcome's
        probability at the regressors' means, with its error `effect_se`. `effect_sd` is the
        change in that probability from half a standard deviation below the mean to half above.
    pseudo_r2 : float
        McFadden's.
    observations, dropped : int
        Rows used, and rows left out for a missing value.
    separated_by : tuple of str
        The regressors in a combination that separates.
    """

    status: str
    estimates: pd.DataFrame
    pseudo_r2: float
    observations: int
    dropped: int
    separated_by: tuple[str, ...] = ()

    def __repr__(self) -> str:
        rows = f"{self.observations:,} observations, {self.dropped:,} dropped"
        if self.status == "separated":
            return (
                f"SEPARATED ({rows}): no finite estimate exists.\nSome outcome never occurs at "
                f"some values of {', '.join(self.separated_by)}."
            )
        return f"Converged ({rows}), pseudo-R² {self.pseudo_r2:.3f}\n{self.estimates.round(4)}"


def adjustment_logit(
    data: pd.DataFrame, regressors: Sequence[str], *, cluster: str | None = None
) -> AdjustmentLogit:
    """Explain the `direction` of price changes (Bhattarai and Schoenle's equations 3 and 4).

    Parameters
    ----------
    data
        A table such as `synchronisation` returns, with any further columns of your own.
    regressors
        Columns, beside a constant. One that is not numeric enters as fixed effects.
    cluster
        A column within whose values the errors may be correlated.
    """
    regressors = [regressors] if isinstance(regressors, str) else list(regressors)
    if not regressors:
        raise ValueError("regressors must name at least one column")
    needed = list(dict.fromkeys(["direction", *regressors, *([cluster] if cluster else [])]))
    require_columns(data, needed, complete=False)
    used = data[needed].dropna()
    if (found := set(used["direction"].unique().tolist())) != {-1, 0, 1}:
        raise ValueError(
            f"'direction' must take all of -1, 0 and 1 and nothing else, but the {len(used):,} "
            f"rows with no missing value have {sorted(found, key=str)[:5]}"
        )
    outcome = used["direction"].map({0: 0, -1: 1, 1: 2}).to_numpy(dtype=int)
    names, x, mean, sd = _standardised(design_matrix(used, regressors))
    index = pd.MultiIndex.from_product([OUTCOMES, ["constant", *names]])
    counts = (len(used), len(data) - len(used))

    if (direction := _separating_direction(x, outcome)) is not None:
        culprits = tuple(np.array(names)[np.abs(direction[1:]).max(axis=1) > 1e-6].tolist())
        blank = pd.DataFrame(np.nan, index, COLUMNS)
        return AdjustmentLogit("separated", blank, np.nan, *counts, culprits)

    model = MNLogit(outcome, x, check_rank=False, hasconst=True)
    fit = model.fit(maxiter=100, disp=False, warn_convergence=False)
    if not (fit.mle_retvals["converged"] and np.isfinite(fit.params).all()):
        raise ConvergenceError("the logit did not converge: look for extreme regressors")
    covariance = fit.normalized_cov_params
    if cluster:
        errors = np.eye(3)[outcome, 1:] - model.predict(fit.params)[:, 1:]
        covariance = _clustered(covariance, x, errors, pd.factorize(used[cluster])[0])
    shares = np.bincount(outcome) / len(outcome)
    pseudo_r2 = 1 - fit.llf / (len(outcome) * xlogy(shares, shares).sum())
    estimates = pd.DataFrame(_estimates(fit.params, covariance, mean, sd), index, COLUMNS)
    return AdjustmentLogit("converged", estimates, float(pseudo_r2), *counts)


def _standardised(design: pd.DataFrame) -> tuple[list[str], np.ndarray, np.ndarray, np.ndarray]:
    """Names, a constant and the regressors in standard units, and their means and deviations."""
    mean, sd = design.mean().to_numpy(), np.array([design[name].std() for name in design])
    x = np.ones((len(design), len(mean) + 1))
    np.subtract(design.to_numpy(), mean, out=x[:, 1:])
    x[:, 1:] /= sd
    return list(design), x, mean, sd


def _separating_direction(x: np.ndarray, outcome: np.ndarray) -> np.ndarray | None:
    """Coefficients along which the likelihood rises for ever, if there are any.

    They must put each row's own outcome at or above the other two, and strictly so somewhere.
    That is a linear programme. Only the rows that a trial answer gets most wrong are added to it.
    """
    chosen = np.eye(3)[outcome]
    total = ((3 * chosen[:, 1:] - 1).T @ x).ravel() / len(x)
    constraints = np.zeros((1, len(total)))
    for _ in range(500):
        answer = linprog(-total, -constraints, np.zeros(len(constraints)), bounds=(-1, 1))
        if -answer.fun < 1e-3 / len(x):
            return None
        direction = answer.x.reshape(2, -1).T
        scores = x @ np.column_stack([np.zeros(len(direction)), direction])
        shortfall = scores.max(axis=1) - scores[np.arange(len(x)), outcome]
        wrong = np.flatnonzero(shortfall > 1e-6)
        if len(wrong) == 0:
            return direction
        rows = np.append(wrong[:: 1 + len(wrong) // 300], shortfall.argmax())
        contrast = (chosen[rows] - np.eye(3)[scores[rows].argmax(axis=1)])[:, 1:]
        added = (contrast[:, :, None] * x[rows, None, :]).reshape(len(rows), -1)
        constraints = np.vstack([constraints, added])
    raise ConvergenceError("the search for separation did not finish: use fewer regressors")


def _clustered(
    bread: np.ndarray, x: np.ndarray, errors: np.ndarray, cluster: np.ndarray
) -> np.ndarray:
    """The sandwich, a score at a time: statsmodels would hold every row's scores at once."""
    count = cluster.max() + 1
    if count < 2:
        raise ValueError("cluster must take at least two values")
    sums = np.array([np.bincount(cluster, error * column) for error in errors.T for column in x.T])
    return bread @ sums @ sums.T @ bread * count / (count - 1)


def _estimates(
    params: np.ndarray, covariance: np.ndarray, mean: np.ndarray, sd: np.ndarray
) -> np.ndarray:
    """The table's columns, in the regressors' own units. In standard units the mean is zero."""
    b = params.T  # outcomes by (constant, regressors)
    to_units = np.diag(np.append(1, 1 / sd))
    to_units[0, 1:] = -mean / sd
    per_unit = np.tile(np.append(np.nan, 1 / sd), 2)

    def probabilities(scores: np.ndarray) -> np.ndarray:
        return softmax(np.vstack([np.zeros_like(scores[:1]), scores]), axis=0)[1:]

    def slopes(b: np.ndarray) -> np.ndarray:
        p = probabilities(b[:, :1])
        return (p * (b - p.T @ b)).ravel() * per_unit

    def errors(jacobian: np.ndarray) -> np.ndarray:
        return np.sqrt(np.einsum("ij,jk,ik->i", jacobian, covariance, jacobian))

    steps = 1e-6 * np.eye(b.size).reshape(-1, *b.shape)
    jacobian = np.column_stack([(slopes(b + step) - slopes(b - step)) / 2e-6 for step in steps])
    over_sd = probabilities(b[:, :1] + b / 2) - probabilities(b[:, :1] - b / 2)
    over_sd[:, 0] = np.nan
    coefficient = (b @ to_units.T).ravel()
    with np.errstate(over="ignore"):
        rrr = np.exp(coefficient)
    se = errors(np.kron(np.eye(2), to_units))
    return np.column_stack([coefficient, se, rrr, slopes(b), errors(jacobian), over_sd.ravel()])
