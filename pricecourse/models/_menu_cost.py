r"""What the menu-cost models share: profit, and the choice of domain and nodes.

The steady-state price and revenue of a good are one, so marginal cost is
:math:`(\theta - 1) / \theta` divided by technology :math:`e^a`. The flexible real price is then
:math:`e^{-a}`, and the *gap* is the log real price plus :math:`a`.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from pricecourse._checks import check_count, check_number
from pricecourse._errors import ConvergenceError
from pricecourse.numerics._bases import ChebyshevBasis
from pricecourse.numerics._bellman import FixedCostProblem, Resolution
from pricecourse.numerics._collocation import AccuracyError, solve_fixed_cost
from pricecourse.numerics._policy import DomainError, Policy

# The solver's largest matrix may have this many entries: about 0.5 GB while it is built.
LARGEST_MATRIX = 2e7
# A price this many log points from its optimum is no longer a sticky price.
WIDEST_GAP = 3.0


def flexible_profit(technology: np.ndarray, theta: float) -> np.ndarray:
    """Profit at a gap of zero."""
    return np.exp((theta - 1) * technology) / theta


def profit_shortfall(gap: np.ndarray, technology: np.ndarray, theta: float) -> np.ndarray:
    """Profit at `gap` less flexible profit: zero at a gap of zero, and negative elsewhere."""
    revenue = np.expm1((1 - theta) * gap)
    cost = (theta - 1) / theta * np.expm1(-theta * gap)
    return np.exp((theta - 1) * technology) * (revenue - cost)


def check_options(max_gap: float | None, detail: float, tolerance: float, iterations: int) -> None:
    """Check the arguments that every model's `solve` takes."""
    if max_gap is not None:
        check_number("max_gap", max_gap, above=0)
    check_number("detail", detail, at_least=0.5, at_most=5)
    check_number("tolerance", tolerance, above=0, below=1)
    check_count("max_iterations", iterations)


def finite(name: str, values: ArrayLike) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def covered(name: str, values: ArrayLike, basis: ChebyshevBasis) -> np.ndarray:
    """A state that a user asks about, if the solution covers it."""
    array = finite(name, values)
    if np.any((array < basis.low - 1e-12) | (array > basis.high + 1e-12)):
        raise ValueError(
            f"{name} must lie between {basis.low:.4g} and {basis.high:.4g}, the range that the "
            "solution covers"
        )
    return array


def solve_menu_cost(
    problem: FixedCostProblem,
    theta: float,
    max_gap: float | None,
    detail: float,
    tolerance: float,
    max_iterations: int,
) -> Policy:
    """Solve, widening the domain (unless the caller fixed it) and adding nodes as needed."""
    reach = max_gap or _guess_max_gap(problem, theta)
    trouble = "these parameters need a very fine approximation"
    while reach <= WIDEST_GAP:
        resolution = _choose_resolution(problem, theta, reach, detail)
        if resolution.own_nodes**2 * resolution.gap_nodes * resolution.grid > LARGEST_MATRIX:
            break
        if (resolution.own_nodes * resolution.grid) ** problem.gaps > LARGEST_MATRIX:
            break
        drift_nodes = resolution.common_nodes if problem.drift.rho else 1
        if drift_nodes * resolution.gap_nodes**2 * 100 > LARGEST_MATRIX:
            break
        try:
            return solve_fixed_cost(problem, resolution, tolerance, max_iterations)
        except DomainError:
            if max_gap is not None:
                raise
            trouble = f"the band of inaction reaches the edge of the domain at a gap of {reach:.2f}"
            reach *= 1.5
        except AccuracyError:
            trouble = "the solution stays inaccurate between the nodes"
            detail *= 1.4
    raise ConvergenceError(
        f"{trouble}, and the solver can hold no larger problem. A smaller menu_cost, theta, "
        "detail or max_gap, or a rho further from -1 and 1, makes it smaller"
    )


def _guess_max_gap(problem: FixedCostProblem, theta: float) -> float:
    """A little more than the widest band, from closed forms for a quadratic loss."""
    if problem.cost == 0:
        return 0.01
    own, drift = problem.own, problem.drift
    # The least productive firm sells least, so it has the flattest loss and the widest band.
    curvature = (theta - 1) / 2 * math.exp(-min((theta - 1) * own.reach, 50))
    if problem.shifters:
        # Shifters scale the loss too, so take the corner of their range at which it is least.
        corners = np.ix_(*([s.mean - s.reach, s.mean, s.mean + s.reach] for s in problem.shifters))
        losses = -problem.payoff([np.array(0.01)], [np.zeros(())], corners)
        curvature *= losses.min() / np.median(losses)
    ratio = problem.cost / curvature
    myopic = math.sqrt(ratio)
    patient = (
        (6 * ratio * (own.sd**2 + (drift.sd / (1 - drift.rho)) ** 2)) ** (1 / 4)
        + (6 * ratio * abs(drift.mean)) ** (1 / 3)
        + math.sqrt(ratio * (1 - problem.discount))
    )
    return min((1.4 if problem.gaps == 1 else 1.15) * min(myopic, patient), WIDEST_GAP / 3)


def _choose_resolution(
    problem: FixedCostProblem, theta: float, reach: float, detail: float
) -> Resolution:
    """Nodes in proportion to how far each state can move the gap, in shock deviations.

    U is a tent blurred by one period's shocks, so that is the scale of its features.
    """
    own, drift = problem.own, problem.drift
    # Below this floor the blur is too fine to resolve, and the kink itself is mild.
    blur = max(math.sqrt(own.sd * problem.blur), reach / 25)
    own_pull = own.reach * (1 - own.rho) / math.hypot(blur, drift.sd)
    own_scale = own.reach * (theta - 1)
    drift_pull = drift.reach * abs(drift.rho) / math.hypot(blur, drift.sd)
    if problem.gaps > 1:
        # Sizes multiply across gaps, and a round edge of inaction forgives a coarse grid.
        return Resolution(
            max_gap=reach,
            grid=2 * round(detail * max(12, (9 - 2.3 * problem.gaps) * reach / blur)) + 1,
            gap_nodes=round(detail * (6 + 2.2 * reach / blur)),
            own_nodes=round(detail * (2.5 + 2 * own_pull + min(own_scale, 8))),
            common_nodes=1,
        )
    gap_nodes = 7 + 4 * reach / blur
    return Resolution(
        max_gap=reach,
        grid=2 * round(detail * max(100, 2 * gap_nodes)) + 1,
        gap_nodes=round(detail * gap_nodes),
        own_nodes=round(detail * (3.5 + 3.5 * own_pull + min(own_scale, 8))),
        common_nodes=round(detail * min(3.5 + 3 * drift_pull + 1.5 * bool(problem.shifters), 25)),
    )
