"""Midrigan's (2005) one-product firm, with a menu cost or with Calvo's lottery."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pricecourse._checks import check_count, check_fields, check_flag
from pricecourse._released import ControlsAlias
from pricecourse.models._simulation import spread_firms, to_panel
from pricecourse.models.menu_cost._ces import ces_loss, profit_shortfall
from pricecourse.models.menu_cost._resolution import Options, solve_menu_cost
from pricecourse.models.menu_cost._solution import RuleSolution, covered, finite
from pricecourse.models.menu_cost._values import CalvoRule, value_of_paying
from pricecourse.numerics._policy import Policy
from pricecourse.numerics._problem import Arrays, FixedCostProblem
from pricecourse.numerics._processes import AR1

_BOUNDS: dict[str, dict[str, float]] = {
    "menu_cost": {"at_least": 0},
    "calvo": {"above": 0, "at_most": 1},
    "theta": {"above": 1},
    "rho": {"above": -1, "below": 1},
    "sigma_sector": {"at_least": 0, "below": 1},
    "sigma_firm": {"at_least": 0, "below": 1},
    "beta": {"at_least": 0, "below": 1},
    "inflation": {"above": -1, "below": 1},
    "inflation_rho": {"above": -1, "below": 1},
    "inflation_sd": {"at_least": 0, "below": 1},
}


@dataclass(frozen=True, kw_only=True)
class SingleProductModel:
    r"""A firm that sets one nominal price each month (Midrigan 2005, equations 4 and 5).

    At real price :math:`z` and log technology :math:`a`, profit is
    :math:`z^{-\theta}(z - c e^{-a})`, with :math:`c = (\theta - 1)/\theta` so that the
    steady-state price and revenue are one. The defaults are the paper's printed calibration.

    Parameters
    ----------
    menu_cost
        Cost of a price change (the paper's :math:`\xi`), as a share of steady-state revenue.
        The paper's 1.32% of cost is 1.056% of revenue. Unused when `calvo` is given.
    calvo
        Probability of a free price change each month (:math:`\lambda`), or None for menu costs.
    theta
        Elasticity of demand.
    rho
        Persistence of both parts of technology.
    sigma_sector, sigma_firm
        Standard deviations of the sector's and the firm's technology shocks.
    beta
        Monthly discount factor.
    inflation, inflation_rho, inflation_sd
        Mean and persistence of monthly inflation, and the standard deviation of its shock: the
        paper's :math:`\alpha / (1 - \delta)`, :math:`\delta` and :math:`\sigma_\eta`.

    Examples
    --------
    >>> solution = SingleProductModel().solve()
    >>> solution.simulate(firms=100, periods=24, seed=0).shape
    (2400, 5)
    """

    menu_cost: float = 0.01056
    calvo: float | None = None
    theta: float = 5.0
    rho: float = 0.8
    sigma_sector: float = math.sqrt(1.1e-3)
    sigma_firm: float = math.sqrt(1.1e-3)
    beta: float = 0.997
    inflation: float = 1.9e-3 / (1 - 0.55)
    inflation_rho: float = 0.55
    inflation_sd: float = math.sqrt(2.75e-5)

    controls = ControlsAlias()

    def __post_init__(self) -> None:
        check_fields(self, _BOUNDS, optional=["calvo"])

    def solve(
        self,
        *,
        max_gap: float | None = None,
        detail: float = 1.0,
        tolerance: float = 1e-6,
        max_iterations: int = 10_000,
    ) -> "SingleProductSolution":
        """Solve the firm's problem by collocation.

        Calvo's equations are linear and are solved in one step, so only `detail` affects them.

        Parameters
        ----------
        max_gap
            The largest log distance from the flexible price that the solution covers. By
            default it is chosen, and widened if need be, to hold the band of inaction.
        detail
            Multiplies the number of nodes in every dimension; at least 0.5. More are added
            when the largest residual passes 5% of the menu cost.
        tolerance
            Stop when an iteration moves the value by less than this share of the menu cost.
        max_iterations
            Give up after this many.

        Raises
        ------
        ConvergenceError
            If the iteration does not settle, the band of inaction reaches the edge of the
            domain, or the solution cannot be made accurate between the nodes.
        """
        options = Options(max_gap, detail, tolerance, max_iterations)
        # The two parts of technology share a persistence, so their sum is the only state.
        technology = AR1(self.rho, math.hypot(self.sigma_sector, self.sigma_firm))
        drift = AR1(self.inflation_rho, self.inflation_sd, self.inflation)
        problem = FixedCostProblem(self._payoff, self.menu_cost, self.beta, technology, drift)
        if self.calvo is not None:
            problem = replace(problem, cost=math.inf, free=self.calvo)
            return SingleProductSolution(self, CalvoRule(problem, self.theta, round(12 * detail)))
        policy = solve_menu_cost(problem, ces_loss(problem, self.theta), options)
        return SingleProductSolution(self, policy)

    def _payoff(self, gaps: Arrays, technologies: Arrays, _: Arrays) -> np.ndarray:
        return profit_shortfall(gaps[0], technologies[0], self.theta)


class SingleProductSolution(RuleSolution):
    """The firm's decisions and values, as returned by `SingleProductModel.solve`.

    In every method, `price` is the log real price that the firm would charge if it did not
    adjust, after this month's inflation has eroded it. `technology` is in logs, and `inflation`
    is this month's rate (by default, its mean). Arguments broadcast together. States more than
    four stationary standard deviations from their means are refused.

    Attributes
    ----------
    model : SingleProductModel
        The model that was solved.
    iterations : int
        Steps the solver took.
    residuals : numpy.ndarray
        Absolute errors in the Bellman equation at points between the nodes, as shares of one
        month's steady-state revenue.

    Examples
    --------
    >>> SingleProductModel().solve().adjustment_probability([0.0, 0.2]).tolist()
    [0.0, 1.0]
    """

    _rule: Policy | CalvoRule

    def reset_price(
        self, technology: ArrayLike = 0.0, inflation: ArrayLike | None = None
    ) -> np.ndarray:
        """The log real price that an adjusting firm chooses."""
        g, a = self._states(inflation, technology)
        return self._rule.reset([g, a])[0] - a

    def inaction_band(
        self, technology: ArrayLike = 0.0, inflation: ArrayLike | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and the highest log real price that a menu-cost firm leaves unchanged."""
        if self.model.calvo is not None:
            raise ValueError("a Calvo firm has no band of inaction: solve with calvo=None")
        g, a = self._states(inflation, technology)
        return self._rule.edge(-1, [g, a]) - a, self._rule.edge(1, [g, a]) - a

    def adjustment_probability(
        self, price: ArrayLike, technology: ArrayLike = 0.0, inflation: ArrayLike | None = None
    ) -> np.ndarray:
        """Zero or one with menu costs; the same at every price under Calvo."""
        g, a = self._states(inflation, technology)
        gap, g, a = np.broadcast_arrays(finite("price", price) + a, g, a)
        if isinstance(self._rule, CalvoRule):
            return np.full(gap.shape, self.model.calvo, float)[()]
        return self._rule.choose([gap], [g, a])[0][0].astype(float)

    def value_of_adjusting(
        self, technology: ArrayLike = 0.0, inflation: ArrayLike | None = None
    ) -> np.ndarray:
        """The paper's :math:`V^a`, net of the menu cost."""
        states = self._states(inflation, technology)
        return self._rule.state_basis.evaluate(self._adjusting, *states)[()]

    def value_of_waiting(
        self, price: ArrayLike, technology: ArrayLike = 0.0, inflation: ArrayLike | None = None
    ) -> np.ndarray:
        """The paper's :math:`V^n`. With menu costs, `price` must lie within the solved gaps."""
        g, a = self._states(inflation, technology)
        gap = finite("price", price) + a
        if isinstance(self._rule, Policy) and np.any(gap != self._rule.clip(gap, a)):
            raise ValueError(
                f"price is {np.abs(gap).max():.3g} from the flexible price, which is outside the "
                f"solution's domain. Solve with a max_gap above {self._rule.max_gap:.3g}"
            )
        return self.value_of_adjusting(a, g) + self._rule.surplus([gap], [g, a])

    def value(
        self, price: ArrayLike, technology: ArrayLike = 0.0, inflation: ArrayLike | None = None
    ) -> np.ndarray:
        """The paper's :math:`V`: the firm's value before it decides, or draws Calvo's lottery."""
        g, a = self._states(inflation, technology)
        waits = 1 - self.adjustment_probability(price, a, g)
        surplus = self._rule.surplus([np.where(waits > 0, price + a, 0.0)], [g, a])
        return self.value_of_adjusting(a, g) + waits * surplus

    def stationary_distribution(self) -> pd.DataFrame:
        """As `MenuCostSolution.stationary_distribution`, with this month's `inflation` too."""
        return self._firms.distribution(["inflation", "technology"])

    def simulate(
        self,
        firms: int = 1_000,
        periods: int = 120,
        seed: int = 0,
        *,
        sectors: int | None = None,
        shocks: bool = False,
        independent: bool = False,
        burn_in: int | None = None,
    ) -> pd.DataFrame:
        """Simulate a price panel of firms that start from the stationary distribution.

        The same seed gives the same shocks whatever the parameters, provided the sizes and
        `burn_in` agree. The band's edges are read from a table. In the rare month when a state is
        past four standard deviations, the firm uses the gap rule at four.

        Parameters
        ----------
        firms, periods, seed
            The size of the panel, and the seed of its shocks.
        sectors
            Spread the firms evenly over this many sectors, which the `group` column names.
            By default each firm is alone in its sector.
        shocks
            Add the columns `inflation`, `sector_shock` (this month's innovation) and
            `technology` (in logs), and `price_level`, which is one in period 0.
        independent
            Give each firm its own path of inflation. By default all face one, as in real data,
            and its noise does not average out however many firms there are.
        burn_in
            Months simulated and dropped first. By default 120, or six Calvo spells if longer.
        """
        check_flag("independent", independent)
        group = spread_firms(firms, sectors)
        check_count("periods", periods)
        model = self.model
        if burn_in is None:
            burn_in = max(120, math.ceil(6 / (model.calvo or 1)))
        # One more month supplies the lag that the first innovation is measured from.
        dropped = check_count("burn_in", burn_in, at_least=0) + 1
        total = dropped + periods

        streams = np.random.default_rng(check_count("seed", seed, at_least=0)).spawn(4)
        inflation = self._rule.problem.drift.paths(streams[0], total, firms if independent else 1)
        sector = AR1(model.rho, model.sigma_sector).paths(streams[1], total, sectors or firms)
        technology = AR1(model.rho, model.sigma_firm).paths(streams[2], total, firms)
        technology += sector[:, group[:, 0]]
        level = inflation.cumsum(axis=0)[dropped:, :, None]

        log_prices = self._firms.log_prices([inflation, technology], streams[3])[dropped:]
        columns = {"group": group}
        if shocks:
            innovation = sector[dropped:] - model.rho * sector[dropped - 1 : -1]
            columns["inflation"] = inflation[dropped:, :, None]
            columns["sector_shock"] = innovation[:, group]
            columns["technology"] = technology[dropped:, :, None]
            columns["price_level"] = np.exp(np.minimum(level - level[0], 700))
        return to_panel(log_prices - level[0], columns)

    @cached_property
    def _adjusting(self) -> np.ndarray:
        """Decisions never need the level of the value, so it is solved for only when asked."""
        rule = self._rule
        return (
            rule.adjusting
            if isinstance(rule, CalvoRule)
            else value_of_paying(rule, self.model.theta)
        )

    def _detail(self) -> str:
        return " (menu cost)" if self.model.calvo is None else " (Calvo)"

    def _states(self, inflation: ArrayLike | None, technology: ArrayLike) -> list[np.ndarray]:
        inflation = self.model.inflation if inflation is None else inflation
        over_inflation, over_technology = self._rule.state_basis.bases
        return [
            covered("inflation", inflation, over_inflation),
            covered("technology", technology, over_technology),
        ]
