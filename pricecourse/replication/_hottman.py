"""Our counterparts to Hottman, Redding and Weinstein (2015): formulas, and other data."""

import numpy as np
from scipy.stats import linregress

from pricecourse.data._complete_journey import complete_journey
from pricecourse.estimators._elasticities import estimate_elasticities
from pricecourse.estimators._inversion import invert_sales
from pricecourse.models._nested_ces import NestedCESModel
from pricecourse.replication._published import published
from pricecourse.replication._verdict import Cell, Ours

CITATION = (
    "Hottman, Colin, Stephen J. Redding and David E. Weinstein (2015). Quantifying the Sources of "
    "Firm Heterogeneity. Working paper, 13 November 2015."
)
OTHER_DATA = (
    "The paper uses Nielsen's national panel. Ours is one retailer's Complete Journey data, at the "
    "paper's median elasticities and with prices for a package (lecture 15)."
)
TOO_THIN = (
    "Four quarters of thinly sampled purchases do not identify the elasticities: no category "
    "passes the estimator's checks (lecture 14)."
)
MEDIANS = (
    "Ours is the formula at the median elasticity and the mean share. The paper's is a median over "
    "groups or firms, which need not be the same (lecture 13)."
)


def compute() -> dict[Cell, Ours]:
    return _from_formulas() | _from_groceries()


def _from_formulas() -> dict[Cell, Ours]:
    shares = published("hottman-redding-weinstein")["Table III", :, "Share"]
    rates = NestedCESModel().cannibalisation([0, shares["Rank 1"]])
    values = {
        ("Cannibalisation", "Median firm", "Rate"): rates[0],
        ("Cannibalisation", "Largest firm", "Rate"): rates[1],
    }
    for conduct in ("bertrand", "cournot"):
        model = NestedCESModel(conduct=conduct)
        small = values["Table VIII", "Median markup", conduct] = model.markup(0) - 1
        for rank, share in shares.items():
            values["Table IX", rank, conduct] = (model.markup(share) - 1) / small
    return {cell: Ours(float(value), reason=MEDIANS) for cell, value in values.items()}


def _from_groceries() -> dict[Cell, Ours]:
    panel, m = (
        complete_journey(period="quarter", summary="unit value", by_store=False),
        NestedCESModel(),
    )
    values = {}
    for conduct in ("cournot", "bertrand"):
        inverse = invert_sales(
            panel,
            sigma_u=m.sigma_u,
            sigma_f=m.sigma_f,
            delta=m.delta,
            conduct=conduct,
            progress=False,
        )
        for (case, column), value in inverse.counterfactuals().stack().items():
            values["Table XII", f"{case}, {conduct}", column] = value
    for table, level in [("Table VI", "product"), ("Table VII", "firm")]:
        for (first, second), value in inverse.correlations(level).stack().items():
            values[table, f"With {first}", second] = value
    for firms, least in [("All firms", 0.0), ("Large firms", 0.005)]:
        for column, growth in [(firms, False), (f"{firms}, growth", True)]:
            for row, value in inverse.decompose(growth=growth, min_share=least).items():
                values["Table X", row, column] = value
    for column, value in inverse.reduced_form_r2().items():
        values["Table XI", "Group, firm and product", column] = value
    line = linregress(*np.log(inverse.real_output()).to_numpy().T)
    values["Figure II", "Conventional on CES output", "Slope"] = line.slope
    values["Figure II", "Conventional on CES output", "R²"] = line.rvalue**2

    cells = {
        cell: Ours(x, reason=OTHER_DATA, incomparable="other data") for cell, x in values.items()
    }
    usable = estimate_elasticities(panel, progress=False).query("status == 'ok'")
    for name in ("sigma_u", "sigma_f", "delta"):
        cells["Table V", "Median", name] = (
            Ours(usable[name].median(), reason=OTHER_DATA, incomparable="other data")
            if len(usable)
            else Ours(reason=TOO_THIN, incomparable="not computable")
        )
    return cells
