"""Versions of slow functions that work each case out once."""

import copy
import hashlib
import pickle
from dataclasses import is_dataclass
from functools import cache, lru_cache, wraps

import numpy as np

import pricecourse as pc


def _key(value):
    """A solution stands for itself, and a model or data for their contents.

    A model's own hash would count as an answer's use of the package.
    """
    if type(value).__module__.startswith("pricecourse.models") and not is_dataclass(value):
        return value
    if callable(value) or isinstance(value, np.random.Generator):
        raise TypeError("a function may have a state, and a generator must move on")
    return hashlib.sha1(pickle.dumps(value)).digest()


def remembered(function):
    """Every caller gets a copy of the result. An error is not kept."""
    results = {}

    @wraps(function)
    def recall(*arguments, **options):
        try:
            hash(key := (*options, *map(_key, (*arguments, *options.values()))))
        except (AttributeError, TypeError, pickle.PicklingError):
            return function(*arguments, **options)
        if key not in results:
            results[key] = function(*arguments, **options)
        return copy.deepcopy(results[key])

    return recall


@cache
def remembering():
    """Each owner, the name of its slow function, and what to put there."""
    from pricecourse.models.calvo_plus._model import CalvoPlusSolution
    from pricecourse.models.menu_cost._export import ExportSolution
    from pricecourse.models.menu_cost._multi_product import MultiProductSolution
    from pricecourse.models.menu_cost._single_product import SingleProductSolution

    # A model gives the very same solution each time, so that its methods' results are found again.
    models = [pc.SingleProductModel, pc.MultiProductModel, pc.ExportModel, pc.CalvoPlusModel]
    slow = [(x, "simulate") for x in (SingleProductSolution, MultiProductSolution, ExportSolution)]
    slow += [(CalvoPlusSolution, "phillips_curve"), (pc.ExportModel, "histories")]
    slow += [(pc, name) for name in ("calibrate", "complete_journey", "menu_cost_likelihood")]
    return [
        *((x, "solve", lru_cache(maxsize=256)(x.solve)) for x in models),
        *((owner, name, remembered(getattr(owner, name))) for owner, name in slow),
    ]
