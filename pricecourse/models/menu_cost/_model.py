"""A menu-cost model with any profit function."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pricecourse._checks import check_count, check_fields, check_flag
from pricecourse.models._protocol import Experiment, Month
from pricecourse.models._simulation import to_panel
from pricecourse.models.menu_cost._profit import Profit
from pricecourse.models.menu_cost._resolution import Options, solve_menu_cost
from pricecourse.models.menu_cost._response import equilibrium, follow_shock
from pricecourse.models.menu_cost._rules import TabulatedRule
from pricecourse.models.menu_cost._solution import RuleSolution, covered, finite
from pricecourse.numerics._problem import FixedCostProblem
from pricecourse.numerics._processes import AR1
from pricecourse.numerics._stationary import Stationary

_BOUNDS: dict[str, dict[str, float]] = {
    "menu_cost": {"at_least": 0},
    "free": {"at_least": 0, "at_most": 1},
    "rho": {"above": -1, "below": 1},
    "sigma": {"at_least": 0, "below": 1},
    "arrival": {"at_least": 0.001, "at_most": 1},
    "inflation": {"above": -1, "below": 1},
    "beta": {"at_least": 0, "below": 1},
    "theta": {"above": 1},
}


@dataclass(frozen=True, kw_only=True)
class MenuCostModel:
    r"""A firm with one price and any profit function: subclass it, and override `profit`.

    Each month, inflation lowers the real price, and then technology may move. The firm learns
    whether a change is free, decides, and earns its profit at the new price. A subclass is a frozen
    dataclass too, and its own fields work wherever these do.

    Parameters
    ----------
    menu_cost
        Cost of a price change, in the units of `profit`. With the default profit, that is a share
        of steady-state revenue.
    free
        Probability that this month's change costs nothing. With a `menu_cost` too large ever to
        pay, this is Calvo's model.
    rho, sigma
        When log technology moves, it goes to `rho` times itself plus a normal shock with the
        standard deviation `sigma`.
    arrival
        Probability that technology moves in a month. Rare arrivals give fat tails.
    inflation, beta
        The monthly rate of inflation, and the monthly discount factor.
    theta
        Elasticity of demand, which only `profit` uses.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> import numpy as np
    >>> @dataclass(frozen=True, kw_only=True)
    ... class Kimball(MenuCostModel):
    ...     superelasticity: float = 4.0
    ...
    ...     def profit(self, price, technology):
    ...         e, theta = self.superelasticity, self.theta
    ...         demand = np.maximum(1 - e * price, 0) ** (theta / e)
    ...         return demand * (np.exp(price) - (1 - 1 / theta) * np.exp(-technology))
    >>> round(float(Kimball().solve().price_moments()["frequency"]), 2)
    0.11
    """

    menu_cost: float = 0.02
    free: float = 0.0
    rho: float = 0.8
    sigma: float = 0.05
    arrival: float = 1.0
    inflation: float = 0.002
    beta: float = 0.997
    theta: float = 5.0

    def __post_init__(self) -> None:
        check_fields(self, _BOUNDS)

    def profit(self, price: np.ndarray, technology: np.ndarray) -> np.ndarray:
        r"""One month's profit, at a log real `price` and a log `technology`.

        This one has CES demand, as in `SingleProductModel`. Yours must work on arrays, element by
        element, be finite, and have one peak in the price, between -6 and 6. It may be flat where
        nothing is sold. A monetary shock raises real marginal cost, which `impulse_response` passes
        to the firm as a fall in `technology`.
        """
        marginal_cost = (1 - 1 / self.theta) * np.exp(-technology)
        return np.exp(-self.theta * price) * (np.exp(price) - marginal_cost)

    def solve(
        self,
        *,
        max_gap: float | None = None,
        detail: float = 1.0,
        tolerance: float = 1e-6,
        max_iterations: int = 10_000,
    ) -> "MenuCostSolution":
        """Solve by collocation. The arguments are those of `SingleProductModel.solve`.

        Raises
        ------
        ValueError
            If `profit` is not vectorised, is not finite, or has no maximum or two.
        ConvergenceError
            If no accurate solution is found.
        """
        check_fields(self, _BOUNDS)  # in case a subclass has a __post_init__ of its own
        if type(self).profit is MenuCostModel.profit:
            methods = [k for k, x in vars(type(self)).items() if callable(x) and k[0] != "_"]
            if near := get_close_matches("profit", set(methods) - {"profit"}, cutoff=0.55):
                raise ValueError(f"the solver calls profit, and would ignore {near[0]}: rename it")
        return MenuCostSolution(self, Options(max_gap, detail, tolerance, max_iterations))


class MenuCostSolution(RuleSolution):
    """The firm's decisions, as returned by `MenuCostModel.solve`.

    Prices are log real prices, and `technology` is in logs. One that is more than four stationary
    standard deviations from zero is refused.

    Attributes
    ----------
    model, iterations, residuals
        As in `SingleProductSolution`. The residuals are in the units of `profit`.

    Examples
    --------
    >>> np.round(MenuCostModel().solve().inaction_band(technology=0), 2).tolist()
    [-0.07, 0.09]
    """

    _rule: TabulatedRule
    _smooth_moments = True

    def __init__(self, model: MenuCostModel, options: Options) -> None:
        self._technology, self._options = AR1(model.rho, model.sigma), options
        self._profit = profit = Profit(model.profit, self._technology.reach)
        self._problem = FixedCostProblem(
            payoff=profit.payoff,
            cost=model.menu_cost if model.free < 1 else 0.0,
            discount=model.beta,
            own=AR1(model.rho, abs(profit.slope) * model.sigma),
            drift=AR1(0, 0, model.inflation),
            free=model.free,
            arrival=model.arrival if model.sigma else 1.0,
        )
        self._policy = solve_menu_cost(self._problem, profit.loss(), options, margin=0.0)
        super().__init__(model, TabulatedRule(self._policy))

    def flexible_price(self, technology: ArrayLike = 0.0) -> np.ndarray:
        """The price that maximises this month's profit."""
        levels, where = np.unique(finite("technology", technology), return_inverse=True)
        return self._profit.flexible_price(levels)[where.reshape(np.shape(technology))]

    def reset_price(self, technology: ArrayLike = 0.0) -> np.ndarray:
        """The price that an adjusting firm chooses."""
        states = self._states(technology)
        return self._rule.reset(states)[0] + self._profit.centre - states[-1]

    def inaction_band(self, technology: ArrayLike = 0.0) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and the highest price that a firm would not pay to change.

        An edge is infinite if there is none, or if it lies further out than firms' prices go.
        """
        states = self._states(technology)
        lower, upper = (self._rule.edge(side, states) - states[-1] for side in (-1, 1))
        return lower + self._profit.centre, upper + self._profit.centre

    def stationary_distribution(self) -> pd.DataFrame:
        """Firms once they have decided: each `technology` and `price`, and its `share` of firms.

        `gap` is the price less the flexible one. The rows are quadrature nodes, so means over them
        are accurate. Each technology has one row for its reset price.
        """
        rows = self._firms.distribution([None, "technology"])
        rows["technology"] /= self._profit.slope
        rows["price"] += self._profit.centre
        rows["gap"] = rows["price"] - self.flexible_price(rows["technology"])
        return rows

    def simulate(
        self,
        firms: int = 1_000,
        periods: int = 120,
        seed: int = 0,
        *,
        shocks: bool = False,
        independent: bool = False,
    ) -> pd.DataFrame:
        """Simulate a price panel of firms that start from the stationary distribution.

        The same seed gives the same shocks whatever the parameters. `shocks` adds `technology`, in
        logs, and `price_level`. The firms share no shock, so they are `independent` either way.
        """
        check_flag("independent", independent)
        shape = check_count("periods", periods), check_count("firms", firms)
        streams = np.random.default_rng(check_count("seed", seed, at_least=0)).spawn(2)
        # Short of one, so that every chance of arrival draws the same random numbers.
        arrival = min(self.model.arrival, 1 - 1e-15)
        technology = self._technology.paths(streams[0], *shape, arrival)
        inflation = np.full((periods, 1), self.model.inflation)
        inflation[0] = 0
        states = [inflation, self._profit.slope * technology]
        log_prices = self._firms.log_prices(states, streams[1]) + self._profit.centre
        level = np.exp(np.minimum(inflation.cumsum(axis=0), 700))
        columns = {"technology": technology[..., None], "price_level": level[..., None]}
        return to_panel(log_prices, columns if shocks else {})

    def respond(self, experiment: Experiment) -> Iterator[Month]:
        """The months after a shock, for `impulse_response`.

        :meta private:
        """
        shock, slope = experiment.shock, self._profit.slope

        def payoff(output: float, gap: np.ndarray, own: np.ndarray) -> np.ndarray:
            """profit(price + output, technology - output), in the solver's terms."""
            return self._profit.payoff([gap + (1 - slope) * output], [own - slope * output])

        if slope < 0.01 and not experiment.fixed_rules:
            raise ValueError(
                "there is no equilibrium, since a rise in marginal cost (a fall in technology) "
                "does not raise this profit's flexible price. Check the sign of technology in it, "
                "or pass fixed_rules=True"
            )
        # The domain must hold gaps that the shock pushes, and bands that output moves.
        policy, moved = self._policy, abs(1 - slope) * min(abs(shock), self._policy.max_gap)
        if np.abs(self._rule.table).max() + moved + abs(shock) > policy.max_gap:
            options, reach = replace(self._options, max_gap=None), policy.max_gap + moved
            policy = solve_menu_cost(self._problem, self._profit.loss(), options, abs(shock), reach)
        lattice = Stationary(policy.problem, policy.band, abs(shock))
        if shock and not experiment.fixed_rules:
            return iter(equilibrium(policy, lattice, payoff, shock, experiment.periods))
        return iter(follow_shock(lattice, shock, experiment.periods))

    def _states(self, technology: ArrayLike) -> list[np.ndarray]:
        a = covered("technology", technology, self._technology.basis(2))
        return [np.array(self.model.inflation), self._profit.slope * a]
