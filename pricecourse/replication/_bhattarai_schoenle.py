"""Our counterparts to the simulation tables of Bhattarai and Schoenle (2010)."""

import pandas as pd

from pricecourse.estimators._logit import adjustment_logit
from pricecourse.measures._changes import price_moments
from pricecourse.measures._firms import synchronisation
from pricecourse.models._multi_product import MultiProductModel as Model
from pricecourse.replication._verdict import Cell, Ours

CITATION = (
    "Bhattarai, Saroj and Raphael Schoenle (2010). Multiproduct Firms and Price-Setting: Theory "
    "and Evidence from U.S. Producer Prices. Working paper, 22 December 2010."
)
# Independent economies, each with its own path of inflation. Their spread gives the errors.
ECONOMIES, FIRMS, MONTHS = 6, 400, 180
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

LEVELS = (
    "At the printed costs an accurate solution has narrower bands than the published numbers "
    "imply in most columns, and it stays put when the basis is enlarged. With one good, the "
    "paper's own recipe errs by up to half of the gap (lecture 8). The rest is unexplained."
)
NO_SMALL_CHANGES = (
    "A good that decides alone rarely makes a small change. The paper's recipe produces some, "
    "through approximation error (lecture 8)."
)
SUBSETS = (
    "Changing both prices saves only 0.05% of revenue, so the firm is almost two separate firms. "
    "With no saving at all, our solver returns exactly their rule. The published column is far "
    "from that, with a higher frequency than joint adjustment. It is unexplained."
)
DEMAND = (
    "Demand shocks move no flexible price, so the size of a change follows the Sheshinski-Weiss "
    "formula (2.3), as ours does. The paper gives no process for them, so we use technology's, but "
    "the formula does not depend on it. The published levels are unexplained."
)
SEPARATED = (
    "All of a firm's prices change together, so the logit is separated and has no finite "
    "estimate. A published value shows only where the optimiser stopped (lecture 7)."
)
INDEPENDENT = (
    "These goods share only inflation, for which the logit controls, so the true coefficient is "
    "near zero. A share defined by the good's own sign would give a spurious one (lecture 7)."
)
UNDEFINED = "No price ever falls, so there is no mean decrease."


def compute() -> dict[Cell, Ours]:
    models = {model for columns in TABLES.values() for model in columns.values()}
    results = {model: _one_column(model) for model in models}
    return {
        (table, row, column): ours
        for table, columns in TABLES.items()
        for column, model in columns.items()
        for row, ours in results[model].items()
    }


def _one_column(model: Model) -> dict[str, Ours]:
    solution, draws, separated = model.solve(), [], False
    for seed in range(ECONOMIES):
        panel = solution.simulate(FIRMS, MONTHS, seed, shocks=True)
        draw = price_moments(panel).to_dict()
        if model.goods > 1 and model.shock == "technology" and not separated:
            pairs = synchronisation(panel.drop(columns="group"))
            pairs["inflation"] = pairs["period"].map(panel.groupby("period")["inflation"].first())
            logit = adjustment_logit(pairs, ["firm_up", "firm_down", "inflation"])
            separated = logit.status == "separated"
            draw |= {d: logit.estimates["coefficient"][d, f"firm_{d}"] for d in ("up", "down")}
        draws.append(draw)

    column = {}
    for name, values in pd.DataFrame(draws).items():
        if values.isna().any():
            reason = SEPARATED if name in ("up", "down") else UNDEFINED
            column[ROWS[name]] = Ours(reason=reason, incomparable="not computable")
        else:
            column[ROWS[name]] = Ours(values.mean(), values.sem(), _reason(model, name))
    return column


def _reason(model: Model, statistic: str) -> str:
    if model.partial_costs:
        return SUBSETS
    if model.shock == "demand":
        return DEMAND
    if statistic in ("up", "down"):
        return INDEPENDENT
    alone = model.goods == 1 or model.separate
    return NO_SMALL_CHANGES if alone and statistic == "share_small" else LEVELS
