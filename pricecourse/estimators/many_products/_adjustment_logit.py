"""The multinomial logit for cutting, keeping or raising a price."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import linprog
from scipy.special import softmax, xlogy
from statsmodels.discrete.discrete_model import MNLogit

from pricecourse._errors import ConvergenceError
from pricecourse.estimators.many_products._design_matrix import design_matrix
from pricecourse.measures._panel import require_columns

OUTCOMES = ["down", "up"]
COLUMNS = ["coefficient", "se", "rrr", "effect", "effect_se", "effect_sd"]
COLUMNS += ["discrete_effect", "discrete_se"]
# With ten equal clusters, an interval of 1.96 standard errors covers about 92% of the time.
FEWEST_CLUSTERS = 10
# In standard errors. One row has this much pull when about four rows decide an estimate.
LARGEST_PULL = 0.5


@dataclass(frozen=True, eq=False)
class AdjustmentLogit:
    """The result of `adjustment_logit`.

    Attributes
    ----------
    status : str
        ``"converged"`` if the estimates and their errors can be used. ``"fragile"`` if the
        estimates exist, but some rest on so few rows or clusters that their errors mislead.
        ``"separated"`` if some combination of the regressors rules out an outcome without error.
        No finite estimate then exists, and every number is NaN.
    estimates : pandas.DataFrame
        By outcome (``"down"``, ``"up"``) and regressor: the `coefficient` against no change, its
        `se`, and the relative risk ratio `rrr`. `effect` is the slope of the outcome's
        probability at the regressors' means, with its error `effect_se`. `effect_sd` is the
        change in that probability from half a standard deviation below the mean to half above.

        A slope is a poor guide to a regressor that takes only two values. For those,
        `discrete_effect` is the change in the probability from the lower value to the higher, and
        `discrete_se` is its error. The other regressors stay at their means, except two-valued
        ones that never vary at one of its two values. So one of a set of dummies is compared with
        the omitted level, whether the set came from one column or was made by hand.
    pseudo_r2 : float
        McFadden's.
    observations, dropped : int
        Rows used, and rows left out for a missing value.
    separated_by : tuple of str
        The regressors in a combination that separates.
    cautions : tuple of str
        Why the status is ``"fragile"``, and for which regressors.

    Examples
    --------
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> data = pd.DataFrame({"direction": [-1, 0, 1] * 9, "gap": [-0.1, 0.0, 0.1] * 9})
    >>> fit = pc.adjustment_logit(data, ["gap"])  # the gap gives the direction away
    >>> fit.status, fit.separated_by
    ('separated', ('gap',))
    """

    status: str
    estimates: pd.DataFrame
    pseudo_r2: float
    observations: int
    dropped: int
    separated_by: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()

    def __repr__(self) -> str:
        rows = f"{self.observations:,} observations, {self.dropped:,} dropped"
        if self.status == "separated":
            return (
                f"SEPARATED ({rows}): no finite estimate exists.\nSome outcome never occurs at "
                f"some values of {', '.join(self.separated_by)}."
            )
        verdict = "FRAGILE" if self.cautions else "Converged"
        heading = f"{verdict} ({rows}), pseudo-R² {self.pseudo_r2:.3f}"
        shown = self.estimates.dropna(axis=1, how="all").round(4)
        return "\n".join([heading, *self.cautions, shown.to_string(max_rows=60)])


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

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> rng = np.random.default_rng(0)  # simulated: the log odds of a rise have a slope of 1
    >>> gap = rng.normal(size=5000)
    >>> appeal = np.outer(gap, [-1, 0, 1]) + rng.gumbel(size=(5000, 3))
    >>> data = pd.DataFrame({"direction": appeal.argmax(axis=1) - 1, "gap": gap})
    >>> fit = pc.adjustment_logit(data, ["gap"])
    >>> fit.status, round(float(fit.estimates.loc[("up", "gap"), "coefficient"]), 1)
    ('converged', 1.0)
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
    if constant := [name for name in regressors if used[name].nunique() == 1]:
        raise ValueError(f"{constant[0]!r} is constant in the rows used: leave it out")
    outcome = np.array([1, 0, 2])[used["direction"].to_numpy(dtype=int) + 1]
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
    covariance = bread = fit.normalized_cov_params
    chances = model.predict(fit.params)[:, 1:]
    errors = np.eye(3)[outcome, 1:] - chances
    clusters = pd.factorize(used[cluster])[0] if cluster else None
    if clusters is not None:
        covariance = _clustered(bread, x, errors, clusters)
    cautions = _cautions(names, bread, x, chances, errors, clusters)
    shares = np.bincount(outcome) / len(outcome)
    pseudo_r2 = 1 - fit.llf / (len(outcome) * xlogy(shares, shares).sum())
    table = _estimates(fit.params, covariance, mean, sd, _switches(x))
    estimates = pd.DataFrame(table, index, COLUMNS)
    status = "fragile" if cautions else "converged"
    return AdjustmentLogit(status, estimates, float(pseudo_r2), *counts, cautions=cautions)


def _standardised(design: pd.DataFrame) -> tuple[list[str], np.ndarray, np.ndarray, np.ndarray]:
    """Names, a constant and the regressors in standard units, and their means and deviations."""
    mean, sd = design.mean().to_numpy(), np.array([design[name].std() for name in design])
    x = np.ones((len(design), len(mean) + 1), order="F")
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
        scores = np.vstack([np.zeros(len(direction)), direction.T]) @ x.T
        shortfall = scores.max(axis=0) - scores[outcome, np.arange(len(x))]
        wrong = np.flatnonzero(shortfall > 1e-6)
        if len(wrong) == 0:
            return direction
        rows = np.append(wrong[:: 1 + len(wrong) // 300], shortfall.argmax())
        contrast = (chosen[rows] - np.eye(3)[scores[:, rows].argmax(axis=0)])[:, 1:]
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


def _cautions(
    names: list[str],
    bread: np.ndarray,
    x: np.ndarray,
    chances: np.ndarray,
    errors: np.ndarray,
    clusters: np.ndarray | None,
) -> tuple[str, ...]:
    """Name the regressors whose coefficients rest on a few rows, or on a few clusters.

    A row moves a coefficient by about its score times the inverse Hessian. If cluster g supplies
    v_g of the variance that the model expects, (sum v)^2 / sum v^2 equal clusters would do as well.
    """
    few_rows, few_clusters = [], {}
    for j, name in enumerate(names, start=1):
        pull, effective = 0.0, np.inf
        for k in (j, j + x.shape[1]):
            weights = x @ bread[k].reshape(2, -1).T
            moves = np.einsum("ij,ij->i", weights, errors)
            pull = max(pull, np.abs(moves).max() / np.sqrt(bread[k, k]))
            if clusters is not None:
                squares = np.einsum("ij,ij,ij->i", chances, weights, weights)
                v = np.bincount(clusters, squares - np.einsum("ij,ij->i", chances, weights) ** 2)
                effective = min(effective, v.sum() ** 2 / (v @ v))
        if pull > LARGEST_PULL:
            few_rows.append(name)
        if effective < FEWEST_CLUSTERS:
            few_clusters[name] = effective

    def listed(names: list[str]) -> str:
        return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")

    cautions = []
    if few_rows:
        cautions.append(
            f"One row moves a coefficient on {listed(few_rows)} by over {LARGEST_PULL} standard "
            "errors: look for an outlier, or an outcome that almost never occurs at some values."
        )
    if few_clusters:
        cautions.append(
            f"The errors on {listed(list(few_clusters))} rest in effect on as few as "
            f"{min(few_clusters.values()):.1f} clusters, and are likely to be too small."
        )
    return tuple(cautions)


def _switches(x: np.ndarray) -> np.ndarray:
    """For each column of `x`, a row with it off and a row with it on. NaN unless it is two-valued.

    The other regressors are at their means, which are zero, unless that cannot occur on one side.
    """
    ends = np.array([x.min(axis=0), x.max(axis=0)])
    pairs = np.array(
        [j for j in range(1, x.shape[1]) if np.isin(x[:, j], ends[:, j]).all()], dtype=int
    )
    is_on = np.array([x[:, j] == ends[1, j] for j in pairs])
    switches = np.full((2, x.shape[1], x.shape[1]), np.nan)
    for j, on in zip(pairs, is_on, strict=True):
        held = np.eye(x.shape[1])[0]
        for side in (is_on[:, ~on], is_on[:, on]):
            never, always = pairs[~side.any(axis=1)], pairs[side.all(axis=1)]
            held[never], held[always] = ends[0, never], ends[1, always]
        switches[:, j] = held
        switches[:, j, j] = ends[:, j]
    return switches


def _estimates(
    params: np.ndarray,
    covariance: np.ndarray,
    mean: np.ndarray,
    sd: np.ndarray,
    switches: np.ndarray,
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

    def jumps(b: np.ndarray) -> np.ndarray:
        off, on = (probabilities(b @ rows.T) for rows in switches)
        return (on - off).ravel()

    def errors(jacobian: np.ndarray) -> np.ndarray:
        return np.sqrt(np.einsum("ij,jk,ik->i", jacobian, covariance, jacobian))

    def with_errors(effect: Callable[[np.ndarray], np.ndarray]) -> list[np.ndarray]:
        steps = 1e-6 * np.eye(b.size).reshape(-1, *b.shape)
        jacobian = np.column_stack([(effect(b + step) - effect(b - step)) / 2e-6 for step in steps])
        return [effect(b), errors(jacobian)]

    over_sd = probabilities(b[:, :1] + b / 2) - probabilities(b[:, :1] - b / 2)
    over_sd[:, 0] = np.nan
    coefficient = (b @ to_units.T).ravel()
    with np.errstate(over="ignore"):
        rrr = np.exp(coefficient)
    se = errors(np.kron(np.eye(2), to_units))
    effects = [*with_errors(slopes), over_sd.ravel(), *with_errors(jumps)]
    return np.column_stack([coefficient, se, rrr, *effects])
