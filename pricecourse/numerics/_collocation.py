"""The collocation solver: iterate the Bellman operator, then check the answer off the nodes."""

from dataclasses import replace

import numpy as np

from pricecourse._errors import ConvergenceError
from pricecourse.numerics._bases import (
    ChebyshevBasis,
    TensorBasis,
    along_axis,
    interpolation_weights,
)
from pricecourse.numerics._bellman import BellmanOperator, FixedCostProblem, Resolution
from pricecourse.numerics._peaks import peaks
from pricecourse.numerics._policy import DomainError, PartialReset, Policy
from pricecourse.numerics._threads import one_thread

# A solution whose largest residual passes this share of the fixed cost is refused.
WORST_RESIDUAL = 0.05
# With little noise the iterates go round in cycles, which averaging damps after this many steps.
DAMP_AFTER = 100


class AccuracyError(ConvergenceError):
    """The Bellman equation holds at the nodes but not between them."""


@one_thread()
def solve_fixed_cost(
    problem: FixedCostProblem, resolution: Resolution, tolerance: float, max_iterations: int
) -> Policy:
    """Iterate until U moves by less than `tolerance` times the cost, or raise."""
    operator = BellmanOperator(problem, resolution)
    expected = np.zeros(operator.basis.shape)
    iterations, change = 0, np.inf
    while not change <= tolerance * problem.cost:
        if iterations == max_iterations:
            raise ConvergenceError(
                f"the solver has not converged after {iterations} iterations: the last one moved "
                f"the value by {change:.1e}. Raise max_iterations"
            )
        option, best, resets = operator.decide(expected)
        previous, expected = expected, operator.expect(option)
        change = np.abs(expected - previous).max()
        iterations += 1
        if iterations > DAMP_AFTER:
            expected = (expected + previous) / 2

    ceiling = _check_domain(operator, option, resets)
    residuals = _residuals(operator, resolution, expected)
    if residuals.max() > WORST_RESIDUAL * problem.cost:
        raise AccuracyError(
            "the solution is inaccurate between the nodes: its largest Bellman residual is "
            f"{residuals.max() / problem.cost:.0%} of the fixed cost. Raise detail"
        )
    return Policy(
        problem=problem,
        max_gap=resolution.max_gap,
        ceiling=ceiling,
        basis=operator.basis,
        state_basis=operator.states,
        expected=operator.basis.fit(expected),
        best=operator.states.fit(best),
        resets=tuple(operator.states.fit(reset) for reset in resets),
        partial=tuple(
            _partial(operator, expected, n + 1) for n in range(len(problem.partial_costs))
        ),
        iterations=iterations,
        residuals=residuals,
    )


def _partial(operator: BellmanOperator, expected: np.ndarray, count: int) -> PartialReset:
    axes, bases = operator.gap_axes[:count], operator.basis.bases
    basis = TensorBasis(*(ChebyshevBasis(1, 0, 0) if i in axes else b for i, b in enumerate(bases)))
    best, *resets = map(basis.fit, peaks(operator.trading(expected, axes), axes, operator.grid))
    return PartialReset(basis, best, tuple(resets))


def _check_domain(operator: BellmanOperator, option: np.ndarray, resets: np.ndarray) -> float:
    """Raise if the band reaches an edge that a path could reach. Return the domain's ceiling.

    When the payoff is small next to the cost, waiting can be best at any high gap, and no
    domain holds the band. That is harmless above the ceiling: ``gap - own`` moves only with the
    drift, so under a positive mean drift it cannot climb far above its highest reset value.
    """
    low, high = operator.waits_at_edge(option, 0), operator.waits_at_edge(option, -1)
    drift, reach = operator.problem.drift, operator.grid[-1]
    ceiling = reach - high.max() if len(high) else np.inf
    # A random walk with drift rises this far against its drift about once in a million paths.
    climb = 7 * (drift.sd / (1 - drift.rho)) ** 2 / drift.mean if drift.mean > 0 else np.inf
    highest = (resets[-1] - operator.states.bases[-1].nodes).max() + climb
    if len(low) or ceiling < highest or np.abs(resets).max() >= reach:
        raise DomainError(
            f"the band of inaction reaches the edge of the domain, a gap of {reach:.3g}. "
            "Raise max_gap"
        )
    return float(ceiling)


def _residuals(
    operator: BellmanOperator, resolution: Resolution, expected: np.ndarray
) -> np.ndarray:
    """Absolute errors in the Bellman equation, at points and with integrals the solver never used.

    The nodes of a basis with one more polynomial fall between the nodes of the original.
    """
    finer = BellmanOperator(
        operator.problem,
        replace(
            resolution,
            grid=resolution.grid + 2 * max(1, min(5, resolution.grid // 40)),
            gap_nodes=resolution.gap_nodes + 1,
            own_nodes=resolution.own_nodes + 1,
            common_nodes=resolution.common_nodes + 1,
        ),
    )
    for axis, (old, new) in enumerate(zip(operator.basis.bases, finer.basis.bases, strict=True)):
        expected = along_axis(interpolation_weights(old, new.nodes), expected, axis)
    option, _, _ = finer.decide(expected)
    return np.abs(finer.expect(option) - expected).ravel()
