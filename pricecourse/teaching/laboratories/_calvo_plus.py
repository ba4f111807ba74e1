"""The laboratories of a Calvo-plus sector, and of an economy of them."""

import math

import numpy as np

from pricecourse._errors import ConvergenceError
from pricecourse.models._changes import COMPUTED
from pricecourse.models.calvo_plus._economy import EconomySolution
from pricecourse.models.calvo_plus._model import CalvoPlusSolution
from pricecourse.teaching.laboratories._controls import Slider
from pricecourse.teaching.laboratories._exhibit import Chart, Design, Exhibit, Row, moment_rows

CONTROLS = (
    Slider("menu_cost", "Menu cost", "K", "share of revenue", 0.001, 1.0, log=True),
    Slider("free", "Chance of a free change", "λ", "a period", 0.0, 0.4),
    Slider("sigma", "Size of shocks", "σ", "a period", 0.02, 0.12),
    Slider("inflation", "Inflation", "g", "a period", -0.04, 0.04),
)


def _sector(solution: CalvoPlusSolution) -> Exhibit:
    moments, free = solution.moments(), solution.model.free
    reach = 1.2 * moments[["p01", "p99"]].abs().max()
    # Each edge is drawn twice, so that the hazard and the density jump there.
    edges = np.add.outer(solution.inaction_band(), [-1e-9, 1e-9]).ravel()
    gaps = np.append(solution.reset + np.linspace(-reach, reach, 81), edges)
    gaps = np.sort(gaps[np.abs(gaps - solution.reset) <= reach * (1 + 1e-9)])
    low, high = solution.inaction_band()
    hazard = np.where((low < gaps) & (gaps < high), free, 1.0)
    changes = solution.reset - gaps[::-1]
    density = solution.change_density(changes) / 100
    charts = [
        Chart("Chance of adjusting", "Price gap, %", "Probability", {"": (100 * gaps, hazard)}),
        Chart("Price changes", "Log price change, %", "Density", {"": (100 * changes, density)}),
    ]
    try:
        curve = solution.phillips_curve()
        slope, distance = curve.slope, curve.distance
    except ConvergenceError:
        slope = distance = math.nan
    statistic = moments["kurtosis"] / (6 * moments["frequency"])
    rows = [
        *moment_rows(moments),
        Row("Share of changes that are free", free / moments["frequency"], ".1%"),
        Row("Cumulative effect plus a half", solution.cumulative_effect() + 0.5, ".2f"),
        Row("Kurtosis over six times frequency", statistic, ".2f"),
        Row("Slope of the Phillips curve", slope, ".2f"),
        Row("Its distance from Calvo's curve", distance, ".1%"),
    ]
    return Exhibit(charts, rows, COMPUTED)


def _economy(solution: EconomySolution) -> Exhibit:
    moments, output = solution.price_moments(), solution.output_response()
    changes = 1.2 * moments[["p01", "p99"]].abs().max() * np.linspace(-1, 1, 161)
    sectors = zip(solution._weights, solution.sectors, strict=True)
    counts = sum(w * x.moments()["frequency"] * x.change_density(changes) for w, x in sectors)
    density, path = counts / moments["frequency"] / 100, {"": (np.arange(25), output[:25])}
    charts = [
        Chart("Output after a rise in spending", "Period", "Share of the rise", path),
        Chart("Price changes", "Log price change, %", "Density", {"": (100 * changes, density)}),
    ]
    rows = [*moment_rows(moments), Row("Cumulative effect", output.sum(), ".2f")]
    return Exhibit(charts, rows, COMPUTED)


SECTOR = Design(CONTROLS, _sector)
ECONOMY = Design([Slider("zeta", "Weight on spending", "ζ", "", 0.1, 1.5)], _economy)
