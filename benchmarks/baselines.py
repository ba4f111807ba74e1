"""Midrigan's model by collocation, by NumPy value iteration, and by quantecon's DiscreteDP.

Both grid methods have three states: inflation, technology, and the log real price after this
month's inflation. Each method must put the frequency within 0.003 of 0.254.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
import quantecon as qe
from scipy import sparse
from solver import seconds

import pricecourse as pc

MODEL, FREQUENCY, ALLOWED = pc.SingleProductModel(), 0.254, 0.003
Policy = np.ndarray  # in each state, the position of the price that is charged


class Grid:
    def __init__(self, prices: int, technologies: int) -> None:
        m = MODEL
        own = qe.tauchen(technologies, m.rho, np.hypot(m.sigma_sector, m.sigma_firm), n_std=4)
        drift = qe.tauchen(5, m.inflation_rho, m.inflation_sd, n_std=2)
        self.own, self.drift = own.P, drift.P
        z, a = np.linspace(-0.42, 0.42, prices), own.state_values[:, None]
        self.profit = np.exp(-m.theta * z) * (np.exp(z) - (m.theta - 1) / m.theta * np.exp(-a))
        self.shape = (5, technologies, prices)
        self.flexible = np.abs(z + a).argmin(axis=1)
        # Inflation moves the price by a whole number of points.
        steps = np.rint((drift.state_values + m.inflation) / (z[1] - z[0])).astype(int)
        self.eroded = (np.arange(prices) - steps[:, None]).clip(0, prices - 1)

    def frequency(self, policy: Policy) -> float:
        mass, (g, a, z) = np.ones(self.shape) / policy.size, np.indices(self.shape)

        def move(mass: np.ndarray, to: np.ndarray) -> np.ndarray:
            where = np.ravel_multi_index((g, a, to), self.shape).ravel()
            return np.bincount(where, mass.ravel(), mass.size).reshape(self.shape)

        for _ in range(100):
            mass = np.tensordot(self.drift, self.own.T @ move(mass, policy), (0, 0))
            mass = move(mass, self.eroded[g, z])
        return float(mass[policy != z].sum())


def value_iteration(grid: Grid) -> Policy:
    """Careful: expectations are taken a state at a time, and it stops when the span settles."""
    value, change = np.zeros(grid.shape), np.inf
    while change > 1e-6 * MODEL.menu_cost:
        ahead = np.array([v[:, to] for v, to in zip(value, grid.eroded, strict=True)])
        waiting = grid.profit + MODEL.beta * grid.own @ np.tensordot(grid.drift, ahead, 1)
        adjusting = waiting.max(axis=2, keepdims=True) - MODEL.menu_cost
        updated = np.maximum(waiting, adjusting)
        value, change = updated, np.ptp(updated - value)
    return np.where(
        waiting >= adjusting, np.arange(grid.shape[2]), waiting.argmax(axis=2)[..., None]
    )


def discrete_dp(grid: Grid) -> Policy:
    """A firm keeps its price, or picks one of the 21 nearest to the flexible price."""
    g, a, z = np.indices(grid.shape).reshape(3, -1, 1)
    options = np.hstack([z, grid.flexible[a] + np.arange(-10, 11)])
    rewards = grid.profit[a, options] - MODEL.menu_cost * (np.arange(22) > 0)
    g2, a2 = np.indices(grid.shape[:2]).reshape(2, 1, -1)
    chances = grid.drift[g, g2] * grid.own[a, a2]
    chances[chances < 1e-12] = 0
    targets = np.ravel_multi_index((g2, a2, grid.eroded[g2, z]), grid.shape)
    rows = np.broadcast_to(np.arange(len(z))[:, None], targets.shape)
    onward = sparse.csr_matrix((chances.ravel(), (rows.ravel(), targets.ravel())))
    onward.resize(len(z), len(z))
    onward.eliminate_zeros()
    chosen = np.ravel_multi_index((g, a, options), grid.shape).ravel()
    state, action = np.indices(options.shape).reshape(2, -1)
    problem = qe.markov.DiscreteDP(rewards.ravel(), onward[chosen], MODEL.beta, state, action)
    best = problem.solve("modified_policy_iteration", epsilon=1e-4).sigma
    return options[np.arange(len(z)), best].reshape(grid.shape)


def timed(method: Callable[[Grid], Policy], grid: Grid) -> tuple[float, float]:
    method(Grid(301, 5))  # compiles quantecon's kernels
    start = time.perf_counter()
    policy = method(grid)
    return time.perf_counter() - start, grid.frequency(policy)


def main() -> int:
    ours = seconds(MODEL.solve)
    panel = MODEL.solve().simulate(firms=2000, periods=2000)
    results = {
        "Collocation": (ours, pc.price_moments(panel)["frequency"], 1),
        "Baseline: NumPy, 601 x 61 x 5": (*timed(value_iteration, Grid(601, 61)), 5),
        "Baseline: DiscreteDP, 401 x 31 x 5": (*timed(discrete_dp, Grid(401, 31)), 100),
    }
    missed = False
    for name, (taken, frequency, target) in results.items():
        met = abs(frequency - FREQUENCY) <= ALLOWED and taken / ours >= target
        missed |= not met
        verdict = f"{taken / ours:.1f} times ours, target {target}: {'met' if met else 'missed'}"
        print(f"{name:42}{taken:8.3f} s   frequency {frequency:.4f}   {verdict}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
