"""From prices and sales back to appeal, markups and costs (Hottman, Redding and Weinstein)."""

import warnings
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pricecourse._checks import check_choice
from pricecourse.estimators.nested_ces import _firm_size
from pricecourse.estimators.nested_ces._sales_groups import SalesGroup, sales_groups
from pricecourse.measures._panel import revenue
from pricecourse.models.nested_ces._model import CONDUCTS, NestedCESModel
from pricecourse.numerics._grouped import group_logsumexp, group_mean

Elasticity: TypeAlias = float | pd.Series | Mapping[Hashable, float]
# One group's part of a table: columns from the panel, and computed ones.
Part: TypeAlias = tuple[pd.DataFrame, dict[str, np.ndarray]]
NO_ELASTICITY = "no usable elasticity"


def invert_sales(
    panel: pd.DataFrame,
    *,
    sigma_u: Elasticity,
    sigma_f: Elasticity,
    delta: Elasticity = 0.0,
    conduct: str = "bertrand",
    progress: bool = True,
) -> "SalesInversion":
    """The appeal, markups and costs at which `NestedCESModel` gives exactly these data.

    Parameters
    ----------
    panel
        A price panel with `quantity`. Prices within a `group` should be for a common unit, such as
        an ounce: otherwise a large package counts as both appealing and costly.
    sigma_u, sigma_f, delta
        A number each, or a value for each group, such as a column of `estimate_elasticities`. A
        group whose values are missing or impossible is left out and counted. `delta` matters only
        for cost shifters, fixed costs and counterfactuals.
    conduct
        As in `NestedCESModel`.

    Warns
    -----
    UserWarning
        If no firm has two products, as when a file without a firm column has been read.

    Examples
    --------
    >>> import pricecourse as pc
    >>> panel = pc.NestedCESModel().simulate(firms=20, periods=4)
    >>> inverted = pc.invert_sales(panel, sigma_u=6.9, sigma_f=3.9)
    >>> round(float(inverted.firms["markup"].min()), 2)  # a small firm's is 3.9 / 2.9
    1.34
    """
    inverse = _invert(panel, sigma_u, sigma_f, delta, conduct, progress)
    if (inverse.firms["products"] == 1).all():
        warnings.warn(_firm_size.ONE_PRODUCT_EACH, stacklevel=2)
    return inverse


def _invert(
    panel: pd.DataFrame,
    sigma_u: Elasticity,
    sigma_f: Elasticity,
    delta: Elasticity,
    conduct: str,
    progress: bool,
) -> "SalesInversion":
    check_choice("conduct", conduct, CONDUCTS)
    given: dict[str, Any] = {"sigma_u": sigma_u, "sigma_f": sigma_f, "delta": delta}
    by_group: dict[str, dict] = {
        k: {name: value for name, value in x.items() if pd.notna(value)}
        for k, x in given.items()
        if isinstance(x, pd.Series | Mapping)
    }
    # A single impossible number is the caller's mistake, and not one group's. Values that vary by
    # group stand in as those that restrict the others least.
    mildest: dict[str, Any] = {"sigma_u": 1 + 1e-9, "sigma_f": 1 + 1e-9, "delta": 0.0}
    NestedCESModel(**(given | {key: mildest[key] for key in by_group}))
    dropped: Counter = Counter()
    models, parts = {}, {}
    for name, group in sales_groups(panel, dropped, "Inverting", progress):
        if group is None:
            continue
        values = given | {key: column.get(name, np.nan) for key, column in by_group.items()}
        try:
            models[name] = NestedCESModel(conduct=conduct, **values)
        except ValueError:
            dropped[NO_ELASTICITY] += len(group.item)
        else:
            keys = [key for key in ("market", "period", "firm") if key in group.frame]
            parts[name] = group.frame[keys].take(group.cell_row), _firm_columns(group, models[name])
    counts = pd.Series(+dropped, dtype=int)
    if not parts:
        raise ValueError(f"no group is left to invert. Rows dropped: {counts.to_dict()}")
    firms = _joined(parts)
    firms.insert(0, "group", firms.pop("group"))
    return SalesInversion(panel.copy(deep=False), models, firms, counts)


def decompose_sales(
    panel: pd.DataFrame,
    *,
    sigma_u: Elasticity,
    sigma_f: Elasticity,
    conduct: str = "bertrand",
    growth: bool = False,
    min_share: float = 0.0,
    progress: bool = True,
) -> pd.Series:
    """Why some firms are large: `invert_sales`, and then `SalesInversion.decompose`.

    It warns of any share that is zero by construction, as scope is when each product is its own
    firm.

    Examples
    --------
    >>> import pricecourse as pc
    >>> shares = pc.decompose_sales(pc.NestedCESModel().simulate(), sigma_u=6.9, sigma_f=3.9)
    >>> round(float(shares.sum()), 9)
    1.0
    """
    return _invert(panel, sigma_u, sigma_f, 0.0, conduct, progress)._decompose(growth, min_share)


class SalesInversion:
    """The result of `invert_sales`, and Hottman, Redding and Weinstein's analyses of it.

    Attributes
    ----------
    firms : pandas.DataFrame
        A row for each firm, group, market and period, in levels: `sales`, `quantity`, `share`, the
        number of `products`, `appeal`, the `price_index`, the `markup`, the geometric mean
        `marginal_cost`, `cost_dispersion`, and `variable_profit`. `upgrading` is the second term
        of equation (25), in logs. Appeal has a geometric mean of one among a group's firms.
    dropped : pandas.Series
        Rows left out, by reason.
    models : dict
        Each group's `NestedCESModel`.

    Examples
    --------
    >>> import pricecourse as pc
    >>> panel = pc.NestedCESModel().simulate(firms=20, periods=4)
    >>> inverted = pc.invert_sales(panel, sigma_u=6.9, sigma_f=3.9)
    >>> inverted.decompose()[["appeal", "scope"]].round(2).to_dict()
    {'appeal': 1.15, 'scope': 0.14}
    """

    def __init__(
        self,
        panel: pd.DataFrame,
        models: dict[Hashable, NestedCESModel],
        firms: pd.DataFrame,
        dropped: pd.Series,
    ) -> None:
        self._panel, self.models, self.firms, self.dropped = panel, models, firms, dropped

    def __repr__(self) -> str:
        return (
            f"<SalesInversion: {len(self.models):,} groups, {len(self.firms):,} firm-periods; "
            f"rows dropped: {self.dropped.to_dict() or 'none'}>"
        )

    @cached_property
    def products(self) -> pd.DataFrame:
        """The panel's rows with their `appeal`, `marginal_cost` and `variable_profit`, and the
        other columns that `NestedCESModel.equilibrium` needs."""
        return _joined(
            {
                name: (group.frame, _product_columns(group, self.models[name]))
                for name, group in sales_groups(self._panel, Counter(), "Products", progress=False)
                if group and name in self.models
            }
        )

    def decompose(self, *, growth: bool = False, min_share: float = 0.0) -> pd.Series:
        """Each source's share of the variance of log firm sales (equations 17 to 25).

        The shares are `appeal`, `scope`, `average_cost`, `cost_dispersion` and `markup`. They come
        from one regression over all groups and periods, and sum to one. The Series' name counts any
        rows that were dropped. A share that is zero by construction brings a warning with the
        cause, such as scope when each product is its own firm, or in growth when none is ever
        added or withdrawn.

        Parameters
        ----------
        growth
            Decompose growth between adjacent periods instead. A sixth entry, `upgrading`, is then
            the part of `appeal` that comes from new and withdrawn products.
        min_share
            Compare only firms with more than this share of their group.
        """
        return self._decompose(growth, min_share)

    def _decompose(self, growth: bool, min_share: float) -> pd.Series:
        terms = self.contributions(growth=growth, min_share=min_share)
        shares = _firm_size.decompose(terms)
        if notes := _firm_size.built_in(terms, self.firms, self.models, growth):
            warnings.warn("; ".join(notes), stacklevel=3)
        return shares.rename(f"share ({self.dropped.sum():,} rows dropped)")

    def contributions(self, *, growth: bool = False, min_share: float = 0.0) -> pd.DataFrame:
        """Log `sales` and its five terms, against the group's mean, for rows of `firms`."""
        return _firm_size.contributions(self.firms, self.models, growth, min_share)

    def grid(self, sigma_u: Sequence[float], sigma_f: Sequence[float]) -> pd.DataFrame:
        """The cross-sectional decomposition at each pair of elasticities with sigma_u > sigma_f."""
        return _firm_size.grid(self.firms, self.models, sigma_u, sigma_f)

    def describe(self) -> dict[str, pd.DataFrame]:
        """Tables I to IV, as ``"sample"``, ``"deciles"``, ``"ranks"`` and ``"scope"``.

        Each statistic is found in each group and period, and averaged with their sales as weights.
        """
        return _firm_size.describe(self.firms, self.products)

    def correlations(self, level: str = "firm") -> pd.DataFrame:
        """Of logs, for each ``"firm"`` against its group (Table VII) or each ``"product"`` against
        its firm (Table VI)."""
        check_choice("level", level, ["firm", "product"])
        if level == "firm":
            return _firm_size.firm_correlations(self.firms)
        return _firm_size.product_correlations(self.products)

    def reduced_form_r2(self) -> pd.Series:
        """The sales-weighted `mean` and `sd` of the R² of equation (35), over the groups and
        periods with ten firms or more (Table XI). One less it bounds appeal's share of growth from
        below."""
        return _firm_size.reduced_form_r2(self.firms)

    def real_output(self) -> pd.DataFrame:
        """Each firm's share of its group's real output, by the `ces` price index and by the
        `conventional` one, sales over quantity (Figure II).

        The first is proportional to the firm's share of sales to the power
        ``sigma_f / (sigma_f - 1)``, whatever the prices and `sigma_u` (lecture 15).
        """
        firms = self.firms
        output = pd.DataFrame(
            {
                "ces": firms["sales"] * firms["appeal"] / firms["price_index"],
                "conventional": firms["quantity"],
            }
        )
        return output / output.groupby(_firm_size.arenas(firms)).transform("sum")

    def fixed_costs(self) -> pd.DataFrame:
        """Upper bounds in each group and period: the least variable profit of a `product` and of
        a `firm`."""
        keys = _firm_size.arena_keys(self.firms)
        least = {
            name: table.groupby(keys, observed=True)["variable_profit"].min()
            for name, table in {"product": self.products, "firm": self.firms}.items()
        }
        return pd.DataFrame(least)

    def counterfactuals(self) -> pd.DataFrame:
        """Table XII, for this inversion's conduct: ``"constant markups"`` and ``"one product"``.

        The second keeps each firm's best seller in each period, with its appeal unchanged. The
        `price_index` and the coefficient of variation of firm sales, `sales_cv`, are relative to
        the data, as geometric means over groups and periods with their sales as weights.
        """
        results, keys = [], _firm_size.arena_keys(self.firms)
        for model, table in self.products.groupby(
            self.products["group"].map(self.models), sort=False
        ):
            ranked = table.iloc[np.argsort(-revenue(table), kind="stable")]
            economies = {
                "data": model.equilibrium(table),
                "constant markups": replace(model, conduct="monopolistic").equilibrium(table),
                "one product": model.equilibrium(ranked.drop_duplicates([*keys, "firm"])),
            }
            results.append(pd.concat({k: _outcomes(x, keys) for k, x in economies.items()}, axis=1))
        outcomes, columns = pd.concat(results), ["price_index", "sales_cv"]
        weights = outcomes["data", "spending"]
        rows = {
            name: {
                column: np.exp(_firm_size.weighted_mean(np.log(ratio.where(ratio > 0)), weights))
                for column, ratio in (outcomes[name] / outcomes["data"])[columns].items()
            }
            for name in ("constant markups", "one product")
        }
        return pd.DataFrame(rows).T


def _joined(parts: dict[Hashable, Part]) -> pd.DataFrame:
    """One table, with each row's `group`. A table for each group would be far slower to build."""
    frames, columns = zip(*parts.values(), strict=True)
    group = pd.Series(list(parts)).repeat([len(frame) for frame in frames])
    table = pd.concat(frames, ignore_index=True).assign(group=group.reset_index(drop=True))
    for name in list(columns[0]):
        table[name] = np.concatenate([part.pop(name) for part in columns])
    return table


def _product_columns(group: SalesGroup, model: NestedCESModel) -> dict[str, np.ndarray]:
    firms = _firm_columns(group, model)
    markup = firms["markup"][group.cell]
    cost, quantity = np.exp(group.price) / markup, np.exp(group.sales - group.price)
    return {
        "appeal": np.exp(_log_appeal(group, model)),
        "firm_appeal": firms["appeal"][group.cell],
        "marginal_cost": cost,
        "cost_shifter": cost / ((1 + model.delta) * quantity**model.delta),
        "spending": np.exp(group_logsumexp(group.sales, group.arena))[group.arena],
        "variable_profit": np.exp(group.sales) * (1 - 1 / ((1 + model.delta) * markup)),
    }


def _log_appeal(group: SalesGroup, model: NestedCESModel) -> np.ndarray:
    appeal = group.price + group.sales / (model.sigma_u - 1)
    return appeal - group_mean(appeal, group.cell)[group.cell]


def _firm_columns(group: SalesGroup, model: NestedCESModel) -> dict[str, np.ndarray]:
    cell, arena = group.cell, group.arena[group.cell_row]
    count, mean_price = np.bincount(cell), group_mean(group.price, cell)
    share = np.exp(group.cell_sales - group_logsumexp(group.cell_sales, arena)[arena])
    index = mean_price + group.cell_theil / (1 - model.sigma_u)
    appeal = index + group.cell_sales / (model.sigma_f - 1)
    markup, sales = model.markup(share), np.exp(group.cell_sales)

    before, earlier_cell = group.earlier(1), group.cell_earlier(1)
    new, withdrawn = before < 0, ~np.isin(np.arange(len(cell)), before)
    product_appeal = _log_appeal(group, model)
    arrivals, departures = (group_mean(product_appeal * x, cell) for x in (new, withdrawn))
    return {
        "sales": sales,
        "quantity": np.bincount(cell, np.exp(group.sales - group.price)),
        "share": share,
        "products": count,
        "appeal": np.exp(appeal - group_mean(appeal, arena)[arena]),
        "price_index": np.exp(index),
        "markup": markup,
        "marginal_cost": np.exp(mean_price) / markup,
        "cost_dispersion": np.exp(group.cell_theil) / count,
        "variable_profit": sales * (1 - 1 / ((1 + model.delta) * markup)),
        "upgrading": np.where(earlier_cell >= 0, arrivals - departures[earlier_cell], np.nan),
    }


def _outcomes(economy: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    arenas = economy.drop_duplicates([*keys, "firm"]).groupby(keys, observed=True)
    return pd.DataFrame(
        {
            "price_index": arenas["group_index"].first(),
            "sales_cv": arenas["firm_share"].std().where(lambda sd: sd > 1e-9),
            "spending": arenas["spending"].first(),
        }
    )
