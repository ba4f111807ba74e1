"""Figures that say where their numbers come from."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

WIDTH = 7.2  # inches: the width of the book's text column


def use_style() -> None:
    """Give every later Matplotlib figure the course's style and colour-blind-safe palette.

    Examples
    --------
    >>> with plt.rc_context():
    ...     use_style()
    ...     plt.rcParams["axes.spines.top"]
    False
    """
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

    Examples
    --------
    >>> fig, (left, right) = figure("Simulated", ncols=2)
    >>> fig.get_supxlabel()
    'Simulated'
    >>> plt.close(fig)
    """
    fig, axes = plt.subplots(
        nrows, ncols, figsize=(WIDTH, height * nrows), layout="constrained", **options
    )
    fig.supxlabel(source, x=0.995, ha="right", fontsize=8, color="#555555", parse_math=False)
    return fig, axes
