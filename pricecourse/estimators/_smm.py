"""The simulated method of moments, for any simulator."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from pricecourse._checks import check_count, check_number
from pricecourse._errors import ConvergenceError
from pricecourse._progress import progress_bar
from pricecourse.estimators._search import search
from pricecourse.estimators._smm_result import SMMResult, summarise

Parameters = dict[str, float]
# The distance given to parameters at which a moment is undefined, in standard errors.
FAR = 1e6


def smm(
    simulate: Callable[[Parameters, int], Any],
    targets: Mapping[str, float],
    errors: pd.Series | pd.DataFrame,
    bounds: Mapping[str, tuple[float, float]],
    *,
    measure: Callable[[Any], pd.Series] | None = None,
    fixed: Mapping[str, float] | None = None,
    tied: Mapping[str, Callable[[Parameters], float]] | None = None,
    start: Mapping[str, float] | None = None,
    starts: int = 3,
    evaluations: int = 1_500,
    size_ratio: float = 10.0,
    seed: int = 0,
    progress: bool = True,
) -> SMMResult:
    r"""Minimise :math:`J = (m - m^S)' W (m - m^S)` (Nilsen and Vange's equations 9 and 13 to 16).

    Parameters
    ----------
    simulate, measure
        ``simulate(parameters, seed)`` takes a dict of every parameter, and `measure` turns what it
        returns into a Series of moments. Without `measure` it must return that Series itself. The
        seed never changes, so all trials share their random numbers.
    targets
        The data's moments, by name. Other moments that the simulation gives are ignored.
    errors
        Their covariance, as from `bootstrap_covariance`, or a Series of standard errors. The
        second treats the moments as uncorrelated, and so gives no test of the model.
    bounds
        The lowest and highest value of each parameter that is estimated.
    fixed, tied
        Values of other parameters, and functions that compute still others from those, such as
        ``{"lower": lambda p: -p["upper"]}``.
    start, starts, evaluations
        There are `starts` searches, of about `evaluations` trials each. One anneals from a random
        point, and then descends repeatedly from near its best. A further search, with no
        annealing, begins at `start` if you give one.
    size_ratio
        :math:`\kappa`: the simulated sample's size over the data's.
    seed, progress
        For the simulation and the search, and whether to show a progress bar.

    Raises
    ------
    ValueError
        If the covariance is singular, naming a moment that adds no information.
    """
    goal = pd.Series(
        {name: check_number(f"the target {name}", x) for name, x in dict(targets).items()}
    )
    fixed, tied = dict(fixed or {}), dict(tied or {})
    low, high = _check_bounds(bounds, fixed, tied, len(goal))
    check_count("starts", starts, at_least=0 if start is not None else 1)
    check_count("evaluations", evaluations)
    check_count("seed", seed, at_least=0)
    covariance = _covariance(errors, goal.index) * (
        1 + 1 / check_number("size_ratio", size_ratio, above=0)
    )
    whiten, data = np.linalg.inv(np.linalg.cholesky(covariance)), goal.to_numpy()

    def parameters(values: np.ndarray) -> Parameters:
        known = fixed | dict(zip(bounds, values.tolist(), strict=True))
        return known | {name: rule(known) for name, rule in tied.items()}

    def moments(values: np.ndarray) -> np.ndarray:
        result = simulate(parameters(values), seed)
        found = dict((measure(result) if measure else result).items())
        if absent := [name for name in goal.index if name not in found]:
            raise ValueError(f"the simulation gives no moment named {absent[0]!r}")
        return np.array([found[name] for name in goal.index], dtype=float)

    def misses(unit: np.ndarray) -> np.ndarray:
        """In standard errors. The searches see each parameter's range as [0, 1]."""
        bar.update()
        with suppress(ConvergenceError):
            simulated = moments((low + unit * (high - low)).clip(low, high))
            if np.isfinite(simulated).all():
                return whiten @ (simulated - data)
        return np.full(len(data), FAR)

    given = [] if start is None else [(_check_start(start, bounds) - low) / (high - low)]
    with progress_bar("Estimating", (starts + len(given)) * evaluations, progress) as bar:
        ends = np.array(
            [search(misses, len(low), evaluations, seed + k) for k in range(starts)]
            + [search(misses, len(low), evaluations, seed, point) for point in given]
        )
        distances = [float(np.sum(misses(end) ** 2)) for end in ends]
    if min(distances) >= FAR**2:
        raise ConvergenceError(
            "a moment was undefined, or the model unsolvable, at every trial. Narrow the bounds, "
            "or leave that moment out"
        )
    searches = pd.DataFrame((low + ends * (high - low)).clip(low, high), columns=list(bounds))
    best = searches.to_numpy()[np.argmin(distances)]
    full = isinstance(errors, pd.DataFrame)
    return summarise(
        moments, goal, covariance, searches.assign(J=distances), low, high, parameters(best), full
    )


def _check_bounds(
    bounds: Mapping[str, tuple[float, float]], fixed: Mapping, tied: Mapping, moments: int
) -> np.ndarray:
    if not 1 <= len(bounds) <= moments:
        raise ValueError(
            f"bounds must name between 1 and {moments} parameters, the number of targets, "
            f"not {len(bounds)}"
        )
    names = [*bounds, *fixed, *tied]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"{repeated[0]} is in more than one of bounds, fixed and tied")
    for name, (low, high) in bounds.items():
        low = check_number(f"the lower bound of {name}", low)
        check_number(f"the upper bound of {name}", high, above=low)
    return np.array(list(bounds.values()), dtype=float).T


def _check_start(
    start: Mapping[str, float], bounds: Mapping[str, tuple[float, float]]
) -> np.ndarray:
    return np.array(
        [
            check_number(f"the start for {name}", start.get(name), at_least=low, at_most=high)
            for name, (low, high) in bounds.items()
        ]
    )


def _covariance(errors: pd.Series | pd.DataFrame, names: pd.Index) -> np.ndarray:
    if not isinstance(errors, pd.Series | pd.DataFrame):
        raise TypeError("errors must be a Series of standard errors or a DataFrame of covariances")
    if absent := [name for name in names if any(name not in axis for axis in errors.axes)]:
        raise ValueError(f"errors has nothing for the moment {absent[0]!r}")
    if isinstance(errors, pd.Series):
        return np.diag([check_number(f"the error of {n}", errors[n], above=0) ** 2 for n in names])
    covariance = errors.loc[names, names].to_numpy(dtype=float)
    if not (np.isfinite(covariance).all() and np.allclose(covariance, covariance.T, atol=0)):
        raise ValueError("errors must be a finite, symmetric covariance matrix")
    left = covariance
    for j, name in enumerate(names):
        if left[j, j] <= 1e-8 * covariance[j, j]:
            raise ValueError(
                f"the covariance is singular, so it gives no weights: {name!r} does not vary, "
                "or is fixed by the moments before it. Leave it out, or use more bootstrap draws"
            )
        left = left - np.outer(left[j], left[j]) / left[j, j]
    return covariance
