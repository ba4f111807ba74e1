"""Monetary shocks from a recursive VAR, and the annual series of Midrigan's regressions."""

import numpy as np
import pandas as pd

from pricecourse._checks import check_choice, check_count
from pricecourse.measures._panel import require_columns

# Christiano, Eichenbaum and Evans's order: the Fed sees the first three before it acts.
VAR_ORDER = ["gdp", "cpi", "commodities", "nonborrowed", "funds_rate", "reserves", "m1"]


def recursive_shock(series: pd.DataFrame, policy: str, lags: int = 4) -> pd.Series:
    """The shock to `policy` in a VAR whose columns are in their causal order.

    It is the residual of `policy` on a constant, on `lags` of every column, and on the current
    values of the columns before it. It is in the units of `policy`.
    """
    check_choice("policy", policy, list(series.columns))
    values = series.to_numpy(dtype=float)
    if not np.isfinite(values).all():
        raise ValueError("a VAR needs a finite value of every series in every period")
    periods, position = len(values) - check_count("lags", lags), series.columns.get_loc(policy)
    if periods <= 1 + position + lags * values.shape[1]:
        raise ValueError(f"{len(values)} periods are too few for this VAR: use fewer lags")
    past = [values[lags - k : -k] for k in range(1, lags + 1)]
    known = np.column_stack([np.ones(periods), values[lags:, :position], *past])
    outcome = values[lags:, position]
    return pd.Series(outcome - known @ np.linalg.lstsq(known, outcome)[0], series.index[lags:])


def aggregate_shocks(macro: pd.DataFrame) -> pd.DataFrame:
    """Annual shocks and instruments, from the quarterly series of `manufacturing`.

    Returns
    -------
    pandas.DataFrame
        By year. `inflation`, `commodities`, `metals`, real `oil`, `government` and `dollar` are
        log changes of annual averages, and `inflation_change` is the change in the first.
        `var_shock` sums the quarters' shocks to log non-borrowed reserves. It, `romer_dates` and
        `romer_shocks` (in points of the funds rate) are signed so that positive is an easing.
    """
    levels = ["cpi", "commodities", "metals", "oil", "government", "dollar"]
    require_columns(macro, [*VAR_ORDER, *levels, "romer_year"])
    require_columns(macro, ["romer_shock"], complete=False)
    years = macro.index.year.rename("year")
    growth = np.log(macro[levels].groupby(years).mean()).diff().rename(columns={"cpi": "inflation"})
    series = np.log(macro[VAR_ORDER]).assign(funds_rate=macro["funds_rate"])
    shock = recursive_shock(series, "nonborrowed").reindex(macro.index)
    return growth.assign(
        oil=growth["oil"] - growth["inflation"],
        inflation_change=growth["inflation"].diff(),
        var_shock=shock.groupby(years).sum(min_count=4),
        romer_dates=-macro["romer_year"].groupby(years).max(),
        romer_shocks=-macro["romer_shock"].groupby(years).sum(min_count=4),
    )
