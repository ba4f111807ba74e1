"""Sliders over a figure: live under a kernel, and drawn ahead of time for the built book."""

import base64
import html
import io
import itertools
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets
import jinja2
import matplotlib.pyplot as plt
import numpy as np
from IPython.display import HTML
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from pricecourse._checks import check_number
from pricecourse.teaching._sliders import NumberControl, Span

# Every frame is stored in the page, at 10 to 20 kB each.
MOST_FRAMES = 120
STYLE = f"<style>{Path(__file__).with_name('widgets.css').read_text(encoding='utf-8')}</style>"
Layouts = dict[tuple[float, ...], list[Bbox]]


@dataclass(frozen=True)
class _Slider:
    label: str
    values: list[Any]
    start: int
    span: Span | None = None

    @property
    def texts(self) -> list[str]:
        return [f"{x:.4g}" if isinstance(x, float) else str(x) for x in self.values]


def explore(
    draw: Callable[..., Figure],
    sliders: Mapping[str, Iterable[Any]],
    *,
    alt: str,
    start: Mapping[str, Any] | None = None,
) -> ipywidgets.Widget | HTML:
    """A figure with sliders. Make this the last line of a cell, so that it is displayed.

    In JupyterLab each move calls `draw`. While the book is built, which sets the environment
    variable ``PRICECOURSE_STATIC=1``, every position is drawn and stored in the page, so the
    sliders still work with no kernel behind them. At most 120 positions can be stored.

    Parameters
    ----------
    draw
        Takes one value from each slider, in order, and returns a Matplotlib figure.
    sliders
        Each slider's label, and the values that it moves through, or a continuous `span`.
    alt
        What the figure shows, for readers who cannot see it.
    start
        Opening values, by label. A slider left out opens in the middle.

    Examples
    --------
    >>> from pricecourse.teaching import figure, span
    >>> def draw(hazard):
    ...     fig, ax = figure("Calvo's model")
    ...     ax.plot([(1 - hazard) ** age for age in range(24)])
    ...     return fig
    >>> widget = explore(draw, {"Hazard": span(0.05, 0.45)}, alt="The share of prices unchanged")
    """
    start = start or {}
    if not sliders:
        raise ValueError("sliders must name at least one slider")
    if unknown := set(start) - set(sliders):
        raise ValueError(f"start names no slider: {', '.join(map(repr, sorted(unknown)))}")
    controls = [_slider(label, values, start) for label, values in sliders.items()]
    return (_stored if building_book() else _live)(draw, controls, alt)


def building_book() -> bool:
    return os.environ.get("PRICECOURSE_STATIC") == "1"


def render(template: str, **values: Any) -> HTML:
    source = Path(__file__).with_name(template).read_text(encoding="utf-8")
    return HTML(jinja2.Template(source, autoescape=True).render(style=STYLE, **values))


def _slider(label: str, given: Iterable[Any], start: Mapping[str, Any]) -> _Slider:
    values, span = list(given), given if isinstance(given, Span) else None
    if not values:
        raise ValueError(f"the slider {label!r} has no values")
    if label not in start:
        return _Slider(label, values, len(values) // 2, span)
    wanted = start[label]
    if span:
        check_number(f"start for {label!r}", wanted, at_least=span.low, at_most=span.high)
        values = sorted({*values, wanted})
    for index, value in enumerate(values):
        numeric = isinstance(value, float) and isinstance(wanted, int | float)
        if value == wanted or (numeric and math.isclose(value, wanted, abs_tol=1e-12)):
            return _Slider(label, values, index, span)
    raise ValueError(f"start for {label!r} must be one of the slider's values, not {wanted!r}")


def _frame(draw: Callable[..., Figure], values: Sequence[Any], layouts: Layouts) -> str:
    """One drawing, as an image's data address."""
    already_open = set(plt.get_fignums())
    try:
        fig = draw(*values)
        if not isinstance(fig, Figure):
            raise TypeError(f"draw must return a Matplotlib figure, not {type(fig).__name__}")
        pixels = _render(fig, layouts)
    finally:
        # A figure left open would be displayed again under the widget.
        for number in set(plt.get_fignums()) - already_open:
            plt.close(number)
    encoded = io.BytesIO()
    pixels.save(encoded, "webp", lossless=True, method=1, quality=20)
    return "data:image/webp;base64," + base64.b64encode(encoded.getvalue()).decode()


def _render(fig: Figure, layouts: Layouts) -> Image.Image:
    """Fitting the panels takes longer than drawing them, so frames with like labels share a fit."""
    fig.set_dpi(120)
    canvas = FigureCanvasAgg(fig)
    texts = [(ax.get_title("left"), ax.get_xlabel(), ax.get_ylabel()) for ax in fig.axes]
    ticks = [max((len(x.get_text()) for x in ax.get_yticklabels()), default=0) for ax in fig.axes]
    key = (*fig.get_size_inches(), *ticks, *(len(x.splitlines()) for row in texts for x in row))
    if key in layouts:
        fig.set_layout_engine("none")
        for ax, position in zip(fig.axes, layouts[key], strict=True):
            ax.set_position(position)
    canvas.draw()
    layouts[key] = [ax.get_position(original=True) for ax in fig.axes]
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _stored(draw: Callable[..., Figure], sliders: list[_Slider], alt: str) -> HTML:
    positions = math.prod(len(slider.values) for slider in sliders)
    if positions > MOST_FRAMES:
        raise ValueError(f"sliders have {positions} positions, but a page holds {MOST_FRAMES}")
    layouts: Layouts = {}
    frames = [_frame(draw, at, layouts) for at in itertools.product(*(s.values for s in sliders))]
    first = 0
    for slider in sliders:
        first = first * len(slider.values) + slider.start
    return render("widget.html", sliders=sliders, frames=frames, first=frames[first], alt=alt)


def _live(draw: Callable[..., Figure], sliders: list[_Slider], alt: str) -> ipywidgets.Widget:
    at = [slider.values[slider.start] for slider in sliders]
    layouts: Layouts = {}

    def image() -> str:
        source = _frame(draw, at, layouts)
        return f'{STYLE}<img src="{source}" alt="{html.escape(alt)}" style="max-width: 100%">'

    picture = ipywidgets.HTML(image())

    def redraw(position: int, value: Any) -> None:
        at[position] = value
        picture.add_class("pc-working")
        try:
            picture.value = image()
        except Exception as error:
            # Jupyter hides a callback's errors, which would leave the old figure standing.
            message = html.escape(f"{type(error).__name__}: {error}")
            picture.value = f"{STYLE}<pre>{message}</pre>"
        picture.remove_class("pc-working")

    controls = [_control(slider, partial(redraw, k)) for k, slider in enumerate(sliders)]
    widget = ipywidgets.VBox([*controls, picture])
    widget.add_class("pc-live")
    return widget


def _control(slider: _Slider, moved: Callable[[Any], None]) -> ipywidgets.Widget:
    if span := slider.span:
        number = NumberControl(slider.label, span, moved, bounded=True)
        number.display(slider.values[slider.start])
        return number
    choice = ipywidgets.SelectionSlider(
        options=list(zip(slider.texts, itertools.count())),
        index=slider.start,
        description=slider.label,
        continuous_update=False,
    )
    choice.add_class("pc-control").add_class("pc-choice")
    choice.observe(lambda change: moved(slider.values[change["new"]]), "index")
    return choice
