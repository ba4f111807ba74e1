"""The level of a one-good CES firm's value, and Calvo's rule, which follows from it."""

from functools import cached_property, partial

import numpy as np

from pricecourse._errors import ConvergenceError
from pricecourse.models.menu_cost._ces import flexible_profit
from pricecourse.numerics._bands import Band, held
from pricecourse.numerics._bases import TensorBasis
from pricecourse.numerics._policy import Policy
from pricecourse.numerics._problem import Arrays, FixedCostProblem
from pricecourse.numerics._processes import present_value


def value_of_paying(policy: Policy, theta: float) -> np.ndarray:
    """Coefficients of the value of adjusting, which is max h - K each month for ever."""
    problem, basis = policy.problem, policy.state_basis
    inflation, technology = basis.nodes
    best = basis.evaluate(policy.best, inflation, technology)
    flow = flexible_profit(technology, theta) + best - problem.cost
    return basis.fit(present_value(flow, problem.discount, _transitions(problem, basis)))


class CalvoRule:
    r"""Adjust with a fixed probability, whatever the gap.

    A real price :math:`z` earns :math:`A z^{1-\theta} - B z^{-\theta}` for as long as it lasts.
    The discounted sums :math:`A` (revenue) and :math:`B` (cost) obey linear equations in
    inflation and technology alone, so collocation is one linear solve for each, and the best
    price is :math:`\theta B / ((\theta - 1) A)`.
    """

    def __init__(self, problem: FixedCostProblem, theta: float, nodes: int) -> None:
        self.problem, self.theta, self.survival = problem, theta, problem.patience
        calvo, drift, own = problem.free, problem.drift, problem.own
        for power in (theta - 1, theta):
            growth = power * drift.mean + (power * drift.sd / (1 - drift.rho)) ** 2 / 2
            if self.survival > 0 and np.log(self.survival) + growth >= 0:
                raise ValueError(
                    f"calvo={calvo:g} is too small for this inflation and theta: a stuck price "
                    "drifts so far that the firm's expected profit is not finite"
                )
        self.state_basis = TensorBasis(drift.basis(nodes), own.basis(nodes))
        self._revenue, self._cost = (
            self.state_basis.fit(present_value(flow, self.survival, transitions))
            for flow, transitions in self._equations(self.state_basis)
        )
        self.iterations, self.residuals = 1, self._residuals(nodes + 1)
        revenue, cost = self._sums(*self.state_basis.nodes)
        best_price = np.log(theta / (theta - 1) * cost / revenue)
        reset = self.state_basis.fit(best_price + self.state_basis.nodes[1])
        # It is nearly linear, so a simulation is spared the terms that are only rounding.
        drifts, owns = 1 + np.argwhere(np.abs(reset) > 1e-10).max(axis=0, initial=1)
        self._reset = partial(
            TensorBasis(drift.basis(drifts), own.basis(owns)).evaluate, reset[:drifts, :owns]
        )

    def reset(self, states: Arrays) -> list[np.ndarray]:
        return [self._reset(*states)]

    def edge(self, side: int, states: Arrays, strict: bool = True) -> np.ndarray:
        return self.reset(states)[0] + side * np.inf

    def band(self, points: Arrays) -> Band:
        reset = self.reset(np.ix_(*held(self.state_basis, points)))[0]
        return Band(reset - np.inf, reset, reset + np.inf)

    def surplus(self, gaps: Arrays, states: Arrays) -> np.ndarray:
        """The value of waiting less the value of adjusting."""
        return self._spell(gaps[0], *states) - self._best(*states)

    @cached_property
    def adjusting(self) -> np.ndarray:
        """Coefficients of the value of adjusting: this spell's profit, plus a new spell with the
        probability `free` in each later month."""
        problem, best = self.problem, self._best(*self.state_basis.nodes)
        spells = present_value(best, problem.discount, _transitions(problem, self.state_basis))
        return self.state_basis.fit(best + problem.free * (spells - best))

    def _equations(self, basis: TensorBasis) -> list[tuple[np.ndarray, list[np.ndarray]]]:
        """The flow and the transitions of A, then of B. Inflation erodes z, hence the tilts."""
        _, technology = basis.nodes
        marginal_cost = (self.theta - 1) / self.theta * np.exp(-technology)
        return [
            (np.ones(basis.shape), _transitions(self.problem, basis, self.theta - 1)),
            (marginal_cost, _transitions(self.problem, basis, self.theta)),
        ]

    def _residuals(self, nodes: int) -> np.ndarray:
        """Errors in the equations for A and B, on a basis whose nodes fall between ours."""
        finer = TensorBasis(self.problem.drift.basis(nodes), self.problem.own.basis(nodes))
        sums = self._sums(*finer.nodes)
        errors = np.abs(
            [
                flow + self.survival * over_drift @ value @ over_own.T - value
                for value, (flow, (over_drift, over_own)) in zip(
                    sums, self._equations(finer), strict=True
                )
            ]
        )
        if not np.all(errors <= 1e-4 * np.array(sums)):
            raise ConvergenceError(
                "the Calvo solution is inaccurate between the nodes. Raise detail"
            )
        return errors.ravel()

    def _sums(self, inflation: np.ndarray, technology: np.ndarray) -> list[np.ndarray]:
        return [
            self.state_basis.evaluate(c, inflation, technology) for c in (self._revenue, self._cost)
        ]

    def _spell(self, gap: np.ndarray, inflation: np.ndarray, technology: np.ndarray) -> np.ndarray:
        """Expected discounted profit until the next adjustment."""
        revenue, cost = self._sums(inflation, technology)
        price = np.exp(gap - technology)
        return price**-self.theta * (revenue * price - cost)

    def _best(self, inflation: np.ndarray, technology: np.ndarray) -> np.ndarray:
        return self._spell(self.reset([inflation, technology])[0], inflation, technology)


def _transitions(
    problem: FixedCostProblem, basis: TensorBasis, tilt: float = 0.0
) -> list[np.ndarray]:
    return [problem.drift.transition(basis.bases[0], tilt), problem.own.transition(basis.bases[1])]
