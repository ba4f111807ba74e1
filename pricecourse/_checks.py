"""Checks of scalar arguments, each raising an error that names the argument."""

import math
from collections.abc import Collection, Mapping
from numbers import Integral, Real


def check_number(
    name: str,
    value: object,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> float:
    """Return `value` as a float, if it is a finite number within the bounds."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    number = float(value)
    if not math.isfinite(number):
        raise ValueError(f"{name} must be finite, not {number}")
    if (
        (above is not None and number <= above)
        or (at_least is not None and number < at_least)
        or (below is not None and number >= below)
        or (at_most is not None and number > at_most)
    ):
        bounds = {"above": above, "at least": at_least, "below": below, "at most": at_most}
        rule = " and ".join(f"{word} {x:g}" for word, x in bounds.items() if x is not None)
        raise ValueError(f"{name} must be {rule}, not {number:g}")
    return number


def check_fields(
    model: object, bounds: Mapping[str, Mapping[str, float]], optional: Collection[str] = ()
) -> None:
    """Check a frozen model's numeric fields, and store them as floats. `optional` may be None."""
    for name, limits in bounds.items():
        value = getattr(model, name)
        if value is not None or name not in optional:
            object.__setattr__(model, name, check_number(name, value, **limits))


def check_flag(name: str, value: object) -> None:
    """Raise unless `value` is True or False, since the text "False" would count as true."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")


def check_count(name: str, value: object, *, at_least: int = 1) -> int:
    """Return `value` as an int, if it is a whole number of at least `at_least`."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if int(value) < at_least:
        raise ValueError(f"{name} must be at least {at_least}, not {value}")
    return int(value)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Raise unless `value` is one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
