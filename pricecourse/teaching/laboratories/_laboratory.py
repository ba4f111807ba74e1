"""A laboratory for any model, and the sweeps that stand in for it in the built book."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import ipywidgets
from IPython.display import HTML

from pricecourse._checks import check_choice
from pricecourse.models._protocol import Model, check_model
from pricecourse.teaching._sliders import span
from pricecourse.teaching._widgets import building_book, render
from pricecourse.teaching.laboratories._catalogue import controls_of
from pricecourse.teaching.laboratories._controls import Control, Slider
from pricecourse.teaching.laboratories._live import LiveLaboratory
from pricecourse.teaching.laboratories._settings import (
    Setting,
    caption,
    holding,
    run,
    shared_limits,
    show,
)


def laboratory(
    model: Model,
    *,
    start: str | None = None,
    ranges: Mapping[str, tuple[float, float]] | None = None,
) -> ipywidgets.Widget | HTML:
    """Move any parameter of `model`, and see what moves. Make this the last line of a cell.

    It shows the policy, the price changes and their moments over a dashed baseline, beside any
    published values, with the line of code that builds the model on show. The numbers are those of
    `pricecourse.comparative_statics`. Parameters that cannot be solved give the solver's message.

    Under a kernel every parameter has a slider, and a box that takes any value. Each move solves
    the model afresh. The built book stores nine or ten values of each parameter, with the others
    held at the model's own.

    Parameters
    ----------
    model
        Any model. Each number and flag among your own fields gets a control too.
    start
        The parameter that the built page opens on. By default, the first with a slider.
    ranges
        The low and high ends of any sliders, by field. Your own run from half to twice their value.

    Examples
    --------
    >>> from pricecourse import MenuCostModel
    >>> lab = laboratory(MenuCostModel(), ranges={"menu_cost": (0.01, 0.04)})
    """
    check_model(model)
    declared = controls_of(model, ranges or {})
    sliders = [control.name for control in declared if isinstance(control, Slider)]
    controls = [holding(control, getattr(model, control.name), sliders) for control in declared]
    if start is not None:
        check_choice("start", start, dict.fromkeys(control.name for control in controls))
    opening = run(model)
    if not building_book():
        return LiveLaboratory(opening, controls)

    if opening.exhibit is None:
        raise ValueError(f"model cannot be solved: {opening.error}")
    sweeps = [_sweep(opening, control) for control in controls if opening.uses(control)]
    first = max(sweeps, key=lambda s: (s.control.name == start, isinstance(s.control, Slider)))
    return render("laboratory.html", sweeps=sweeps, first=first)


@dataclass(frozen=True, eq=False)
class _Sweep:
    """A frame for each value of one control, all on the same axes. It opens at `start`."""

    control: Control
    label: str
    texts: list[str]
    frames: list[str]
    start: int


def _sweep(opening: Setting, control: Control) -> _Sweep:
    own = opening.values[control.name]
    if isinstance(control, Slider):
        values = _stored_values(control, own)
        texts = [f"{value:.4g}" for value in values]
    else:
        texts, values = list(control.options), list(control.options.values())
    settings = [opening if value == own else opening.moved(control, value) for value in values]
    limits = shared_limits([opening, *settings])
    frames = [show(setting, opening, limits) for setting in settings]
    start = values.index(own) if own in values else len(values) // 2
    return _Sweep(control, caption(control), texts, frames, start)


def _stored_values(slider: Slider, own: float | None) -> list[float]:
    """Nine round values. The model's own takes the place of one that is close, or makes a tenth."""
    values = list(span(slider.low, slider.high, log=slider.log))
    if own is None or own in values:
        return values
    scale = math.log if slider.log else float
    close = (scale(slider.high) - scale(slider.low)) / 20
    kept = [x for x in values[1:-1] if abs(scale(x) - scale(own)) > close]
    return sorted([slider.low, *kept, own, slider.high])
