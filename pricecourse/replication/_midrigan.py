"""Our counterparts to the results of Midrigan (2005)."""

import numpy as np
import pandas as pd

from pricecourse.measures._changes import price_moments
from pricecourse.models.menu_cost._single_product import SingleProductModel, SingleProductSolution
from pricecourse.replication import _midrigan_data
from pricecourse.replication._verdict import Cell, Ours

CITATION = (
    "Midrigan, Virgiliu (2005). Is Firm Pricing State or Time-Dependent? Evidence from US "
    "Manufacturing. Working paper, Ohio State University, August 2005."
)
# Independent economies, each with its own path of inflation. Their spread gives the errors.
ECONOMIES, FIRMS, SECTORS, MONTHS = 10, 2_000, 400, 360

MISSES_TARGETS = (
    "At the printed parameters our firms change prices more often, and by less, than the paper's "
    "targets. A plain grid solver agrees (lecture 3), and so does our version of the paper's own "
    "method. No menu cost alone hits both targets. The gap is unexplained."
)
MEAN_REVERSION = (
    "The paper says only that the slope is near the flexible price's. Technology reverts to its "
    "mean while the price stands, so an adjusting firm passes on a little less than all of it, "
    "and the gap narrows as technology grows more persistent (lecture 4)."
)
SAME_PATTERN = (
    "The slope in inflation has the paper's sign, but the level is outside the allowance. We add "
    "a constant to equation (6). Leaving it out brings one end point closer and takes another "
    "further away, and recalibrating to the paper's targets widens the gap, which is unexplained."
)
NO_UNITS = (
    "The paper does not give the level of marginal cost, which sets the units of its value "
    "function. Lecture 3 reports our residuals as shares of revenue."
)


def compute() -> dict[Cell, Ours]:
    menu_cost, calvo = SingleProductModel().solve(), SingleProductModel(calvo=0.2).solve()
    draws = pd.DataFrame([_one_economy(menu_cost, seed) for seed in range(ECONOMIES)])

    def simulated(name: str, reason: str) -> Ours:
        return Ours(draws[name].mean(), draws[name].sem(), reason)

    slope = "Slope of the reset price in technology"
    return {
        ("Calibration", "Frequency of price changes", "Menu cost"): simulated(
            "frequency", MISSES_TARGETS
        ),
        ("Calibration", "Mean absolute size", "Menu cost"): simulated("abs_size", MISSES_TARGETS),
        ("Figure 1", slope, "Menu cost"): Ours(
            _slope(menu_cost), reason=MEAN_REVERSION, explained=True
        ),
        ("Figure 1", slope, "Calvo"): Ours(_slope(calvo)),
        **{
            ("Figure 4", f"{sign} shocks", f"{end} inflation"): simulated(sign + end, SAME_PATTERN)
            for sign in ("Negative", "Positive")
            for end in ("Lowest", "Highest")
        },
        ("Appendix 1", "Largest Bellman residual", "Menu cost"): Ours(
            reason=NO_UNITS, incomparable="not computable"
        ),
        **_midrigan_data.compute(),
    }


def _slope(solution: SingleProductSolution) -> float:
    """Between a technology of -10% and one of 10%, at mean inflation."""
    low, high = solution.reset_price([-0.1, 0.1])
    return float(high - low) / 0.2


def _one_economy(solution: SingleProductSolution, seed: int) -> dict[str, float]:
    """The targeted moments, and the outer elasticities of equation (6) with a constant."""
    panel = solution.simulate(FIRMS, MONTHS, seed, sectors=SECTORS, shocks=True)

    def by_sector(column: pd.Series) -> np.ndarray:
        """Means as sectors by months. The panel is in order of sector, firm and month."""
        return column.to_numpy().reshape(SECTORS, -1, MONTHS).mean(axis=1)

    change = np.diff(by_sector(np.log(panel["price"]))).ravel()
    shock, inflation = (by_sector(panel[x])[:, 1:].ravel() for x in ("sector_shock", "inflation"))
    by_sextile = np.eye(6)[pd.qcut(inflation, 6, labels=False)].T
    negative, positive = by_sextile * np.minimum(shock, 0), by_sextile * np.maximum(shock, 0)
    X = np.vstack([negative, positive, inflation, np.ones(len(shock))])
    elasticity = -np.linalg.solve(X @ X.T, X @ change)
    return {
        **price_moments(panel).to_dict(),
        "NegativeLowest": elasticity[0],
        "NegativeHighest": elasticity[5],
        "PositiveLowest": elasticity[6],
        "PositiveHighest": elasticity[11],
    }
