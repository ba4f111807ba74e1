"""Nilsen and Vange's (2016) thirteen moments of monthly price changes."""

import numpy as np
import pandas as pd

from pricecourse.measures._changes import adjacent_pairs
from pricecourse.measures._panel import SAME_PRICE, observe

# A log change no larger than ZERO counts as none. The others bound "small" and "medium" changes.
ZERO, SMALL, MEDIUM = 0.005, 0.025, 0.05
# In the order of their Table 1.
MOMENTS = [
    "down_medium",
    "down_small",
    "zero",
    "up_small",
    "up_medium",
    "january",
    "corr_up",
    "corr_down",
    "sd",
    "rank12",
    "rank11",
    "rank2",
    "rank1",
]


def threshold_moments(panel: pd.DataFrame) -> pd.Series:
    """The moments of Nilsen and Vange's Table 1, from a monthly panel that may have gaps.

    Only adjacent months are compared, and a log change within 0.005 of zero counts as none.

    Returns
    -------
    pandas.Series
        `down_medium`, `down_small`, `zero`, `up_small` and `up_medium` are the shares of pairs
        between -0.05, -0.025, -0.005, 0.005, 0.025 and 0.05. `january` is the frequency in
        January. `corr_up` and `corr_down` correlate a change with the month before's, when the
        later one is a rise or a fall. `sd` is over all pairs. `rank1`, `rank2`, `rank11` and
        `rank12` average an item's largest, second largest, second smallest and smallest change in
        a calendar year, over the years in which all twelve were seen. A moment is NaN when it is
        undefined: there is no January, no complete year, or no variation to correlate.

    Examples
    --------
    >>> import pricecourse as pc
    >>> moments = pc.threshold_moments(pc.ThresholdModel().simulate(firms=500))
    >>> moments[["zero", "january"]].round(2).to_dict()
    {'zero': 0.78, 'january': 0.33}
    """
    observed = observe(panel)
    kind, months = panel["period"].dtype, observed.period  # a Period's month 0 is January 1970
    if isinstance(kind, pd.PeriodDtype) and kind != pd.PeriodDtype("M"):
        raise ValueError(f"these moments need monthly periods, not {kind}")
    paired = adjacent_pairs(observed)
    change = np.where(paired, observed.change, np.nan)
    x, lagged = change[paired], np.roll(change, 1)[paired]

    # An unbroken run of twelve pairs that starts in January is one item's whole year.
    starts = np.flatnonzero(paired & (months % 12 == 0))
    starts = starts[starts + 12 <= len(change)]
    years = change[starts[:, None] + np.arange(12)]
    ranked = np.sort(years[~np.isnan(years).any(axis=1)], axis=1)
    januaries = x[months[paired] % 12 == 0]
    values = [
        np.mean((x >= -MEDIUM) & (x < -SMALL)),
        np.mean((x >= -SMALL) & (x < -ZERO)),
        np.mean(np.abs(x) <= ZERO),
        np.mean((x > ZERO) & (x <= SMALL)),
        np.mean((x > SMALL) & (x <= MEDIUM)),
        np.mean(np.abs(januaries) > ZERO) if len(januaries) else np.nan,
        _correlation(x[x > ZERO], lagged[x > ZERO]),
        _correlation(x[x < -ZERO], lagged[x < -ZERO]),
        x.std(),
        *(ranked[:, k].mean() if len(ranked) else np.nan for k in (0, 1, 10, 11)),
    ]
    return pd.Series(values, MOMENTS, dtype=float)


def _correlation(now: np.ndarray, before: np.ndarray) -> float:
    now, before = now[~np.isnan(before)], before[~np.isnan(before)]
    if len(now) < 3 or min(now.std(), before.std()) <= SAME_PRICE:
        return np.nan
    return float(np.corrcoef(now, before)[0, 1])
