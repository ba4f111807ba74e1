"""An executable graduate course on how firms set prices.

Every model simulates to the same price panel, and every statistic takes one: a DataFrame with
the columns `firm`, `product`, `period` and `price`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pricecourse._errors import ConvergenceError
    from pricecourse.data._complete_journey import complete_journey, complete_journey_purchases
    from pricecourse.data._manufacturing import fred_md, manufacturing, nber_ces, romer_shocks
    from pricecourse.data._reader import read_prices
    from pricecourse.estimators._bootstrap import bootstrap_covariance
    from pricecourse.estimators._calibration import calibrate
    from pricecourse.estimators._elasticities import estimate_elasticities
    from pricecourse.estimators._inversion import decompose_sales, invert_sales
    from pricecourse.estimators._likelihood import menu_cost_likelihood
    from pricecourse.estimators._logit import adjustment_logit
    from pricecourse.estimators._scope import (
        compare_bins,
        variance_decomposition,
        within_group_slopes,
    )
    from pricecourse.estimators._smm import smm
    from pricecourse.estimators._state_dependence import period_elasticities, state_dependence
    from pricecourse.estimators._technology import industry_growth, technology_shocks, user_cost
    from pricecourse.estimators._var import aggregate_shocks
    from pricecourse.measures._changes import price_changes, price_moments, seasonality
    from pricecourse.measures._firms import firm_statistics, small_changes, synchronisation
    from pricecourse.measures._frequencies import frequencies
    from pricecourse.measures._markets import compare_markets, market_synchronisation
    from pricecourse.measures._sales import filter_sales
    from pricecourse.measures._spells import durations, hazards
    from pricecourse.measures._thresholds import threshold_moments
    from pricecourse.models._alvarez_lippi import alvarez_lippi
    from pricecourse.models._export import ExportModel
    from pricecourse.models._multi_product import MultiProductModel
    from pricecourse.models._nested_ces import NestedCESModel
    from pricecourse.models._responses import impulse_response
    from pricecourse.models._single_product import SingleProductModel
    from pricecourse.models._threshold import ThresholdModel

__all__ = [
    "ConvergenceError",
    "ExportModel",
    "MultiProductModel",
    "NestedCESModel",
    "SingleProductModel",
    "ThresholdModel",
    "adjustment_logit",
    "aggregate_shocks",
    "alvarez_lippi",
    "bootstrap_covariance",
    "calibrate",
    "compare_bins",
    "compare_markets",
    "complete_journey",
    "complete_journey_purchases",
    "decompose_sales",
    "durations",
    "estimate_elasticities",
    "filter_sales",
    "firm_statistics",
    "fred_md",
    "frequencies",
    "hazards",
    "impulse_response",
    "industry_growth",
    "invert_sales",
    "manufacturing",
    "market_synchronisation",
    "menu_cost_likelihood",
    "nber_ces",
    "period_elasticities",
    "price_changes",
    "price_moments",
    "read_prices",
    "romer_shocks",
    "seasonality",
    "small_changes",
    "smm",
    "state_dependence",
    "synchronisation",
    "technology_shocks",
    "threshold_moments",
    "user_cost",
    "variance_decomposition",
    "within_group_slopes",
]

# Each name is imported on first use, so that measuring a panel never waits for numba.
_HOMES = {
    "ConvergenceError": "_errors",
    "ExportModel": "models._export",
    "MultiProductModel": "models._multi_product",
    "NestedCESModel": "models._nested_ces",
    "SingleProductModel": "models._single_product",
    "ThresholdModel": "models._threshold",
    "adjustment_logit": "estimators._logit",
    "aggregate_shocks": "estimators._var",
    "alvarez_lippi": "models._alvarez_lippi",
    "bootstrap_covariance": "estimators._bootstrap",
    "calibrate": "estimators._calibration",
    "compare_bins": "estimators._scope",
    "compare_markets": "measures._markets",
    "complete_journey": "data._complete_journey",
    "complete_journey_purchases": "data._complete_journey",
    "decompose_sales": "estimators._inversion",
    "durations": "measures._spells",
    "estimate_elasticities": "estimators._elasticities",
    "filter_sales": "measures._sales",
    "firm_statistics": "measures._firms",
    "fred_md": "data._manufacturing",
    "frequencies": "measures._frequencies",
    "hazards": "measures._spells",
    "impulse_response": "models._responses",
    "industry_growth": "estimators._technology",
    "invert_sales": "estimators._inversion",
    "manufacturing": "data._manufacturing",
    "market_synchronisation": "measures._markets",
    "menu_cost_likelihood": "estimators._likelihood",
    "nber_ces": "data._manufacturing",
    "period_elasticities": "estimators._state_dependence",
    "price_changes": "measures._changes",
    "price_moments": "measures._changes",
    "read_prices": "data._reader",
    "romer_shocks": "data._manufacturing",
    "seasonality": "measures._changes",
    "small_changes": "measures._firms",
    "smm": "estimators._smm",
    "state_dependence": "estimators._state_dependence",
    "synchronisation": "measures._firms",
    "technology_shocks": "estimators._technology",
    "threshold_moments": "measures._thresholds",
    "user_cost": "estimators._technology",
    "variance_decomposition": "estimators._scope",
    "within_group_slopes": "estimators._scope",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pricecourse' has no attribute {name!r}")
    return getattr(import_module(f"pricecourse.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
