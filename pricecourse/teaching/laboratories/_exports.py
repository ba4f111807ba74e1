"""The laboratory of Schoenle's exporter."""

import math
from dataclasses import replace

import numpy as np

from pricecourse.models.menu_cost._export import MARKETS, ExportModel, ExportSolution, log_prices
from pricecourse.teaching.laboratories._controls import (
    BETA,
    INFLATION,
    INFLATION_SD,
    RHO,
    SIGMA,
    THETA,
    Slider,
)
from pricecourse.teaching.laboratories._exhibit import ROWS, Design, Exhibit, Row, changes_chart
from pricecourse.teaching.laboratories._one_good import band_chart, band_curves


def _has_demand(model: ExportModel) -> bool:
    return model.demand_sd > 0


def _exhibit(solution: ExportSolution) -> Exhibit:
    markets, paths = solution._markets, solution.model._paths(72, 500, 500, 0)
    moments = {market: solution.price_moments(market) for market in MARKETS}
    rows = [
        Row(f"{label}, {market}", moments[market][name], style, ("Table 11", market, name))
        for name, (label, style) in list(ROWS.items())[:3]
        for market in MARKETS
    ]
    home, export = (np.diff(log_prices(markets[m], paths[m], 0), axis=0) != 0 for m in MARKETS)
    together = (home & export).sum() / (export.sum() or math.nan)
    rows.append(Row("Export changes with one at home (simulated)", together, ".0%"))
    charts = [
        band_chart({f"{m.title()} band": band_curves(markets[m].rule)[0] for m in MARKETS}),
        changes_chart({m.title(): markets[m].changes for m in MARKETS}),
    ]
    published = "Schoenle's Table 11. These are matched firms' data, not his model's"
    return Exhibit(charts, rows, moments["export"].attrs["source"], "schoenle", published)


CONTROLS = (
    Slider("export_menu_cost", "Export menu cost", "K*", "share of revenue", 0.004, 0.06, log=True),
    Slider("home_menu_cost", "Home menu cost", "K", "share of revenue", 0.001, 0.015, log=True),
    Slider("exchange_sd", "Exchange rate shocks", "σQ", "s.d. in logs", 0, 0.032),
    Slider("exchange_rho", "Persistence of the exchange rate", "ρQ", "a month", 0, 0.99),
    replace(THETA, high=6),
    RHO,
    SIGMA,
    INFLATION,
    INFLATION_SD,
    Slider("inflation_correlation", "Correlation of the two inflation rates", "", "", 0, 1),
    Slider("demand_sd", "Demand shocks", "σC", "s.d. in logs", 0, 0.2),
    Slider("demand_rho", "Persistence of demand", "ρC", "a month", 0, 0.9, when=_has_demand),
    Slider("demand_correlation", "Correlation of the two demands", "", "", 0, 1, when=_has_demand),
    BETA,
)
DESIGN = Design(CONTROLS, _exhibit)
