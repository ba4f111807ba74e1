"""The distribution of one gap after a monetary shock, with the rule fixed or in equilibrium.

Gaps are measured from the new long-run price level, so the shock lowers every gap at once. Output
is the part of it that the mean gap has not yet made up.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from pricecourse._errors import ConvergenceError
from pricecourse.models._protocol import Month
from pricecourse.numerics._bands import Band, Foresight
from pricecourse.numerics._bellman import BellmanOperator
from pricecourse.numerics._fixed_point import fixed_point
from pricecourse.numerics._lattice import Cells
from pricecourse.numerics._policy import Policy
from pricecourse.numerics._stationary import Stationary
from pricecourse.numerics._threads import one_thread

# Firms foresee output until it has fallen to this share of the shock, or for the longest horizon.
FADED, LONGEST = 1e-3, 240
# In equilibrium, foreseen and actual output differ by no more than the first share of the shock.
# Where a best price jumps between two peaks no path may be that good, and the second will do.
TOLERANCE, ACCEPTABLE = 1e-4, 5e-3

# Takes this month's output, a gap and the own state.
Payoff = Callable[[float, np.ndarray, np.ndarray], np.ndarray]


@one_thread()
def follow_shock(lattice: Stationary, shock: float, periods: int) -> list[Month]:
    """The months after the shock, if the band stays where it is."""
    lattice = lattice.widened(abs(shock))
    return _months(lattice, _path(lattice, shock, periods))


@one_thread()
def equilibrium(
    policy: Policy, lattice: Stationary, payoff: Payoff, shock: float, periods: int
) -> list[Month]:
    """The months after the shock, when firms foresee the output that their bands bring about."""
    operator = BellmanOperator(policy.problem, policy.resolution)
    expected = policy.basis.evaluate(policy.expected, *policy.basis.nodes)
    firms = Foresight(operator, expected)
    usual = (lattice.mass * lattice.steady.gaps).sum()

    def outcome(foreseen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Output as a share of the shock, and the whole path, if firms foresee that share."""
        shifts = firms.shifts([partial(payoff, shock * y) for y in foreseen], lattice.owns)
        path = _path(lattice, shock, max(periods, len(foreseen)), shifts)
        return (usual - path[0, : len(foreseen)]) / shock, path

    output = (usual - _path(lattice, shock, 36)[0]) / shock
    horizon = 12 + int(1.25 * np.flatnonzero(np.abs(output) > FADED).max(initial=3))
    while True:
        guess = np.pad(output, (0, horizon))[:horizon]
        output, error, path = fixed_point(outcome, guess, TOLERANCE)
        if not error <= ACCEPTABLE:
            raise ConvergenceError(
                f"no equilibrium path was found for a shock of {shock:g}: foreseen and actual "
                f"output still differ by {error:.1%} of it. Try another shock, or fixed_rules=True"
            )
        if np.abs(output[-6:]).max() <= max(FADED, error) or horizon == LONGEST:
            return _months(lattice, path[:, :periods])
        horizon = min(2 * horizon, LONGEST)


def _months(lattice: Stationary, shocked: np.ndarray) -> list[Month]:
    """Against the path with no shock, which shares its numerical errors."""
    calm = _path(lattice, 0.0, shocked.shape[1])
    return [
        Month(calm[1, 0], calm[2, 0], more_frequency, more_desired, np.array([-gap]))
        for gap, more_frequency, more_desired in (shocked - calm).T
    ]


def _path(
    lattice: Stationary, shock: float, periods: int, shifts: np.ndarray | None = None
) -> np.ndarray:
    """Rows of the mean gap once firms have decided, the frequency, and the mean desired change."""
    mass, old, rows = lattice.mass, lattice.steady, []
    gap, drift = (mass * old.gaps).sum() - shock, lattice.problem.drift.mean
    for t in range(periods):
        new = lattice.steady
        if shifts is not None and t < len(shifts):
            new = Cells(lattice, Band(*(lattice.band + shifts[t])))
        mass, frequency = lattice.step(mass, old, new, shock * (t == 0))
        desired = lattice.shares @ new.reset - (gap - drift)
        gap, old = (mass * new.gaps).sum(), new
        rows.append((gap, frequency, desired))
    return np.transpose(rows)
