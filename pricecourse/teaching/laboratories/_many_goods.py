"""The laboratory of Bhattarai and Schoenle's firm."""

import numpy as np

from pricecourse.models.menu_cost._multi_product import (
    MENU_COSTS,
    MultiProductModel,
    MultiProductSolution,
)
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
from pricecourse.teaching.laboratories._exhibit import ROWS, Chart, Design, Exhibit, price_exhibit

_JOINT_ONLY = ("partial_costs", "interaction")


def _joint(model: MultiProductModel) -> bool:
    return model.goods > 1 and not model.separate and model.shock == "technology"


def _exhibit(solution: MultiProductSolution) -> Exhibit:
    model = solution.model
    # Table 8 is the model without its variants, and Table 23 has the separate firms.
    table, column = "Table 8", f"{model.goods} good{'s' * (model.goods > 1)}"
    if model.separate and model.goods > 1:
        table, column = "Table 23", f"{model.goods} separate firms"
    elif model.partial_costs:
        table, column = "Table 24", f"{model.goods} goods, any subset"
    elif model.shock == "demand" and model.goods > 1:
        table = "Table 26"
    return price_exhibit(
        solution._firms.changes,
        _inaction(solution),
        cells={name: (table, label, column) for name, (label, _) in ROWS.items()},
        paper="bhattarai-schoenle",
        published=f"Bhattarai and Schoenle's {table}, {column}, at their parameters",
    )


def _inaction(solution: MultiProductSolution) -> Chart:
    """Where no price changes, at mean technology and with any third gap at its reset value."""
    goods, centre = solution.model.goods, solution.reset_prices()
    one_gap = goods == 1 or (solution.model.shock == "demand" and not solution.model.separate)
    angles = np.linspace(0, 2 * np.pi, 73)
    rays = np.zeros((len(angles), max(goods, 2)))
    rays[:, :2] = np.column_stack([np.cos(angles), np.sin(angles)])
    if one_gap:
        rays = np.outer([-1, 1], np.ones(max(goods, 2)))
    inside, step = np.zeros((len(rays), 1)), solution._rule.max_gap
    for _ in range(12):
        trial = centre + (inside + step) * rays[:, :goods]
        inside += step * ~solution.adjusts(trial).any(-1, keepdims=True)
        step /= 2
    x, y = 100 * (centre[0] + inside * rays[:, :2]).T
    curves = {
        "Edge of inaction": (x, y * (goods > 1)),
        "Reset": ([100 * centre[0]], [100 * centre[0] * (goods > 1)]),
    }
    return Chart(
        "Where the firm waits", "Gap of good 1, %", "Gap of good 2, %", curves, square=True
    )


CONTROLS = (
    Switch(
        "goods",
        "Goods, at the paper's menu cost",
        {"1": 1, "2": 2, "3": 3},
        resets=("menu_cost", *_JOINT_ONLY),
    ),
    Switch(
        "separate",
        "Goods are priced",
        {"Jointly": False, "Separately": True},
        resets=("menu_cost", *_JOINT_ONLY),
        when=lambda model: model.goods > 1,
    ),
    Switch(
        "partial_costs",
        "Changing one price of two",
        {"Costs as much as both": (), "Costs 0.35%": (MENU_COSTS[1],)},
        when=lambda model: _joint(model) and model.goods == 2,
    ),
    Switch(
        "shock",
        "Shocks hit",
        {"Technology": "technology", "Demand": "demand"},
        resets=("correlation", *_JOINT_ONLY),
    ),
    Slider("menu_cost", "Menu cost", "K", "share of a good's revenue", 0.002, 0.03, log=True),
    THETA,
    RHO,
    SIGMA,
    Slider("correlation", "Correlation of goods' shocks", "", "", 0, 0.6, when=_joint),
    Slider("interaction", "Interaction of demands", "γ", "elasticity", -0.1, 0.1, when=_joint),
    INFLATION,
    INFLATION_SD,
    BETA,
)
DESIGN = Design(CONTROLS, _exhibit)
