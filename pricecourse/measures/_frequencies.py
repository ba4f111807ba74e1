"""Three ways to measure the frequency of price changes when some prices are missing."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pricecourse._checks import check_choice
from pricecourse.measures._changes import price_changes
from pricecourse.measures._panel import SAME_PRICE, item_keys, require_columns


def frequencies(
    panel: pd.DataFrame,
    method: str = "adjacent",
    *,
    by: str | Sequence[str] | None = None,
    tolerance: float = SAME_PRICE,
) -> pd.DataFrame:
    """Each item's frequency of price changes, by one of Schoenle's (2010) three methods.

    Parameters
    ----------
    method
        ``"carry"`` assumes that a missing price did not change. ``"adjacent"`` uses only adjacent
        periods. ``"hazard"`` maximises the likelihood of a constant frequency :math:`f`, under
        which two prices :math:`d` periods apart are equal with probability :math:`(1 - f)^d`.
    by
        Pool the items within these columns, among those of `price_changes`.
    tolerance
        As in `price_changes`.

    Returns
    -------
    pandas.DataFrame
        The `frequency`; the implied `duration`, :math:`-1/\\ln(1 - f)`, which is infinite if no
        price changed; the mean absolute change `abs_size`; and the number of `pairs` used.
    """
    check_choice("method", method, ["carry", "adjacent", "hazard"])
    pairs = price_changes(panel, bridge_gaps=method != "adjacent", tolerance=tolerance)
    keys = item_keys(pairs) if by is None else [by] if isinstance(by, str) else list(by)
    require_columns(pairs, keys)
    size = pairs["change"].abs()
    units = pairs.assign(moved=size > 0, size=size.where(size > 0)).groupby(keys, observed=True)
    frequency = units["moved"].sum() / units["elapsed"].sum()
    if method == "hazard":
        frequency[:] = _likeliest(
            units.ngroup().to_numpy(), size.to_numpy() > 0, pairs["elapsed"].to_numpy()
        )
    with np.errstate(divide="ignore"):
        duration = 1 / np.log1p(-frequency).abs()
    columns = {"frequency": frequency, "duration": duration, "abs_size": units["size"].mean()}
    return pd.DataFrame(columns | {"pairs": units.size()})


def _likeliest(unit: np.ndarray, moved: np.ndarray, elapsed: np.ndarray) -> np.ndarray:
    """The score falls as the frequency rises, so bisection finds its zero for all units at once."""
    still = np.bincount(unit, elapsed * ~moved)
    owner, span = unit[moved], elapsed[moved]
    low, high = np.zeros(len(still)), np.ones(len(still))
    for _ in range(45):
        middle = (low + high) / 2
        survival = (1 - middle[owner]) ** span
        rises = np.bincount(owner, span * survival / (1 - survival), len(still)) > still
        low, high = np.where(rises, middle, low), np.where(rises, high, middle)
    return np.where(still == 0, 1.0, low)
