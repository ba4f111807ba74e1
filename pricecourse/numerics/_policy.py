"""A solved fixed-cost problem, which can be asked about any state."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from pricecourse._errors import ConvergenceError
from pricecourse.numerics._bands import Band, held, on_mesh, read_band, settle, surplus_of
from pricecourse.numerics._bases import TensorBasis
from pricecourse.numerics._bellman import Resolution
from pricecourse.numerics._problem import Arrays, FixedCostProblem
from pricecourse.numerics._symmetric import SymmetricPolynomial

# With several gaps, U is evaluated to this share of the fixed cost: well below its own error.
COMPRESSION = 2e-4
# The share of a simulation's decisions that may fall where the rule is not known.
STRAYS = 0.01


class DomainError(ConvergenceError):
    """The band of inaction reached the edge of the domain, which must be widened."""


@dataclass(frozen=True, eq=False)
class PartialReset:
    """Coefficients of the best h when only the first few gaps are reset, and of those gaps."""

    basis: TensorBasis
    best: np.ndarray
    resets: tuple[np.ndarray, ...]


@dataclass(frozen=True, eq=False)
class Policy:
    """A solved fixed-cost problem.

    Its methods take `states` as ``[drift, *shifters, *owns]`` and `gaps` as a list of arrays,
    all of which broadcast together. `expected`, `best` and `resets` are coefficients: of U on
    `basis`, and of the maximum and maximisers of h on `state_basis`. The domain holds the gaps
    within `max_gap` of zero for which ``gap - own`` is at most `ceiling`.

    If shocks do not always arrive, h is no polynomial, and only `band` gives the rule.
    """

    problem: FixedCostProblem
    resolution: Resolution
    ceiling: float
    basis: TensorBasis
    state_basis: TensorBasis
    expected: np.ndarray
    best: np.ndarray
    resets: tuple[np.ndarray, ...]
    partial: tuple[PartialReset, ...]
    iterations: int
    residuals: np.ndarray

    @property
    def max_gap(self) -> float:
        return self.resolution.max_gap

    def band(self, points: Arrays) -> Band:
        """For one gap: its rule on every combination of `points`, one array for each state."""
        problem, points = self.problem, held(self.state_basis, points)
        grid = np.linspace(-self.max_gap, self.max_gap, self.resolution.grid)
        _, *shifters, own, gap = np.ix_(*points, grid)
        h = on_mesh(self.basis, problem.patience * problem.arrival * self.expected, [*points, grid])
        h += problem.payoff([gap], [own], shifters)
        surplus, reset = surplus_of(problem, settle(problem, h, grid), grid)
        return read_band(surplus, reset, grid) if problem.cost else Band(reset, reset, reset)

    def reset(self, states: Arrays) -> list[np.ndarray]:
        """The gaps chosen on paying the cost."""
        return [self.state_basis.evaluate(reset, *states) for reset in self.resets]

    def peak(self, states: Arrays) -> list[np.ndarray]:
        """The maximum of h, and then the gaps that reach it."""
        return [self.state_basis.evaluate(self.best, *states), *self.reset(states)]

    def surplus(self, gaps: Arrays, states: Arrays, best: np.ndarray | None = None) -> np.ndarray:
        """The value of waiting less the value of resetting, for gaps inside the domain."""
        best = self.state_basis.evaluate(self.best, *states) if best is None else best
        common, owns = states[: -len(gaps)], states[-len(gaps) :]
        if self._compressed:
            expected = self._compressed.evaluate(owns, gaps)
        else:
            pairs = [x for pair in zip(owns, gaps, strict=True) for x in pair]
            expected = self.basis.evaluate(self.expected, *common, *pairs)
        h = self.problem.payoff(gaps, owns, common[1:]) + self.problem.patience * expected
        return h - best + self.problem.cost

    def clip(self, gap: np.ndarray, own: np.ndarray) -> np.ndarray:
        """The nearest gap inside the domain."""
        return np.clip(gap, -self.max_gap, np.minimum(self.max_gap, self.ceiling + own))

    def edge(self, side: int, states: Arrays, strict: bool = True) -> np.ndarray:
        """How far down (-1) or up (1) the first gap goes before a reset, if all move together.

        Unless `strict`, it is rougher, and the end of the domain stands in for an edge beyond it.
        """
        peak = self.peak(states)
        resets = np.array(peak[1:])
        inside, step = np.zeros_like(resets[0]), side * self.max_gap
        for _ in range(45 if strict else 20):
            gaps = list(resets + inside + step)
            if not strict:
                gaps = [*map(self.clip, gaps, states[-len(gaps) :])]
            waits = ~self.choose(gaps, states, peak=peak)[0].any(axis=0)
            inside, step = inside + step * waits, step / 2
        return self.clip(resets[0] + inside, states[-len(resets)])

    def choose(
        self, gaps: Arrays, states: Arrays, strict: bool = True, peak: Arrays | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Whether each gap is reset, and to what, along a first axis. Arguments share a shape.

        Past an edge of the domain at which waiting is no better, it never is. A caller that has
        the `peak` may pass it.
        """
        count, (best, *resets) = len(gaps), peak or self.peak(states)
        common, owns, targets = states[:-count], states[-count:], np.array(resets)
        clipped = [self.clip(*pair) for pair in zip(gaps, owns, strict=True)]
        resetting = best - self.problem.cost
        highest = np.maximum(self.surplus(clipped, states, best), 0)
        moves = np.repeat([highest == 0], count, axis=0)
        for part, cost in zip(self.partial, self.problem.partial_costs, strict=True):
            for chosen in combinations(range(count), len(part.resets)):
                order = [*chosen, *(i for i in range(count) if i not in chosen)]
                point = [*common, *(x for i in order for x in (owns[i], clipped[i]))]
                surplus = part.basis.evaluate(part.best, *point) - cost - resetting
                better, highest = surplus > highest, np.maximum(surplus, highest)
                moves[:, better] = np.isin(range(count), chosen)[:, None]
                there = [np.broadcast_to(x, better.shape)[better] for x in point]
                for i, reset in zip(chosen, part.resets, strict=True):
                    targets[i, better] = part.basis.evaluate(reset, *there)
        _refuse(~moves & np.not_equal(gaps, clipped), strict)
        return moves, targets

    @cached_property
    def _compressed(self) -> SymmetricPolynomial | None:
        """A fast form of U, if there are several gaps and no common state."""
        paired = self.basis.shape[-2 * self.problem.gaps :]
        if self.problem.gaps == 1 or np.prod(paired) != self.expected.size:
            return None
        own, gap = self.basis.bases[-2:]
        tolerance = COMPRESSION * self.problem.cost
        return SymmetricPolynomial(own, gap, self.expected.reshape(paired), tolerance)


def _refuse(unknown: np.ndarray, strict: bool) -> None:
    """Raise if a gap is past an edge of the domain at which it would wait.

    The solver shows that no ordinary path goes there, but a long simulation meets a few that are
    not ordinary. Unless `strict`, those few wait, as they would at the edge.
    """
    if np.count_nonzero(unknown) > (0 if strict else 3 + STRAYS * np.size(unknown)):
        raise DomainError(
            "in this state the band of inaction reaches the edge of the domain. If a larger "
            "max_gap does not help, the band has no upper edge there"
        )
