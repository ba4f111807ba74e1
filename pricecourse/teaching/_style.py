"""Figures and tables that always say where their numbers come from."""

import html
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure
from pandas.io.formats.style import Styler

WIDTH = 7.2  # inches: the width of the book's text column


def use_style() -> None:
    """Give every later Matplotlib figure the course's style and colour-blind-safe palette."""
    plt.style.use(Path(__file__).with_name("course.mplstyle"))


def figure(
    source: str, ncols: int = 1, nrows: int = 1, *, height: float = 3.3, **options: Any
) -> tuple[Figure, Any]:
    """Like ``plt.subplots``, at the book's width and with a note at the foot.

    Parameters
    ----------
    source
        The note, which says whether the figure is simulated, published or from data.
    ncols, nrows, options
        Passed to ``plt.subplots``.
    height
        Of each row of panels, in inches.
    """
    fig, axes = plt.subplots(
        nrows, ncols, figsize=(WIDTH, height * nrows), layout="constrained", **options
    )
    fig.supxlabel(source, x=0.995, ha="right", fontsize=8, color="#555555", parse_math=False)
    return fig, axes


def table(frame: pd.DataFrame, caption: str, formats: str | Mapping[Any, str] = "{:.3f}") -> Styler:
    """A DataFrame for display, with a caption and with all of its text escaped.

    Parameters
    ----------
    caption
        Says what the table shows, and whether it is simulated, published or from data.
    formats
        A format for every numeric column, or a format for each of some columns.
    """
    if isinstance(formats, str):
        formats = dict.fromkeys(frame.select_dtypes("number").columns, formats)

    def escaped(names: list[Any]) -> list[str | None]:
        return [None if name is None else html.escape(str(name)) for name in names]

    frame = frame.rename_axis(
        index=escaped(frame.index.names), columns=escaped(frame.columns.names)
    )
    return (
        frame.style.format(dict(formats), precision=3, na_rep="", escape="html")
        .format_index(escape="html", axis=0)
        .format_index(escape="html", axis=1)
        .set_caption(html.escape(caption))
        .set_table_attributes('class="dataframe pc-table mathjax_ignore tex2jax_ignore"')
        .set_table_styles(
            [
                {"selector": "caption", "props": "caption-side: top; text-align: left"},
                {"selector": "th.row_heading", "props": "text-align: left; font-weight: normal"},
            ]
        )
    )
