"""Our counterparts to the results of Schoenle (2010)."""

import pandas as pd

from pricecourse.estimators._likelihood import menu_cost_likelihood
from pricecourse.estimators._logit import adjustment_logit
from pricecourse.measures._firms import synchronisation
from pricecourse.models._export import ExportModel
from pricecourse.replication._published import published
from pricecourse.replication._verdict import Cell, Ours

CITATION = (
    "Schoenle, Raphael (2010). International Menu Costs and Price Dynamics. Working paper, "
    "Brandeis University, September 2010."
)
USED = {"Frequency": ["frequency"], "Size": ["abs_size"], "Both": ["frequency", "abs_size"]}
REGRESSORS = {
    "Inflation": "inflation",
    "Change in technology": "technology",
    "Change in demand": "demand",
}

ROWS = "Recomputed from the table's own rows for the 17 export markets. The gap is unexplained."
DOMESTIC = (
    "The paper does not say which domestic moments it used, and reads its estimate off a coarse "
    "grid. Ours uses the matched firms' medians, and its interval holds the published value "
    "(lecture 10)."
)
BY_COUNTRY = (
    "The moments for each country appear only in a figure. Where a value of ours is shown, it is "
    "for the matched firms' pooled medians, at the dollar-pound exchange rate (lecture 10)."
)
LOGIT = (
    "The paper does not give this simulation's menu cost, and we use its domestic 0.4%. The signs "
    "on inflation and technology agree. Demand only scales profit, by 2%, so it cannot have a "
    "large coefficient (lecture 10). The published sizes are unexplained."
)


def compute() -> dict[Cell, Ours]:
    paper, cells = published("schoenle"), {}
    markets = paper["Table 3"].unstack().drop(["UK", "Mean of exports", "Median of exports"])
    for how in ("Mean", "Median"):
        for column, value in markets.agg(how.lower()).items():
            cells["Table 3", f"{how} of exports", column] = Ours(value, reason=ROWS)

    for _, row, column in paper[["Table 16"]].index:
        cells["Table 16", row, column] = Ours(reason=BY_COUNTRY, incomparable="not computable")
    for market in ("home", "export"):
        likelihood = menu_cost_likelihood(ExportModel(), market, progress=False)
        observed = paper["Table 11", market]
        for column, names in USED.items():
            cost = likelihood.estimate(**observed[names])["estimate"]
            if market == "home":
                cells["Domestic menu cost", "Estimate", column] = Ours(cost, reason=DOMESTIC)
            else:
                cells["Table 16", "Median", column] = Ours(cost, 0, BY_COUNTRY, "not computable")
    return cells | _logit()


def _logit() -> dict[Cell, Ours]:
    solution = ExportModel(sigma=0.02, demand_sd=0.02, exchange_sd=0).solve()
    panel = solution.simulate(1000, 200, shocks=True, independent=True).query("market == 'home'")
    shocks = panel.groupby("firm")[["technology", "demand"]].diff()
    shocks = pd.concat([panel[["firm", "period", "inflation"]], shocks], axis=1)
    pairs = synchronisation(panel.drop(columns="group")).merge(shocks, on=["firm", "period"])
    fit = adjustment_logit(pairs, list(REGRESSORS.values()), cluster="firm").estimates
    return {
        ("Table 14", row, way): Ours(fit["coefficient"][way, name], fit["se"][way, name], LOGIT)
        for row, name in REGRESSORS.items()
        for way in ("up", "down")
    }
