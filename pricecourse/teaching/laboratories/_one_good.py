"""The laboratories of a firm with one good: the general model, and Midrigan's."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pricecourse.models.menu_cost._model import MenuCostSolution
from pricecourse.models.menu_cost._rules import PricingRule
from pricecourse.models.menu_cost._single_product import SingleProductSolution
from pricecourse.numerics._processes import AR1
from pricecourse.teaching.laboratories._controls import (
    BETA,
    INFLATION,
    INFLATION_SD,
    RHO,
    SIGMA,
    THETA,
    Slider,
    Switch,
)
from pricecourse.teaching.laboratories._exhibit import Chart, Design, Exhibit, Row, price_exhibit

Curve = tuple[np.ndarray, np.ndarray]


def technologies(state: AR1) -> np.ndarray:
    """The range that a chart of the policy covers: two stationary deviations on each side."""
    return np.linspace(-2, 2, 21) * (state.stationary_sd or 0.01)


def band_curves(rule: PricingRule) -> tuple[Curve, Curve]:
    """The two edges, and the reset gap, against technology, at the other states' means."""
    problem, a = rule.problem, technologies(rule.problem.own)
    means = [np.array([state.mean]) for state in (problem.drift, *problem.shifters)]
    lower, reset, upper = (x.ravel() for x in rule.band([*means, a]))
    return (np.r_[a, np.nan, a], np.r_[lower, np.nan, upper]), (a, reset)


def band_chart(curves: Mapping[str, Curve], ylabel: str = "Price gap, %") -> Chart:
    in_percent = {name: (100 * x, 100 * y) for name, (x, y) in curves.items()}
    return Chart("Pricing rule", "Log technology × 100", ylabel, in_percent)


def _general(solution: MenuCostSolution) -> Exhibit:
    a = technologies(solution._technology) * bool(solution.model.sigma)
    lower, upper = solution.inaction_band(a)
    curves = {
        "Reset price": (a, solution.reset_price(a)),
        "Band": (np.r_[a, np.nan, a], np.r_[lower, np.nan, upper]),
        "Flexible price": (a, solution.flexible_price(a)),
    }
    passed = -np.diff(solution.flexible_price([-0.01, 0.01]))[0] / 0.02
    rows = [Row("Pass-through of cost to the flexible price", passed, ".2f")]
    return price_exhibit(solution._firms.changes, band_chart(curves, "Log real price × 100"), rows)


def _midrigan(solution: SingleProductSolution) -> Exhibit:
    rule, calvo = solution._rule, solution.model.calvo is not None
    edges, reset = band_curves(rule)
    curves = {"Reset price": reset} | ({} if calvo else {"Edges of the band": edges})
    reach = min(0.1, rule.state_basis.bases[1].high)
    slope = np.diff(solution.reset_price([-reach, reach]))[0] / (2 * reach or math.nan)
    label = "Slope of the reset price in technology"
    targets = {
        "frequency": ("Calibration", "Frequency of price changes", "Menu cost"),
        "abs_size": ("Calibration", "Mean absolute size", "Menu cost"),
    }
    return price_exhibit(
        solution._firms.changes,
        band_chart(curves),
        [Row(label, slope, ".2f", ("Figure 1", label, "Calvo" if calvo else "Menu cost"))],
        cells=None if calvo else targets,
        paper="midrigan",
        published="Midrigan's section 2B, at his parameters. His slopes are approximate",
    )


GENERAL = Design(
    (
        Slider("menu_cost", "Menu cost", "K", "units of profit", 0.0025, 0.08, log=True),
        Slider("free", "Chance of a free change", "λ", "a month", 0, 0.4),
        Slider("arrival", "Chance of a shock", "", "a month", 0.1, 1),
        replace(SIGMA, low=0.02, high=0.08),
        replace(RHO, low=0.4, high=0.9),
        replace(INFLATION, low=-0.004, high=0.012),
        replace(THETA, high=7),
        BETA,
    ),
    _general,
)
MIDRIGAN = Design(
    (
        Switch("calvo", "Who decides when", {"The firm, at a cost": None, "Calvo's lottery": 0.2}),
        Slider(
            "menu_cost",
            "Menu cost",
            "K",
            "share of revenue",
            0.0025,
            0.04,
            log=True,
            when=lambda model: model.calvo is None,
        ),
        Slider("calvo", "Calvo probability", "λ", "a month", 0.08, 0.72),
        THETA,
        replace(RHO, low=0, high=0.96),
        Slider("sigma_sector", "Sector's shocks", "σε", "s.d. in logs", 0, 0.06),
        Slider("sigma_firm", "Firm's shocks", "σu", "s.d. in logs", 0, 0.06),
        INFLATION,
        Slider("inflation_rho", "Persistence of inflation", "ρg", "a month", 0, 0.8),
        replace(INFLATION_SD, symbol="ση"),
        BETA,
    ),
    _midrigan,
)
