"""Hottman, Redding and Weinstein's (2015) two-step estimator of the nested CES elasticities."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from pricecourse._checks import check_choice, check_count
from pricecourse.estimators._hyperbolas import Objectives, double_differences, heteroskedasticity_p
from pricecourse.estimators._sales_groups import NO_GROUP, NO_SALES, SalesGroup, sales_groups
from pricecourse.measures._panel import check_columns, require_columns
from pricecourse.numerics._grouped import group_mean
from pricecourse.numerics._threads import one_thread

NUMBERS = ["sigma_u", "sigma_f", "delta", "sigma_u_se", "sigma_f_se", "delta_se"]
DIAGNOSTICS = ["strength", "first_stage_f", "heteroskedasticity_p"]
COUNTS = ["firms", "products", "observations", "dropped"]
FEWEST_PRODUCTS, FEWEST_FIRMS, FEWEST_PERIODS, LEAST_STRENGTH, LEAST_F = 20, 5, 4, 2, 10


@one_thread()
def estimate_elasticities(
    panel: pd.DataFrame,
    method: str = "gmm",
    *,
    span: int = 1,
    within: str | None = None,
    weights: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Estimate `sigma_u`, `delta` and then `sigma_f` in each group (the paper's V.B and V.C).

    The second step absorbs an effect for each period, which includes the paper's differencing
    against the largest firm. One-product firms enter that step alone.

    Parameters
    ----------
    panel
        A price panel with `quantity`. Without a `group` column it is one group.
    method
        ``"gmm"`` is the paper's, and understates `sigma_u` unless the panel is very long.
        ``"jackknife"`` removes that bias.
    span
        Difference over this many periods.
    within
        A column, such as a brand, within which to choose the largest product.
    weights
        A column, such as the number of buyers, whose mean multiplies each product's weight. By
        default a product's weight is its number of periods.

    Returns
    -------
    pandas.DataFrame
        A row for each group. Estimates are never clipped, so read the `status` first: ``"ok"``,
        ``"too few products"``, ``"too few periods"`` (under four differences for the average
        product), ``"not identified"`` (no solution, or a `strength` below 2), ``"elasticity at or
        below 1"``, or ``"weak instrument"`` (a `first_stage_f` below 10). Standard errors are
        clustered by firm, and that of `sigma_f` includes the first step's. `strength` is a z
        statistic for the differences among products that identify `sigma_u`, and
        `heteroskedasticity_p` is from White's test. `firms`, `products` and `observations` count
        the double differences, and `dropped` the rows without positive sales.
    """
    check_choice("method", method, ["gmm", "jackknife"])
    check_count("span", span)
    check_columns(panel)
    require_columns(panel, [name for name in (within, weights) if name])
    dropped: Counter = Counter()
    rows = {}
    for name, group in sales_groups(panel, dropped, "Estimating", progress, rivals=False):
        found = _estimate(group, method, span, within, weights) if group else {}
        rows[name] = {"status": "too few products", "dropped": dropped.pop(NO_SALES)} | found
    if dropped[NO_GROUP]:
        rows[NO_GROUP] = {"status": NO_GROUP, "dropped": dropped[NO_GROUP]}
    columns = [*NUMBERS, "status", *DIAGNOSTICS, *COUNTS]
    table = pd.DataFrame(rows.values(), pd.Index(list(rows), name="group"), columns)
    return table.fillna(dict.fromkeys(COUNTS, 0)).astype(dict.fromkeys(COUNTS, int))


def _estimate(
    group: SalesGroup, method: str, span: int, within: str | None, weights: str | None
) -> dict[str, Any]:
    if (data := double_differences(group, span, within, weights)) is None:
        return {}
    firms, products = len(np.unique(data.firm)), data.product.max() + 1
    row: dict[str, Any] = {"firms": firms, "products": products, "observations": len(data.x)}
    if products < FEWEST_PRODUCTS or firms < FEWEST_FIRMS:
        return row
    objectives = Objectives(data, span, group.firm.max() + 1)
    row["strength"] = objectives.strength()
    solve = objectives.gmm if method == "gmm" else objectives.jackknife
    fit = solve() if objectives.directions() else None
    if fit:
        se = np.linalg.norm(fit.influence, axis=0) * np.sqrt(firms / (firms - 1))
        row |= {"sigma_u": fit.sigma, "delta": fit.rho / (1 - fit.rho)}
        row |= {"sigma_u_se": se[0], "delta_se": se[1] / (1 - fit.rho) ** 2}
        row["heteroskedasticity_p"] = heteroskedasticity_p(data, fit.sigma)
        if fit.sigma > 1:
            row |= _across_firms(group, span, fit.sigma, fit.influence[:, 0])
    faults = {
        "too few periods": len(data.x) < FEWEST_PERIODS * products,
        "not identified": not (fit and fit.rho < 1 and row["strength"] >= LEAST_STRENGTH),
        "elasticity at or below 1": min(row.get("sigma_u", 2), row.get("sigma_f", 2)) <= 1,
        "weak instrument": not row.get("first_stage_f", 0) >= LEAST_F,
    }
    return row | {"status": next((name for name, found in faults.items() if found), "ok")}


def _across_firms(
    group: SalesGroup, span: int, sigma_u: float, first_step: np.ndarray
) -> dict[str, float]:
    """Equations (30) to (33): the dispersion of a firm's sales instruments its price index."""
    before = group.cell_earlier(span)
    now = np.flatnonzero(before >= 0)
    rows = group.cell_row[now]
    arena, firm = pd.factorize(group.arena[rows])[0], group.firm[rows]
    levels = (group.cell_sales, group_mean(group.price, group.cell), group.cell_theil)
    changes = [values[now] - values[before[now]] for values in levels]
    y, mean_price, theil = (change - group_mean(change, arena)[arena] for change in changes)
    if theil @ theil < 1e-18:
        return {}
    x = mean_price + theil / (1 - sigma_u)
    slope, first = (theil @ y) / (theil @ x), (theil @ x) / (theil @ theil)

    def by_firm(errors: np.ndarray) -> np.ndarray:
        return np.bincount(firm, theil * errors, len(first_step))

    through_sigma_u = -slope * (theil @ theil) / (1 - sigma_u) ** 2
    influence = (by_firm(y - slope * x) + through_sigma_u * first_step) / (theil @ x)
    noise = np.sum(by_firm(x - first * theil) ** 2) / (theil @ theil) ** 2
    return {
        "sigma_f": 1 - slope,
        "sigma_f_se": float(np.linalg.norm(influence)),
        "first_stage_f": first**2 / noise if noise > 0 else np.inf,
    }
