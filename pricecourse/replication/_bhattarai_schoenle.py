"""Our counterparts to the simulation tables of Bhattarai and Schoenle (2010)."""

from dataclasses import replace

import pandas as pd

from pricecourse.estimators.many_products._adjustment_logit import AdjustmentLogit, adjustment_logit
from pricecourse.measures._changes import price_moments
from pricecourse.measures._firms import synchronisation
from pricecourse.models.menu_cost._multi_product import MultiProductModel as Model
from pricecourse.replication._published import CELL, printed_cells
from pricecourse.replication._verdict import Cell, Ours, judge

CITATION = (
    "Bhattarai, Saroj and Raphael Schoenle (2010). Multiproduct Firms and Price-Setting: Theory "
    "and Evidence from U.S. Producer Prices. Working paper, 22 December 2010."
)
# Each firm has its own path of inflation, so the spread over batches of firms gives the errors.
FIRMS, MONTHS, BATCHES = 600, 180, 12
# Enough to tell whether the logit is separated. If it is not, it takes every firm.
SEPARATION_FIRMS = 50
# Iteration stops at this share of the menu cost, well below the error between the nodes.
TOLERANCE = 1e-3
# Three goods are by far the largest problem, so they get fewer nodes. On the same shocks, that
# moves a frequency or a mean size by under 1%.
THREE_GOODS_DETAIL = 0.7
ROWS = {
    "frequency": "Frequency",
    "abs_size": "Mean absolute size",
    "up_size": "Mean increase",
    "down_size": "Mean decrease",
    "share_up": "Share of increases",
    "share_small": "Share of small changes",
    "kurtosis": "Kurtosis",
    "p01": "1st percentile",
    "p99": "99th percentile",
    "up": "Synchronisation, up",
    "down": "Synchronisation, down",
}

ONE, TWO, THREE = (Model(goods=n) for n in (1, 2, 3))
# Table 21 is read as each good deciding alone, since it has almost no small changes.
TABLES = {
    "Table 8": {"1 good": ONE, "2 goods": TWO, "3 goods": THREE},
    "Table 21": {
        "1 good": ONE,
        "2 goods": Model(goods=2, separate=True, theta=6),
        "3 goods": Model(goods=3, separate=True, theta=9),
    },
    "Table 22": {
        "1 good": ONE,
        "2 goods": Model(goods=2, menu_cost=0.007, correlation=0.6),
        "3 goods": Model(goods=3, menu_cost=0.0105, correlation=0.6),
    },
    "Table 23": {
        "2 goods": TWO,
        "2 separate firms": Model(goods=2, separate=True),
        "3 goods": THREE,
        "3 separate firms": Model(goods=3, separate=True),
    },
    "Table 24": {
        "1 good": ONE,
        "2 goods": TWO,
        "2 goods, any subset": Model(goods=2, partial_costs=(0.0035,)),
    },
    "Table 25": {
        "1 good": ONE,
        **{
            f"{n} goods, γ = {gamma}": Model(goods=n, interaction=gamma)
            for n in (2, 3)
            for gamma in (-0.1, 0.1)
        },
    },
    "Table 26": {
        "1 good": ONE,
        "2 goods": Model(goods=2, shock="demand"),
        "3 goods": Model(goods=3, shock="demand"),
    },
}

READING_SIGMA = 0.021
READING = (
    "Shocks have a standard deviation of 2.1%, and each price that a firm changes costs 0.35% of "
    "a good's revenue times the gross markup. We found this after the fact from Table 8, so that "
    "table and its repeats are no test of it. It sets aside the printed costs for two and three "
    "goods, and we do not know that the authors ran it."
)
# Monthly discount factors, by the number of goods priced together. Chosen to fit Table 8.
SHORT_SIGHT = {1: 0.6, 2: 0.6, 3: 0.2}
LEVELS = (
    "In most columns an accurate solution at the printed parameters changes prices more often, "
    "and by less, than the published one. Firms with less foresight fit many of them, and "
    "approximation error can move one good's as far. We have not established the cause."
)
NO_SMALL_CHANGES = (
    "In an accurate solution a good that decides alone makes few small changes, and none at an "
    "elasticity of 4. The recipe of the paper's Appendix 2 gives some with some choices of nodes, "
    "so approximation error is a possible cause. We have not shown that it is the cause."
)
SUBSETS = (
    "Changing both prices saves only 0.05% of revenue, so our firm is almost two separate firms. "
    "With no saving at all, our solver returns their rule. The published column has a higher "
    "frequency than joint adjustment and many small changes, and we do not know why."
)
DEMAND = (
    "Demand shocks move no flexible price, so only inflation opens a gap. The paper gives no "
    "process for them, and we use technology's. We do not know why the published changes are "
    "larger and rarer than ours."
)
SEPARATED = (
    "All of a firm's prices change together, so a logit on the shares of other goods that rose "
    "and fell is separated, and has no finite estimate."
)
INDEPENDENT = (
    "These goods share only inflation, for which the logit controls, so our coefficient is near "
    "zero. The paper does not say what its same-signed share is for a price that did not change, "
    "so its regressor may not be ours."
)
UNDEFINED = "No published price falls, so the table's zero is not a mean."
RARE_CUTS = (
    "Under one of our changes in 200 is a cut, after a run of deflation, and none of the paper's "
    "is. The rises are so alike that those few cuts set the kurtosis. Without them ours is near 4."
)


def second_reading(model: Model) -> Model:
    """`model` under `READING`. One rule serves every table, at each column's own elasticity."""
    per_price = ONE.menu_cost * model.theta / (model.theta - 1)
    return replace(
        model,
        sigma=READING_SIGMA,
        menu_cost=model.goods * per_price,
        partial_costs=tuple(per_price * (k + 1) for k in range(len(model.partial_costs))),
    )


def compute() -> dict[Cell, Ours]:
    printed = {model for columns in TABLES.values() for model in columns.values()}
    results = {model: _one_column(model) for model in printed | set(map(second_reading, printed))}
    return {
        (table, row, column): replace(
            ours, reading=READING, alternative=results[second_reading(model)][row]
        )
        for table, columns in TABLES.items()
        for column, model in columns.items()
        for row, ours in results[model].items()
    }


def with_less_foresight(tables: list[str]) -> pd.DataFrame:
    """Our number and its verdict for each cell of `tables`, with the discounts of `SHORT_SIGHT`.

    This pattern was found after the fact. It is no reading of the paper, so `compute` omits it.
    """
    models = {model for table in tables for model in TABLES[table].values()}
    results = {
        model: _one_column(replace(model, beta=SHORT_SIGHT[1 if model.separate else model.goods]))
        for model in models
    }
    cells = printed_cells("bhattarai-schoenle").query("role == 'compared'")
    cells = cells[cells["table"].isin(tables)]
    ours = [results[TABLES[table][column]][row] for table, row, column in cells[CELL].to_numpy()]
    return cells[CELL].assign(
        foresight=[number.value for number in ours],
        foresight_verdict=[judge(*pair)[0] for pair in zip(cells["published"], ours, strict=True)],
    )


def _one_column(model: Model) -> dict[str, Ours]:
    detail = THREE_GOODS_DETAIL if model.goods == 3 and not model.separate else 1.0
    solution = model.solve(detail=detail, tolerance=TOLERANCE)
    panel = solution.simulate(FIRMS, MONTHS, shocks=True, independent=True).drop(columns="group")
    if model.goods == 1 or model.separate:  # then the stationary distribution gives them
        found = {name: (value, 0.0) for name, value in solution.price_moments().items()}
    else:
        batches = panel.groupby(panel["firm"] * BATCHES // FIRMS)
        errors = pd.DataFrame([price_moments(batch) for _, batch in batches]).sem()
        found = {name: (value, errors[name]) for name, value in price_moments(panel).items()}
    if model.goods > 1 and model.shock == "technology":
        logit = _logit(panel[panel["firm"] < SEPARATION_FIRMS])
        estimates = (logit if logit.status == "separated" else _logit(panel)).estimates
        found |= {d: estimates.loc[(d, f"firm_{d}"), ["coefficient", "se"]] for d in ("up", "down")}

    column = {}
    for name, (value, error) in found.items():
        if name in ("up", "down") and pd.isna(value):
            column[ROWS[name]] = Ours(reason=SEPARATED, incomparable="not computable")
        elif name == "down_size" and model.shock == "demand":
            column[ROWS[name]] = Ours(reason=UNDEFINED, incomparable="not computable")
        else:
            column[ROWS[name]] = Ours(value, error, _reason(model, name))
    return column


def _logit(panel: pd.DataFrame) -> AdjustmentLogit:
    """Their equation (6). The panel has no gaps, so each row after period 0 ends one pair."""
    pairs = synchronisation(panel)
    pairs["inflation"] = panel["inflation"].to_numpy()[panel["period"] > 0]
    return adjustment_logit(pairs, ["firm_up", "firm_down", "inflation"], cluster="firm")


def _reason(model: Model, statistic: str) -> str:
    if model.partial_costs:
        return SUBSETS
    if model.shock == "demand":
        return RARE_CUTS if statistic == "kurtosis" else DEMAND
    if statistic in ("up", "down"):
        return INDEPENDENT
    alone = model.goods == 1 or model.separate
    return NO_SMALL_CHANGES if alone and statistic == "share_small" else LEVELS
