"""Price setting firm by firm, aggregated as in Bhattarai and Schoenle (2010)."""

import numpy as np
import pandas as pd

from pricecourse._checks import check_choice, check_number
from pricecourse.measures._changes import price_changes
from pricecourse.measures._panel import SAME_PRICE, item_keys, priced_rows, require_columns, revenue


def firm_statistics(
    panel: pd.DataFrame, *, bridge_gaps: bool = False, tolerance: float = SAME_PRICE
) -> pd.DataFrame:
    """One row for each firm that has a pair of prices. The arguments are those of `price_changes`.

    Returns
    -------
    pandas.DataFrame
        `goods` is the number of products priced, averaged over the firm's periods, and `changes`
        the number of price changes. `frequency`, `abs_size`, `up_size`, `down_size` and `cv_good`
        (the coefficient of variation of absolute changes) are computed for each item, and then
        the firm's median is taken. `share_up`, `share_small`, `cv`, `kurtosis`, `p01` and `p99`
        pool the firm's changes, and are defined as in `price_moments`. Where the panel has the
        columns for them, `group` is the firm's most common group, and `sales` its mean revenue in
        the periods in which it has any quantity. A statistic with too few changes to describe is
        NaN.

    Examples
    --------
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> prices = [1.0, 1.1, 1.1, 1.0] + [2.0, 2.02, 2.0, 2.0]  # two goods, four months
    >>> items = {"firm": 1, "product": [1] * 4 + [2] * 4, "period": [0, 1, 2, 3] * 2}
    >>> panel = pd.DataFrame({**items, "price": prices})
    >>> pc.firm_statistics(panel)[["goods", "changes", "frequency", "share_up"]].round(2)
          goods  changes  frequency  share_up
    firm
    1       2.0        4       0.67       0.5
    """
    pairs = price_changes(panel, bridge_gaps=bridge_gaps, tolerance=tolerance)
    change = pairs["change"].where(pairs["change"] != 0)
    pairs = pairs.assign(
        frequency=change.notna(),
        abs_size=change.abs(),
        up_size=change.where(change > 0),
        down_size=change.where(change < 0),
    )
    items = pairs.groupby(item_keys(pairs), observed=True)
    goods = items[["frequency", "abs_size", "up_size", "down_size"]].mean()
    goods["cv_good"] = items["abs_size"].std() / goods["abs_size"]

    def by_firm(values: pd.Series) -> pd.api.typing.SeriesGroupBy:
        return values.groupby(pairs["firm"], observed=True)

    squares = (change - by_firm(change).transform("mean")) ** 2
    variance, size = by_firm(squares).mean(), by_firm(change.abs())
    priced = priced_rows(panel)
    months = priced.groupby(["firm", "period"], observed=True)
    firms = goods.groupby("firm", observed=True).median()
    firms.insert(0, "goods", months["product"].nunique().groupby("firm", observed=True).mean())
    firms.insert(1, "changes", size.count())
    firms = firms.assign(
        share_up=by_firm(pairs["up_size"]).count() / size.count(),
        share_small=by_firm(change.abs() <= size.transform("mean") / 2).sum() / size.count(),
        cv=size.std() / size.mean(),
        kurtosis=by_firm(squares**2).mean() / variance.where(variance > SAME_PRICE**2) ** 2,
        p01=by_firm(change).quantile(0.01),
        p99=by_firm(change).quantile(0.99),
    )
    if "group" in panel:
        counts = priced.groupby(["firm", "group"], observed=True).size().rename("n").reset_index()
        commonest = counts.sort_values("n", ascending=False, kind="stable").drop_duplicates("firm")
        firms["group"] = commonest.set_index("firm")["group"].astype("category")
    if "quantity" in panel:
        sales = revenue(priced).groupby([priced["firm"], priced["period"]], observed=True)
        firms["sales"] = sales.sum(min_count=1).groupby("firm", observed=True).mean()
    return firms


def small_changes(
    panel: pd.DataFrame,
    cutoff: float = 0.5,
    *,
    relative_to: str | None = "firm",
    by_good: bool = False,
) -> pd.Series:
    """Each firm's share of price changes that are small, by Bhattarai and Schoenle's measures.

    Parameters
    ----------
    cutoff, relative_to
        A change is small if it is no larger than `cutoff` times the mean absolute change of its
        ``"firm"``, ``"good"`` or ``"group"``. With ``relative_to=None`` the cutoff is itself a
        log change, such as 0.01.
    by_good
        Take the median of the firm's items' shares (the paper's Table 16), instead of pooling the
        firm's changes (Tables 14 and 15).

    Examples
    --------
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> prices = [1.0, 1.1, 1.1, 1.0] + [2.0, 2.02, 2.0, 2.0]  # two goods, four months
    >>> items = {"firm": 1, "product": [1] * 4 + [2] * 4, "period": [0, 1, 2, 3] * 2}
    >>> panel = pd.DataFrame({**items, "price": prices})
    >>> pc.small_changes(panel).tolist(), pc.small_changes(panel, relative_to="good").tolist()
    ([0.5], [0.0])
    """
    check_number("cutoff", cutoff, above=0)
    moves = price_changes(panel).query("change != 0")
    size, scale = moves["change"].abs(), 1.0
    if relative_to is not None:
        check_choice("relative_to", relative_to, ["firm", "good", "group"])
        keys = item_keys(moves) if relative_to == "good" else [relative_to]
        require_columns(priced_rows(panel), keys)
        scale = size.groupby([moves[key] for key in keys], observed=True).transform("mean")
    moves = moves.assign(share_small=size <= cutoff * scale)
    shares = moves.groupby(item_keys(moves) if by_good else "firm", observed=True)["share_small"]
    return shares.mean().groupby("firm", observed=True).median()


def synchronisation(panel: pd.DataFrame, *, tolerance: float = SAME_PRICE) -> pd.DataFrame:
    """Each pair of adjacent prices, beside what the *other* goods did in that period and market.

    Returns
    -------
    pandas.DataFrame
        The columns of `price_changes`, and the `direction` of the change: -1, 0 or 1. `firm_up`
        and `firm_down` are the shares of the firm's other goods that rose and fell, and
        `firm_change` is their mean log change. If the panel has a `group`, then `group_up`,
        `group_down` and `group_change` describe the other goods in the group, the firm's own
        among them. These are NaN when no other good has a pair of prices.

    Examples
    --------
    >>> import pandas as pd
    >>> import pricecourse as pc
    >>> prices = [1.0, 1.1, 1.1, 1.0] + [2.0, 2.02, 2.0, 2.0]  # two goods, four months
    >>> items = {"firm": 1, "product": [1] * 4 + [2] * 4, "period": [0, 1, 2, 3] * 2}
    >>> panel = pd.DataFrame({**items, "price": prices})
    >>> pc.synchronisation(panel)[["product", "period", "direction", "firm_up"]].head(3)
       product  period  direction  firm_up
    0        1       1          1      1.0
    1        1       2          0      0.0
    2        1       3         -1      0.0
    """
    pairs = price_changes(panel, tolerance=tolerance)
    change = pairs["change"].to_numpy()
    pairs["direction"] = np.sign(change).astype("int8")
    outcomes = {"up": change > 0, "down": change < 0, "change": change}
    for level in [name for name in ("firm", "group") if name in pairs]:
        keys = [level, "period", *(["market"] if "market" in pairs else [])]
        # Goods with no group go in cell zero, and get no shares.
        cell = pairs.groupby(keys, observed=True, sort=False).ngroup().fillna(-1).to_numpy(int) + 1
        others = np.bincount(cell)[cell] - 1.0
        others[(cell == 0) | (others == 0)] = np.nan
        for name, own in outcomes.items():
            pairs[f"{level}_{name}"] = (np.bincount(cell, own)[cell] - own) / others
    return pairs
