"""Gaussian quadrature for normal shocks."""

import math

import numpy as np
from scipy.special import roots_hermitenorm

from pricecourse._checks import check_count, check_number


def gauss_hermite(size: int, mean: float = 0.0, sd: float = 1.0) -> tuple[np.ndarray, np.ndarray]:
    r"""Nodes and weights for the expectation of a function of a normal variable.

    :math:`E f(X) \approx \sum_q w_q f(x_q)`, exactly so when :math:`f` is a polynomial of
    degree below ``2 * size``. A standard deviation of zero gives one node, at the mean.

    Examples
    --------
    >>> nodes, weights = gauss_hermite(3, sd=2.0)
    >>> round(float(weights @ nodes**4), 6)
    48.0
    """
    check_count("size", size)
    check_number("mean", mean)
    check_number("sd", sd, at_least=0)
    nodes, weights = roots_hermitenorm(size if sd > 0 else 1)
    return mean + sd * nodes, weights / weights.sum()


def common_shock(sd: float, blur: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights for a function with a kink that another shock, of size `blur`, smoothed.

    Gauss-Hermite serves while the blur is the larger. A sharper kink needs close, even nodes.
    """
    if sd <= 0.75 * blur or sd == 0:
        return gauss_hermite(5 + int(12 * (sd / (blur or 1)) ** 2), sd=sd)
    spacing = min(max(blur / sd, 0.1), 0.9)
    scores = np.linspace(-4.6, 4.6, 1 + 2 * math.ceil(4.5 / spacing))
    density = np.exp(-(scores**2) / 2)
    return sd * scores, density / density.sum()
