"""A panel with quantities, checked and handed out one group at a time as plain arrays."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from pandas.api import types

from pricecourse._progress import progress_bar
from pricecourse.measures._panel import check_columns, observe, require_columns
from pricecourse.numerics._grouped import group_logsumexp, group_mean

NO_SALES, NO_GROUP, NO_RIVAL = "missing, zero or negative sales", "no group", "no rival firm"


@dataclass(frozen=True, eq=False)
class SalesGroup:
    """One group's rows in order of item and period. `price` and `sales` are logs.

    Firms compete in an `arena`, a market and period. A `cell` is one firm in one arena. Properties
    that start with ``cell_`` have an entry for each cell, and the rest for each row.
    """

    frame: pd.DataFrame
    item: np.ndarray
    period: np.ndarray
    firm: np.ndarray
    seller: np.ndarray  # a firm in a market
    arena: np.ndarray
    cell: np.ndarray
    price: np.ndarray
    sales: np.ndarray

    @cached_property
    def cell_row(self) -> np.ndarray:
        """The first row of each cell."""
        return np.unique(self.cell, return_index=True)[1]

    @cached_property
    def cell_sales(self) -> np.ndarray:
        return group_logsumexp(self.sales, self.cell)

    @cached_property
    def cell_theil(self) -> np.ndarray:
        """The log of the sum of the products' shares over their geometric mean (equation 32)."""
        return self.cell_sales - group_mean(self.sales, self.cell)

    def earlier(self, span: int) -> np.ndarray:
        """The row of the same item `span` periods before, or -1."""
        return _earlier(self.item, self.period, span)

    def cell_earlier(self, span: int) -> np.ndarray:
        return _earlier(self.seller[self.cell_row], self.period[self.cell_row], span)


def sales_groups(
    panel: pd.DataFrame, dropped: Counter, label: str, progress: bool, rivals: bool = True
) -> Iterator[tuple[Hashable, SalesGroup | None]]:
    """Each group, or None if nothing is left of it. Rows left out are counted in `dropped`.

    With `rivals`, that includes any firm that is alone in its arena, since it has no finite markup.
    """
    check_columns(panel)
    require_columns(panel, ["quantity"], complete=False)
    for name in ("price", "quantity"):
        if not (types.is_float_dtype(panel[name]) or types.is_integer_dtype(panel[name])):
            raise ValueError(f"column {name!r} must hold numbers, not {panel[name].dtype}")
    labels = panel["group"] if "group" in panel else pd.Series("all", panel.index)
    dropped[NO_GROUP] += int(labels.isna().sum())
    members = labels.to_frame("group").groupby("group", observed=True).indices
    amounts = [panel[name].to_numpy(dtype=float, na_value=np.nan) for name in ("price", "quantity")]
    infinite, sold = np.isinf(amounts[0]) | np.isinf(amounts[1]), np.minimum(*amounts) > 0
    with progress_bar(label, len(members), progress) as bar:
        for name, rows in members.items():
            if infinite[rows].any():
                raise ValueError(f"group {name} has an infinite price or quantity")
            frame = panel.take(rows[sold[rows]])
            dropped[NO_SALES] += len(rows) - len(frame)
            group = _arrange(frame) if len(frame) else None
            if group and rivals:
                alone = np.bincount(group.arena[group.cell_row])[group.arena] < 2
                dropped[NO_RIVAL] += int(alone.sum())
                if alone.any():
                    group = None if alone.all() else _arrange(group.frame[~alone])
            yield name, group
            bar.update()


def _arrange(frame: pd.DataFrame) -> SalesGroup:
    observed = observe(frame)
    frame, period = frame.take(observed.rows), observed.period - observed.period.min()
    firm = pd.factorize(frame["firm"])[0]
    market = pd.factorize(frame["market"])[0] if "market" in frame else np.zeros_like(firm)
    seller, arena = pair_codes(firm, market), pair_codes(market, period)
    price = np.log(observed.price)
    sales = price + np.log(frame["quantity"].to_numpy(dtype=float))
    cell = pair_codes(seller, period)
    return SalesGroup(frame, observed.item, period, firm, seller, arena, cell, price, sales)


def pair_codes(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Number the distinct pairs of two non-negative codes from zero."""
    return pd.factorize(first * (second.max() + 1) + second)[0]


def _earlier(unit: np.ndarray, period: np.ndarray, span: int) -> np.ndarray:
    key = unit * (period.max() + span + 1) + period
    return pd.Index(key).get_indexer(key - span)
