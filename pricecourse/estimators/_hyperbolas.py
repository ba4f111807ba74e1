r"""Demand and supply elasticities from double differences, identified by heteroskedasticity.

With :math:`x` and :math:`y` for the double differences of log price and log sales, the demand
shock is :math:`y + (\sigma - 1) x` and the supply shock is :math:`x - \rho y`, where
:math:`\rho = \delta / (1 + \delta)`. Their product is :math:`c' v` with :math:`v = (x^2, xy, y^2)`,
so every objective is a quadratic form in :math:`c`, and each firm adds one 3 by 3 matrix to it.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, optimize, stats

from pricecourse.estimators._sales_groups import SalesGroup, pair_codes
from pricecourse.numerics._grouped import group_max, group_mean

# GMM looks for sigma_u between these. Like the paper, it imposes only that it is positive.
SEARCHED = np.geomspace(0.01, 500, 150)


@dataclass(frozen=True, eq=False)
class Differences:
    """One entry for each product and period, in that order. Products are numbered from zero."""

    x: np.ndarray
    y: np.ndarray
    product: np.ndarray
    firm: np.ndarray
    period: np.ndarray
    weight: np.ndarray


@dataclass(frozen=True, eq=False)
class Fit:
    """`influence` holds each firm's first-order effect on (sigma, rho)."""

    sigma: float
    rho: float
    influence: np.ndarray


def double_differences(
    group: SalesGroup, span: int, within: str | None, weights: str | None
) -> Differences | None:
    """Over time, and against the firm's (or brand's) largest product over the two periods."""
    before = group.earlier(span)
    now = np.flatnonzero(before >= 0)
    if len(now) == 0:
        return None
    before = before[now]
    brand = pd.factorize(group.frame[within])[0][now] if within else np.zeros_like(now)
    family = pair_codes(group.cell[now], brand)
    size = np.logaddexp(group.sales[now], group.sales[before])
    leaders = np.flatnonzero(size == group_max(size, family)[family])
    leader = leaders[np.unique(family[leaders], return_index=True)[1]][family]
    keep = leader != np.arange(len(now))
    if not keep.any():
        return None
    dx, dy = (values[now] - values[before] for values in (group.price, group.sales))
    rows = now[keep]
    weight = group.frame[weights].to_numpy(dtype=float)[rows] if weights else np.ones(len(rows))
    if not np.all(np.isfinite(weight) & (weight > 0)):
        raise ValueError(f"column {weights!r} must be positive and finite to serve as weights")
    x, y = (dx - dx[leader])[keep], (dy - dy[leader])[keep]
    return Differences(
        x, y, pd.factorize(group.item[rows])[0], group.firm[rows], group.period[rows], weight
    )


class Objectives:
    """The firms' matrices. `full` is the paper's GMM: each product's squared mean of c'v, times its
    weight and its number of periods. `cross` leaves out products of an observation with itself and
    with its neighbours, whose shocks overlap. `own` holds the first of those."""

    def __init__(self, data: Differences, span: int, firms: int) -> None:
        v = np.column_stack([data.x**2, data.x * data.y, data.y**2])
        counts = np.bincount(data.product)
        weight = group_mean(data.weight, data.product) / counts
        owner = data.firm[np.cumsum(counts) - 1]
        sums = np.column_stack([np.bincount(data.product, column) for column in v.T])

        def by_firm(firm: np.ndarray, left: np.ndarray, right: np.ndarray) -> np.ndarray:
            cells = [[np.bincount(firm, a * b, firms) for a in left.T] for b in right.T]
            return np.array(cells).transpose(2, 0, 1)

        weighted = v * weight[data.product, None]
        self.full = by_firm(owner, sums * weight[:, None], sums)
        self.own = by_firm(data.firm, weighted, v)
        self.cross = self.full - self.own
        for lag in range(1, span + 1):
            near = data.product[lag:] == data.product[:-lag]
            near &= data.period[lag:] - data.period[:-lag] <= span
            overlap = by_firm(data.firm[lag:][near], weighted[lag:][near], v[:-lag][near])
            self.cross -= overlap + overlap.transpose(0, 2, 1)

    def directions(self) -> tuple[np.ndarray, np.ndarray] | None:
        """The stationary points of c'(cross)c / c'(own)c, least first. None if v is degenerate."""
        own = self.own.sum(axis=0)
        scale = np.sqrt(np.diag(own))
        if scale.min() < 1e-18 or np.linalg.eigvalsh(own / np.outer(scale, scale))[0] < 1e-10:
            return None
        return linalg.eigh(self.cross.sum(axis=0), own)

    def strength(self) -> float:
        """A z statistic against all products sharing a hyperbola, when two directions fit."""
        if (found := self.directions()) is None:
            return np.nan
        terms = self.cross @ found[1][:, 1] @ found[1][:, 1]
        spread = np.sqrt(len(terms)) * terms.std()
        return float(terms.sum() / spread) if spread > 0 else np.nan

    def gmm(self) -> Fit | None:
        total = self.full.sum(axis=0)

        def best(sigma: float) -> tuple[float, float]:
            """Given sigma, c is linear in rho."""
            fixed, moving = np.array([sigma - 1, 1, 0]), np.array([0, sigma - 1, 1])
            rho = (fixed @ total @ moving) / (moving @ total @ moving)
            return (fixed - rho * moving) @ total @ (fixed - rho * moving), rho

        k = int(np.argmin([best(sigma)[0] for sigma in SEARCHED]))
        if k in (0, len(SEARCHED) - 1):
            return None
        ends, options = SEARCHED[[k - 1, k + 1]], {"xatol": 1e-10}
        sigma = optimize.minimize_scalar(lambda s: best(s)[0], bounds=ends, options=options).x
        return _with_influence(sigma, best(sigma)[1], self.full)

    def jackknife(self) -> Fit | None:
        if (found := self.directions()) is None:
            return None
        # c'v = 0 along two lines. Their slopes y / x are 1 - sigma and 1 / rho.
        slopes = np.roots(found[1][::-1, 0])
        if len(slopes) < 2 or np.iscomplexobj(slopes) or not slopes.all():
            return None
        demand, supply = sorted(slopes, key=None if slopes.prod() < 0 else abs)
        return _with_influence(1 - demand, 1 / supply, self.cross - found[0][0] * self.own)


def _with_influence(sigma: float, rho: float, matrices: np.ndarray) -> Fit:
    c = np.array([sigma - 1, 1 - rho * (sigma - 1), -rho])
    slopes, total = np.array([[1, -rho, 0], [0, 1 - sigma, -1]]), matrices.sum(axis=0)
    hessian = slopes @ total @ slopes.T - (total @ c)[1] * (1 - np.eye(2))
    return Fit(float(sigma), float(rho), -matrices @ c @ slopes.T @ np.linalg.pinv(hessian))


def heteroskedasticity_p(data: Differences, sigma: float) -> float:
    """White's test, with a dummy for each product: are the demand shocks' variances all equal?"""
    squares = (data.y + (sigma - 1) * data.x) ** 2
    products, spare = data.product.max() + 1, len(squares) - data.product.max() - 1
    within = np.sum((squares - group_mean(squares, data.product)[data.product]) ** 2)
    if products < 2 or spare < 1 or within == 0:
        return np.nan
    ratio = (len(squares) * squares.var() - within) / (products - 1) / (within / spare)
    return float(stats.f.sf(ratio, products - 1, spare))
