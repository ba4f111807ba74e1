"""Many firms that follow one rule: where they start, how they move, and their long run."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pricecourse.measures._panel import SAME_PRICE
from pricecourse.models._changes import Changes
from pricecourse.models._protocol import Experiment, Month
from pricecourse.models._simulation import Decision, Economy, follow_rule
from pricecourse.models.experiments._counterfactual import trace_shock
from pricecourse.models.menu_cost._response import follow_shock
from pricecourse.models.menu_cost._rules import PricingRule, TabulatedRule
from pricecourse.numerics._bands import held
from pricecourse.numerics._lattice import LatticeError
from pricecourse.numerics._policy import Policy
from pricecourse.numerics._problem import Arrays
from pricecourse.numerics._stationary import Stationary

# States that are looked up at once: few enough for the processor's cache.
BLOCK = 16_384


class Firms:
    """`states` are always the rule's ``[drift, *shifters, *owns]``, each as periods by firms, or by
    one if all firms share it. A log real price is its gap less its own state."""

    def __init__(self, rule: PricingRule) -> None:
        self.rule, self.problem = rule, rule.problem

    @cached_property
    def lattice(self) -> Stationary | None:
        """The stationary distribution, if the firm has one gap and a lattice can hold it."""
        try:
            return Stationary(self.problem, self.rule.band) if self.problem.gaps == 1 else None
        except LatticeError:
            return None

    @cached_property
    def _tabulated(self) -> TabulatedRule:
        return self.rule if isinstance(self.rule, TabulatedRule) else TabulatedRule(self.rule)

    @cached_property
    def changes(self) -> Changes:
        """Price changes in the long run."""
        if self.lattice:
            sizes, chances = self.lattice.resets()
            return Changes(sizes, chances * (np.abs(sizes) > SAME_PRICE))
        # Their own shocks soon make firms with several gaps forget their start.
        firms, periods, burn_in = (1_200, 72, 36) if self.problem.gaps > 1 else (300, 300, 120)
        log_prices = follow_rule(*self._alone(firms, burn_in + periods + 1, 0))
        return Changes.from_sample(np.diff(log_prices[burn_in:], axis=0))

    def distribution(self, names: list[str | None]) -> pd.DataFrame:
        """The lattice's points, with a column for each state that has one of `names`."""
        if not self.lattice:
            raise ValueError(
                "the stationary distribution is too large to compute, since goods are priced "
                "jointly, or the shocks are tiny or nearly permanent. Use simulate"
            )
        gaps, mass = self.lattice.steady.gaps, self.lattice.mass.clip(0)
        states = [x.reshape(-1, 1) for x in np.meshgrid(*self.lattice.points, indexing="ij")]
        columns = {name: x for name, x in zip(names, states, strict=True) if name}
        columns |= {"price": gaps - states[-1], "gap": gaps, "share": mass / mass.sum()}
        rows = pd.DataFrame({k: np.broadcast_to(x, gaps.shape).ravel() for k, x in columns.items()})
        return rows[rows["share"] > 0].sort_values([*columns][:-2], ignore_index=True)

    def log_prices(self, states: Arrays, rng: np.random.Generator) -> np.ndarray:
        """Log nominal prices, as periods by firms by gaps, with a price level of one at first."""
        return follow_rule(*self._economy(states, rng))

    def respond(self, experiment: Experiment) -> Iterator[Month]:
        """The months after a shock that leaves the rule alone."""
        if math.isinf(self.problem.cost):  # Calvo: a fixed share makes up the shock each month
            free, drift = self.problem.free, self.problem.drift.mean
            left = experiment.shock * (1 - free) ** np.arange(experiment.periods)
            return (Month(free, drift / free, 0.0, x, np.array([(1 - free) * x])) for x in left)
        if not self.lattice:
            return trace_shock(self._alone, experiment)
        return iter(follow_shock(self.lattice, experiment.shock, experiment.periods))

    def _economy(self, states: Arrays, rng: np.random.Generator) -> Economy:
        count = self.problem.gaps
        flexible = states[0].cumsum(axis=0)[..., None] - np.stack(states[-count:], axis=-1)
        decide = self._singly(states, rng) if count == 1 else self._jointly(states)
        first = np.broadcast_arrays(*(x[0] for x in states), flexible[0, :, 0])[:-1]
        return decide, flexible, self._first_gaps(first, rng.random(flexible.shape[1]))

    def _singly(self, states: Arrays, rng: np.random.Generator) -> Decision:
        def band(now: Arrays) -> Arrays:
            (reset,) = self.rule.reset(now)
            if math.isinf(self.problem.cost):
                return [reset - np.inf, reset + np.inf, reset]
            return [*self._tabulated.read(now, *self._tabulated.table[::2]), reset]

        lower, upper, reset = _in_every_period(band, held(self.rule.state_basis, states))
        if self.problem.free:  # the first gaps are those of firms that have decided
            lower[1:][rng.random(lower.shape)[1:] < self.problem.free] = np.inf

        def decide(period: Any, gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            adjusts = (gaps[:, 0] <= lower[period]) | (gaps[:, 0] >= upper[period])
            return adjusts[:, None], reset[period][:, None]

        return decide

    def _jointly(self, states: Arrays) -> Decision:
        policy, states = self.rule, held(self.rule.state_basis, states)
        assert isinstance(policy, Policy)
        peaks = _in_every_period(policy.peak, states)

        def decide(period: Any, gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            now, peak = [x[period] for x in states], [x[period] for x in peaks]
            pays, resets = policy.choose(list(gaps.T), now, strict=False, peak=peak)
            return pays.T, resets.T

        return decide

    def _first_gaps(self, states: Arrays, ranks: np.ndarray) -> np.ndarray:
        """A draw for each firm from the stationary distribution of gaps, given its states."""
        if self.lattice and self.lattice.arrival:
            points = self.lattice.points
            nearest = [
                np.abs(x[:, None] - p).argmin(1) for x, p in zip(states, points, strict=True)
            ]
            rows = np.ravel_multi_index(nearest, [len(p) for p in points])
            below = self.lattice.mass.clip(0).cumsum(axis=1)[rows]
            cells = (below[:, :-1] < ranks[:, None] * below[:, -1:]).sum(axis=1)
            return self.lattice.steady.gaps[rows, cells][:, None]
        # Otherwise take the distribution without shocks, in which only age sets firms apart.
        # Any shocks then have the burn-in to do their work.
        states, drift = held(self.rule.state_basis, states), self.problem.drift.mean
        resets = np.array(self.rule.reset(states))
        if not drift:
            return resets.T
        longest = np.ceil((resets[0] - self.rule.edge(-int(np.sign(drift)), states, False)) / drift)
        ranks = (ranks.argsort() + 0.5) / len(ranks)  # evenly, since no shock will mix them
        decay = math.log1p(-np.clip(self.problem.free, 1e-12, 1 - 1e-12))
        ages = np.floor(np.log1p(ranks * np.expm1(decay * longest)) / decay)
        return (resets - drift * ages).T

    def _alone(self, firms: int, periods: int, seed: int) -> Economy:
        """Firms that each have their own path of every state."""
        problem, streams = self.problem, np.random.default_rng(seed).spawn(4)
        drift = problem.drift.paths(streams[0], periods, firms)
        shifters = [state.paths(streams[0], periods, firms) for state in problem.shifters]
        owns = problem.own.paths(streams[1], periods, firms * problem.gaps, problem.arrival)
        owns = owns.reshape(periods, firms, -1)
        if problem.correlation:
            shared = problem.own.paths(streams[2], periods, firms)[..., None]
            owns = correlate(owns, shared, problem.correlation)
        return self._economy([drift, *shifters, *np.moveaxis(owns, -1, 0)], streams[3])


def _in_every_period(function: Callable[[Arrays], Arrays], states: Arrays) -> np.ndarray:
    """What depends on the states alone is far quicker to find for many periods at once."""
    periods, firms = np.broadcast(*states).shape
    step = 1 + BLOCK // firms
    return np.hstack([function([x[t : t + step] for x in states]) for t in range(0, periods, step)])


def correlate(separate: np.ndarray, shared: np.ndarray, correlation: float) -> np.ndarray:
    """Mix independent paths of mean zero and one variance, so that they have this correlation."""
    return math.sqrt(1 - correlation) * separate + math.sqrt(correlation) * shared
