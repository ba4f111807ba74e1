"""Midrigan's (2005) test of state dependence: his equations (11) to (15), and Appendix 2."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from pricecourse._checks import check_choice, check_count, check_flag
from pricecourse.estimators.manufacturing._technology_shocks import (
    REGRESSORS,
    TechnologyShocks,
    with_lags,
)
from pricecourse.estimators.manufacturing._wild_bootstrap import wild_p_value
from pricecourse.measures._panel import require_columns

Columns = dict[str, np.ndarray]


def period_elasticities(shocks: TechnologyShocks | pd.DataFrame) -> pd.DataFrame:
    """Each period's elasticities of inflation to `negative` and `positive` technology shocks.

    This is Midrigan's equations (7) and (11), with a constant. `difference` is positive less
    negative. A period is NaN if it lacks shocks of both signs.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> rng = np.random.default_rng(0)  # simulated: prices fall by half of any gain in technology
    >>> shocks = pd.DataFrame({"industry": np.arange(600) // 20, "period": np.arange(600) % 20})
    >>> shocks["technology"] = rng.normal(0, 0.05, 600)
    >>> shocks["inflation"] = -0.5 * shocks["technology"] + rng.normal(0, 0.001, 600)
    >>> pc.period_elasticities(shocks)[["negative", "positive"]].mean().round(2).to_dict()
    {'negative': -0.5, 'positive': -0.5}
    """
    rows = {}
    for period, data in _rows(shocks).groupby("period", observed=True):
        eps = data["technology"].to_numpy()
        X = np.column_stack([np.minimum(eps, 0), np.maximum(eps, 0), np.ones(len(eps))])
        b, _, rank, _ = np.linalg.lstsq(X, data["inflation"])
        rows[period] = b[:2] if rank == 3 else [np.nan, np.nan]
    found = pd.DataFrame.from_dict(rows, "index", columns=["negative", "positive"])
    return found.assign(difference=found["positive"] - found["negative"]).rename_axis("period")


@dataclass(frozen=True, eq=False)
class StateDependence:
    """What `state_dependence` returns.

    Every table has an `estimate` and three standard errors. `se_plain` assumes independent errors
    with one variance. `se_two_stage` clusters by industry, which is our choice, and adds Appendix
    2's term for the variance that estimating technology brings, if that was estimated. `se_period`
    clusters by period, and `p_value` uses it, with one degree of freedom fewer than there are
    `periods`. It is too small when a few periods dominate: see `wild_p_values`.

    Attributes
    ----------
    test : pandas.DataFrame
        By lag, the number that is zero under time dependence: alpha1 - beta1, or gamma2.
    coefficients : pandas.DataFrame
        Every coefficient. That on a control named x is "control x".
    r2 : float
        Within industries.
    observations, periods : int

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> rng = np.random.default_rng(0)  # simulated: prices fall by half of any gain in technology
    >>> shocks = pd.DataFrame({"industry": np.arange(600) // 20, "period": np.arange(600) % 20})
    >>> shocks["technology"] = rng.normal(0, 0.05, 600)
    >>> shocks["inflation"] = -0.5 * shocks["technology"] + rng.normal(0, 0.001, 600)
    >>> result = pc.state_dependence(shocks, pd.Series(rng.normal(size=20)))
    >>> result.observations, result.periods, round(result.r2, 2)
    (600, 20, 1.0)
    """

    test: pd.DataFrame
    coefficients: pd.DataFrame
    r2: float
    observations: int
    periods: int
    _combine: Callable[[dict[Any, dict[str, float]]], pd.DataFrame]
    _aggregate: pd.DataFrame
    _technology: np.ndarray
    _baseline: bool
    _wild: Callable[[int, int, int], float]

    def __repr__(self) -> str:
        size = f"{self.observations:,} observations in {self.periods} periods, R² {self.r2:.2f}"
        return f"{self.test.round(3).to_string()}\n{size}"

    def elasticities(self, lag: int = 0) -> pd.DataFrame:
        """At the aggregate's mean, and with its value at `lag` one deviation higher (Table 4)."""
        self._need_baseline()
        if lag not in self.test.index:
            raise ValueError(f"lag must be one of {self.test.index.tolist()}, not {lag!r}")
        mean = self._aggregate.mean()
        high = mean + self._aggregate.std() * (mean.index == lag)
        return self._combine(
            {
                (sign, at): {sign: 1.0} | {f"{sign} × S{k}": x for k, x in values.items()}
                for sign in ("positive", "negative")
                for at, values in {"mean": mean, "high": high}.items()
            }
        )

    def responses(self) -> pd.DataFrame:
        """Mean inflation's response at each lag, "without" and "with" the state-dependent terms."""
        self._need_baseline()
        eps = self._technology
        means = {"positive": np.maximum(eps, 0).mean(), "negative": np.minimum(eps, 0).mean()}
        return self._combine(
            {
                (name, k): {f"S{k}": 1.0} | {f"{sign} × S{k}": on * x for sign, x in means.items()}
                for name, on in {"without": 0, "with": 1}.items()
                for k in self.test.index
            }
        )

    def wild_p_values(self, draws: int = 9_999, seed: int = 0) -> pd.Series:
        """By lag, the two-sided p-value of `test` from a wild cluster bootstrap over periods.

        It imposes time dependence, flips the sign of each period's residuals at random, and counts
        how often the t statistic, clustered by period, is as large as the data's (Cameron, Gelbach
        and Miller 2008). With no more patterns of signs than `draws`, it uses each once. It takes
        the technology shocks as known, and the periods as independent.
        """
        draws, seed = check_count("draws", draws), check_count("seed", seed, at_least=0)
        found = [self._wild(lag, draws, seed) for lag in self.test.index]
        return pd.Series(found, self.test.index, name="wild_p_value")

    def _need_baseline(self) -> None:
        if not self._baseline:
            raise ValueError(
                "this needs equation (12): no form, characteristic, own_slopes or period_effects"
            )


def state_dependence(
    shocks: TechnologyShocks | pd.DataFrame,
    aggregate: pd.Series,
    *,
    lags: int = 0,
    form: str = "split",
    characteristic: pd.Series | None = None,
    own_slopes: bool = False,
    period_effects: bool = False,
    controls: Sequence[str] = (),
) -> StateDependence:
    """Does an aggregate shock change how industries' prices respond to their own technology?

    Parameters
    ----------
    shocks
        From `technology_shocks`, or a table of `industry`, `period`, `inflation` and `technology`.
    aggregate
        The shock S, indexed by period. Periods that lack it or one of its `lags` are left out, so
        a slice of it gives a subsample.
    form
        ``"split"`` has an elasticity for each sign of technology, linear in S (equation 12).
        ``"continuous"`` has the square of technology times S (13). Both have industry effects.
    characteristic
        By industry. Its product with each interaction is added, so the test is for an industry
        where it is zero (14).
    own_slopes
        Give each industry its own slopes in technology and in S (15).
    period_effects
        Give each period its own intercept, in place of the term in S alone. Only differences
        between industries in the same period then identify the test.
    controls
        Columns of `shocks` to add as regressors, such as `materials_cost`.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> rng = np.random.default_rng(0)  # simulated: prices fall by half of any gain in technology
    >>> shocks = pd.DataFrame({"industry": np.arange(600) // 20, "period": np.arange(600) % 20})
    >>> shocks["technology"] = rng.normal(0, 0.05, 600)
    >>> shocks["inflation"] = -0.5 * shocks["technology"] + rng.normal(0, 0.001, 600)
    >>> result = pc.state_dependence(shocks, pd.Series(rng.normal(size=20)))
    >>> bool(result.test.loc[0, "p_value"] > 0.05)  # the aggregate shock plays no part
    True
    """
    check_choice("form", form, ["split", "continuous"])
    check_flag("own_slopes", own_slopes)
    check_flag("period_effects", period_effects)
    if own_slopes and period_effects:
        raise ValueError("own_slopes and period_effects both absorb the aggregate: choose one")
    if not isinstance(aggregate, pd.Series):
        raise TypeError(f"aggregate must be a pandas Series, not {type(aggregate).__name__}")
    data, by_period = _rows(shocks), with_lags(aggregate.to_frame(), lags).droplevel(1, axis=1)
    data = data[data["period"].isin(by_period.index)]
    (industry, _), (period, periods) = pd.factorize(data["industry"]), pd.factorize(data["period"])
    if len(periods) < lags + 4:
        raise ValueError(f"shocks and aggregate share {len(periods)} periods, which is too few")
    S, trait = by_period.loc[data["period"]].to_numpy().T, _trait(characteristic, data["industry"])
    outcome, eps = data["inflation"].to_numpy(dtype=float), data["technology"].to_numpy(dtype=float)
    extra = _controls(data, controls)
    if period_effects:
        extra |= {f"period {label}": 1.0 * (period == k) for k, label in enumerate(periods) if k}

    def own(eps: np.ndarray) -> list[np.ndarray]:
        return [np.ones(len(eps)), *([eps, *S] if own_slopes else [])]

    def design(eps: np.ndarray) -> tuple[list[str], np.ndarray, np.ndarray, int]:
        columns = _regressors(eps, S, form, trait, own_slopes, period_effects) | extra
        left, used = _sweep(np.array([outcome, *columns.values()]), own(eps), industry)
        return list(columns), left[1:].T, left[0], used

    names, X, y, absorbed = design(eps)
    scale = np.linalg.norm(X, axis=0)
    # What the industry effects absorb leaves rounding error, which scaling would blow up.
    absorbs = any(scale[names.index(k)] <= 1e-10 * np.linalg.norm(x) for k, x in extra.items())
    # A constant times the square of technology repeats no other regressor, but tests nothing.
    absorbs |= bool(np.any(np.ptp(S, axis=1) <= 1e-10 * np.abs(S).max(axis=1)))
    if absorbs or len(y) <= absorbed + len(names) or np.linalg.cond(X / scale.clip(1e-12)) > 1e7:
        raise ValueError(
            "the regressors are collinear: aggregate and any characteristic must vary, technology "
            "must take both signs, and a control must not repeat the other regressors or effects"
        )
    inverse = np.linalg.inv(X.T @ X)
    b = inverse @ X.T @ y
    errors = y - X @ b

    def clustered(cluster: np.ndarray) -> np.ndarray:
        sums = np.array([np.bincount(cluster, x * errors) for x in X.T])
        return inverse @ sums @ sums.T @ inverse * sums.shape[1] / max(sums.shape[1] - 1, 1)

    covariances = {
        "se_plain": inverse * (errors @ errors) / (len(y) - absorbed - len(names)),
        "se_two_stage": clustered(industry) if industry.any() else np.nan * inverse,
        "se_period": clustered(period),
    }
    if isinstance(shocks, TechnologyShocks):
        # How the normal equations move with each group's two first-stage coefficients.
        group, labels = pd.factorize(data["group"])

        def normal_equations(eps: np.ndarray) -> np.ndarray:
            _, X, y, _ = design(eps)
            return np.array([np.bincount(group, x * (y - X @ b)) for x in X.T])

        steps = 1e-4 * data[REGRESSORS].to_numpy().T
        J = np.array([normal_equations(eps - d) - normal_equations(eps + d) for d in steps]) / 2e-4
        V = np.array([shocks.covariances[label] for label in labels])
        covariances["se_two_stage"] += inverse @ np.einsum("aig,gab,bjg->ij", J, V, J) @ inverse

    def combine(weights: dict[Any, dict[str, float]]) -> pd.DataFrame:
        R = np.array([[row.get(name, 0.0) for name in names] for row in weights.values()])
        found = {name: np.sqrt(((R @ V) * R).sum(axis=1)) for name, V in covariances.items()}
        with np.errstate(divide="ignore", invalid="ignore"):
            t = np.abs(R @ b / found["se_period"])
        columns = {"estimate": R @ b, **found, "p_value": 2 * stats.t.sf(t, len(periods) - 1)}
        return pd.DataFrame(columns, pd.Index(list(weights)))

    signs = {"positive": 1.0, "negative": -1.0} if form == "split" else {"square": 1.0}
    test = {k: {f"{name} × S{k}": x for name, x in signs.items()} for k in range(lags + 1)}

    def wild(lag: int, draws: int, seed: int) -> float:
        contrast = np.array([test[lag].get(name, 0.0) for name in names])
        return wild_p_value(
            X, y, contrast, period, lambda rows: _sweep(rows, own(eps), industry)[0], draws, seed
        )

    return StateDependence(
        combine(test).rename_axis("lag"),
        combine({name: {name: 1.0} for name in names}),
        float(
            1 - errors @ errors / np.sum(_sweep(outcome[None], [np.ones(len(y))], industry)[0] ** 2)
        ),
        len(y),
        len(periods),
        combine,
        by_period.loc[periods],
        eps,
        form == "split" and trait is None and not (own_slopes or period_effects),
        wild,
    )


def _rows(shocks: TechnologyShocks | pd.DataFrame) -> pd.DataFrame:
    data = shocks.shocks if isinstance(shocks, TechnologyShocks) else shocks
    require_columns(data, ["industry", "period", "inflation", "technology"])
    if not np.isfinite(data[["inflation", "technology"]]).all(axis=None):
        raise ValueError("inflation and technology must be finite")
    if data.duplicated(["industry", "period"]).any():
        raise ValueError("shocks must have one row for each industry and period")
    return data


def _trait(characteristic: pd.Series | None, industries: pd.Series) -> np.ndarray | None:
    if characteristic is None:
        return None
    values = pd.Series(characteristic).reindex(industries).to_numpy(dtype=float)
    if len(lacking := industries[~np.isfinite(values)]):
        raise ValueError(f"characteristic has no finite value for industry {lacking.iloc[0]}")
    return values


def _controls(data: pd.DataFrame, names: Sequence[str]) -> Columns:
    if not isinstance(names, list | tuple):
        raise TypeError(f"controls must be a list of column names, not {type(names).__name__}")
    require_columns(data, list(names))
    for name in names:
        if name in ("inflation", "technology"):
            raise ValueError(f"{name} is already in the regression, so it cannot be a control")
        if not (pd.api.types.is_numeric_dtype(data[name]) and np.isfinite(data[name]).all()):
            raise ValueError(f"control {name!r} must be a finite number in every row")
    return {f"control {name}": data[name].to_numpy(dtype=float) for name in names}


def _regressors(
    eps: np.ndarray,
    S: np.ndarray,
    form: str,
    trait: np.ndarray | None,
    own_slopes: bool,
    period_effects: bool,
) -> Columns:
    """The terms that own slopes or period effects absorb are left out."""
    if form == "split":
        parts = {"positive": np.maximum(eps, 0), "negative": np.minimum(eps, 0)}
        columns = {"positive": parts["positive"]} if own_slopes else dict(parts)
    else:
        parts, columns = {"square": eps**2}, {} if own_slopes else {"technology": eps}
    for k, shock in enumerate(S):
        columns |= {} if own_slopes or period_effects else {f"S{k}": shock}
        for name, part in parts.items():
            columns[f"{name} × S{k}"] = part * shock
            if trait is not None:
                columns[f"{name} × S{k} × characteristic"] = part * shock * trait
    return columns


def _sweep(rows: np.ndarray, own: list[np.ndarray], industry: np.ndarray) -> tuple[np.ndarray, int]:
    """Residuals of `rows` on `own`, industry by industry, and the coefficients that this uses.

    It is Gram-Schmidt, for all industries at once.
    """
    stack, used = np.vstack([*own, rows]), 0
    for original in own:
        x, stack = stack[0], stack[1:]
        squares = np.bincount(industry, x * x)
        varies = squares > 1e-16 * np.bincount(industry, original**2)
        slopes = np.array([np.bincount(industry, x * row) for row in stack])
        stack = stack - (slopes / np.where(varies, squares, np.inf))[:, industry] * x
        used += int(varies.sum())
    return stack, used
