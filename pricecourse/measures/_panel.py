"""The one check of a price panel, and the ordering that every measure starts from."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api import types

from pricecourse._checks import check_number

REQUIRED = ("firm", "product", "period", "price")
# Log prices this close are the same price: unit values differ by rounding alone.
SAME_PRICE = 1e-9
# The same for prices in single precision, which is Stata's default.
SAME_SINGLE_PRICE = 5e-7
# Dates as digits: the power of ten that holds the last part, its most, and what precedes it.
RUN_TOGETHER = {
    "years and quarters": (10, 4, range(1800, 2201)),
    "years and weeks": (100, 53, range(1800, 2201)),
    "years, months and days": (100, 31, range(1800_01, 2200_13)),
}


@dataclass(frozen=True, eq=False)
class Observations:
    """A panel's observed prices, in order of item and period.

    `rows` are their positions in the panel, and `item` and `period` are integers.
    `elapsed` counts periods since the item's previous observed price and `change` is the log
    change over that time; both are zero at its first. A change within `tolerance` is zero.
    """

    panel: pd.DataFrame
    keys: list[str]
    rows: np.ndarray
    item: np.ndarray
    period: np.ndarray
    price: np.ndarray
    elapsed: np.ndarray
    change: np.ndarray
    tolerance: float

    def labels(self, selected: np.ndarray) -> pd.DataFrame:
        """The item, the period and any group of the selected observations."""
        columns = [*self.keys, *(["group"] if "group" in self.panel else []), "period"]
        return self.panel[columns].iloc[self.rows[selected]].reset_index(drop=True)


def observe(panel: pd.DataFrame, tolerance: float = SAME_PRICE) -> Observations:
    """Check `panel`, and order it. A missing price is the same as a missing row."""
    check_number("tolerance", tolerance, at_least=0)
    keys = check_columns(panel)
    price, period = _prices(panel, keys), _periods(panel["period"])
    item = _number_items(panel, keys)
    if tolerance > 0 and is_single(panel["price"]):
        tolerance = max(tolerance, SAME_SINGLE_PRICE)

    rows = np.flatnonzero(~np.isnan(price))
    if len(rows) == 0:
        raise ValueError("the panel has no observed price")
    to_next_item, to_next_period = np.diff(item), np.diff(period)
    if not np.all((to_next_item > 0) | ((to_next_item == 0) & (to_next_period > 0))):
        rows = rows[np.lexsort((period[rows], item[rows]))]
    price = price[rows]
    continues = np.diff(item[rows], prepend=-1) == 0
    elapsed = np.diff(period[rows], prepend=0) * continues
    repeats = rows[continues & (elapsed == 0)]
    if len(repeats):
        raise ValueError(
            f"an item has more than one price in a period ({len(repeats):,} extra rows), such as "
            f"{_describe(panel, keys, repeats[0])}. Keep one price for each, or tell the items "
            "apart with a 'market' column"
        )
    change = np.diff(np.log(price), prepend=0.0) * continues
    change[np.abs(change) <= tolerance] = 0.0
    return Observations(
        panel, keys, rows, item[rows], period[rows], price, elapsed, change, tolerance
    )


def is_single(column: pd.Series) -> bool:
    """Whether the column holds floats in single precision."""
    return getattr(column.dtype, "numpy_dtype", column.dtype) == np.float32


def priced_rows(panel: pd.DataFrame) -> pd.DataFrame:
    """The rows that have a price, without the panel's index, whose names may repeat columns'."""
    return panel[panel["price"].notna()].reset_index(drop=True)


def revenue(panel: pd.DataFrame) -> pd.Series:
    """Price times quantity, in floats, since a product of short integers would wrap round."""
    price, quantity = (
        panel[name].to_numpy(dtype=float, na_value=np.nan) for name in ("price", "quantity")
    )
    return pd.Series(price * quantity, panel.index)


def item_keys(panel: pd.DataFrame) -> list[str]:
    """The columns that identify an item."""
    return ["firm", "product", *(["market"] if "market" in panel else [])]


def require_columns(table: pd.DataFrame, names: Sequence[str], *, complete: bool = True) -> None:
    """Raise unless the table has these columns and, if `complete`, a value in every row."""
    for name in names:
        if name not in table:
            raise ValueError(
                f"this needs a column {name!r}, but there are only {', '.join(map(str, table))}"
            )
        if complete and (blanks := np.count_nonzero(table[name].array.isna())):
            raise ValueError(f"column {name!r} is missing in {blanks:,} of {len(table):,} rows")


def check_columns(panel: pd.DataFrame) -> list[str]:
    """Return the columns that identify an item."""
    if not isinstance(panel, pd.DataFrame):
        raise TypeError(f"the panel must be a pandas DataFrame, not {type(panel).__name__}")
    absent = [name for name in REQUIRED if name not in panel]
    if absent:
        raise ValueError(
            f"the panel has no column {', '.join(map(repr, absent))}. It needs "
            f"{', '.join(REQUIRED)}, and has {', '.join(map(str, panel.columns)) or 'none'}"
        )
    if panel.columns.has_duplicates:
        repeated = panel.columns[panel.columns.duplicated()][0]
        raise ValueError(f"the panel has more than one column named {repeated!r}")
    if panel.empty:
        raise ValueError("the panel has no rows")
    keys = item_keys(panel)
    require_columns(panel, [*keys, "period"])
    return keys


def _number_items(panel: pd.DataFrame, keys: list[str]) -> np.ndarray:
    """Number the items in order of appearance, looking up only one row of each unbroken run."""
    starts = np.zeros(len(panel), bool)
    starts[0] = True
    for name in keys:
        labels = panel[name].array
        starts[1:] |= np.asarray(labels[1:] != labels[:-1], dtype=bool)
    first = np.flatnonzero(starts)
    numbers = np.zeros(len(first), np.int64)
    for name in keys:
        codes, kinds = panel[name].array.take(first).factorize()
        numbers = pd.factorize(numbers * len(kinds) + codes)[0]
    return np.repeat(numbers, np.diff(first, append=len(panel)))


def _prices(panel: pd.DataFrame, keys: list[str]) -> np.ndarray:
    column = panel["price"]
    if not (types.is_float_dtype(column) or types.is_integer_dtype(column)):
        raise ValueError(
            f"column 'price' must hold numbers, not {column.dtype}: convert it with pd.to_numeric"
        )
    price = column.to_numpy(dtype=float, na_value=np.nan)
    impossible = np.flatnonzero((price <= 0) | np.isinf(price))
    if len(impossible):
        raise ValueError(
            f"column 'price' must hold positive, finite levels, but {len(impossible):,} do not, "
            f"such as {price[impossible[0]]:g} at {_describe(panel, keys, impossible[0])}. "
            "Mark a price that was not observed as NaN"
        )
    return price


def _periods(column: pd.Series) -> np.ndarray:
    """Periods as integers, with adjacent periods one apart."""
    if isinstance(column.dtype, pd.PeriodDtype):
        if column.dtype.freq.n != 1:
            raise ValueError(f"column 'period' must have a plain frequency, not {column.dtype}")
        return column.array.asi8
    whole = types.is_integer_dtype(column) or (
        types.is_float_dtype(column) and bool((column % 1 == 0).all())
    )
    if not whole:
        raise ValueError(
            f"column 'period' must hold whole numbers or pandas Periods, not {column.dtype} such "
            f"as {column.iloc[0]!r}. For monthly dates, use pd.to_datetime(...).dt.to_period('M')"
        )
    period = column.to_numpy(dtype=np.int64)
    if period.min() >= 180_001 and period.max() <= 220_012 and np.all((period - 1) % 100 < 12):
        raise ValueError(
            f"column 'period' looks like years and months run together ({period[0]}), which puts "
            "January 89 periods after December. "
            "Use pd.to_datetime(..., format='%Y%m').dt.to_period('M')"
        )
    _warn_of_dates(period)
    return period


def _warn_of_dates(period: np.ndarray) -> None:
    """Only a warning, since a statistic that bridges gaps may still be right."""
    first, last = int(period.min()), int(period.max())
    for parts, (base, most, leading) in RUN_TOGETHER.items():
        start, end = first // base, last // base
        if (
            start < end
            and start in leading
            and end in leading
            and np.all((period - 1) % base < most)
        ):
            warnings.warn(
                f"column 'period' looks like {parts} run together ({first} to {last}), so some "
                "adjacent periods count as a gap, and seasons are wrong. Use pandas Periods",
                stacklevel=5,
            )


def _describe(panel: pd.DataFrame, keys: list[str], row: int) -> str:
    return ", ".join(f"{name} {panel[name].iloc[row]}" for name in [*keys, "period"])
