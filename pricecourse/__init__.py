"""An executable graduate course on how firms set prices.

Every model simulates to the same price panel, and every statistic takes one: a DataFrame with
the columns `firm`, `product`, `period` and `price`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pricecourse._errors import ConvergenceError
    from pricecourse.data._complete_journey import complete_journey, complete_journey_purchases
    from pricecourse.estimators._calibration import calibrate
    from pricecourse.measures._changes import price_changes, price_moments, seasonality
    from pricecourse.measures._sales import filter_sales
    from pricecourse.measures._spells import durations, hazards
    from pricecourse.models._single_product import SingleProductModel

__all__ = [
    "ConvergenceError",
    "SingleProductModel",
    "calibrate",
    "complete_journey",
    "complete_journey_purchases",
    "durations",
    "filter_sales",
    "hazards",
    "price_changes",
    "price_moments",
    "seasonality",
]

# Each name is imported on first use, so that measuring a panel never waits for numba.
_HOMES = {
    "ConvergenceError": "_errors",
    "SingleProductModel": "models._single_product",
    "calibrate": "estimators._calibration",
    "complete_journey": "data._complete_journey",
    "complete_journey_purchases": "data._complete_journey",
    "durations": "measures._spells",
    "filter_sales": "measures._sales",
    "hazards": "measures._spells",
    "price_changes": "measures._changes",
    "price_moments": "measures._changes",
    "seasonality": "measures._changes",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pricecourse' has no attribute {name!r}")
    return getattr(import_module(f"pricecourse.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
