"""The laboratory of Nilsen and Vange's rule."""

import numpy as np

from pricecourse.models.thresholds._model import ThresholdModel
from pricecourse.teaching.laboratories._controls import Slider
from pricecourse.teaching.laboratories._exhibit import (
    Chart,
    Design,
    Exhibit,
    Row,
    changes_chart,
    moment_rows,
)

# The moments that a laboratory lists: each one's row in the paper's Table 1, and its format.
_LISTED = {
    "down_small": ("-2.5% to -0.5%", ".2%"),
    "zero": ("No change", ".2%"),
    "up_small": ("0.5% to 2.5%", ".2%"),
    "january": ("Frequency in January", ".2%"),
    "corr_up": ("Serial correlation, up", ".3f"),
    "sd": ("Standard deviation", ".2%"),
    "rank1": ("Rank 1", ".2%"),
}


def _exhibit(model: ThresholdModel) -> Exhibit:
    changes = model._changes()
    moments, theirs = changes.moments(), model.moments()
    rows = moment_rows(moments)[:3] + [
        Row(f"{label} (simulated)", theirs[name], style, ("Table 1", label, "Full"))
        for name, (label, style) in _LISTED.items()
    ]
    curves = {"Most months": _first_step(model, 1), "January": _first_step(model, model.january)}
    xlabel = "Frictionless price less the target, %"
    policy = Chart("First step, from rest", xlabel, "Price change, %", curves)
    published = "the model in Nilsen and Vange's Table 1, column 1, at their estimates"
    charts = [policy, changes_chart({"": changes})]
    return Exhibit(charts, rows, changes.source, "nilsen-vange", published)


def _first_step(model: ThresholdModel, scale: float) -> tuple[np.ndarray, np.ndarray]:
    """In percent, for a price that was at its target, with the thresholds times `scale`."""
    low, high = (
        min(scale * model.lower, -model.dead_band),
        max(scale * model.upper, model.dead_band),
    )
    reach = max(0.35, 1.05 * max(model.upper, -model.lower, model.dead_band))
    gaps = 100 * np.array([-reach, low, low, high, high, reach])
    return gaps, gaps * np.repeat([1 - model.inertia_down, 0, 1 - model.inertia_up], 2)


IOTA = "\N{GREEK SMALL LETTER IOTA}"
CONTROLS = (
    Slider("inertia_up", "Inertia on the way up", f"{IOTA}⁺", "share left", 0, 0.8),
    Slider("inertia_down", "Inertia on the way down", f"{IOTA}⁻", "share left", 0, 0.8),
    Slider("upper", "Upper threshold", "τ⁺", "in logs", 0, 0.32),
    Slider("lower", "Lower threshold", "τ⁻", "in logs", -0.32, 0),
    Slider("january", "January's factor", "y", "times each threshold", 0, 1),
    Slider("sigma", "Shocks", "σ", "s.d. in logs", 0.015, 0.08),
    Slider("drift", "Drift", "g", "a month", -0.005, 0.015),
    Slider("dead_band", "Dead band", "", "in logs", 0.001, 0.033),
)
DESIGN = Design(CONTROLS, _exhibit)
