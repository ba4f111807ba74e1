"""Schoenle's (2010) firm, which prices one good at home and abroad."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pricecourse._checks import check_choice, check_count, check_fields, check_flag
from pricecourse._released import ControlsAlias
from pricecourse.models._changes import Changes
from pricecourse.models._protocol import Experiment, Month
from pricecourse.models._simulation import spread_firms, to_panel
from pricecourse.models.menu_cost._ces import ces_loss, profit_shortfall
from pricecourse.models.menu_cost._firms import Firms, correlate
from pricecourse.models.menu_cost._resolution import Options, solve_menu_cost
from pricecourse.models.menu_cost._solution import RuleSolution, covered
from pricecourse.numerics._problem import Arrays, FixedCostProblem
from pricecourse.numerics._processes import AR1

MARKETS = ["home", "export"]
BURN_IN = 96
_COST, _RHO, _SD = {"at_least": 0.0}, {"above": -1.0, "below": 1.0}, {"at_least": 0.0, "below": 1.0}
_CORRELATION = {"at_least": 0.0, "at_most": 1.0}
_BOUNDS = {
    "theta": {"above": 1.0},
    **dict.fromkeys(["home_menu_cost", "export_menu_cost"], _COST),
    **dict.fromkeys(["rho", "inflation", "exchange_rho", "demand_rho"], _RHO),
    **dict.fromkeys(["beta", "sigma", "inflation_sd", "exchange_sd", "demand_sd"], _SD),
    **dict.fromkeys(["inflation_correlation", "demand_correlation"], _CORRELATION),
}


@dataclass(frozen=True, kw_only=True)
class ExportModel:
    r"""One good, one technology, and two markets with a menu cost each (Schoenle 2010, section 4).

    Both prices are set in the home currency. Profit in a market is that of `SingleProductModel`
    times its demand :math:`C`, and abroad also times :math:`Q^{-\theta}`, where a high real
    exchange rate :math:`Q` is a strong home currency. The defaults are those of the paper's section
    6, with its dollar-pound exchange rate.

    Parameters
    ----------
    home_menu_cost, export_menu_cost
        As shares of that market's steady-state revenue.
    theta, beta
        Elasticity of demand, and the monthly discount factor.
    rho, sigma
        Persistence of log technology, and the standard deviation of its shock.
    inflation, inflation_sd
        Mean and standard deviation of monthly inflation.
    inflation_correlation
        Between the inflation rates that erode the two prices. At one they are the same rate.
    exchange_rho, exchange_sd
        Persistence of the log real exchange rate, and the standard deviation of its shock.
    demand_rho, demand_sd, demand_correlation
        The same for each market's log demand, and the share of its variance that is a world shock.

    Examples
    --------
    >>> panel = ExportModel().solve().simulate(firms=10, periods=12)
    >>> panel["market"].unique().tolist()
    ['home', 'export']
    """

    home_menu_cost: float = 0.004
    export_menu_cost: float = 0.015
    theta: float = 4.0
    beta: float = 0.96 ** (1 / 12)
    rho: float = 0.96
    sigma: float = 0.021
    inflation: float = 0.0021
    inflation_sd: float = 0.0037
    inflation_correlation: float = 1.0
    exchange_rho: float = 0.9763
    exchange_sd: float = 0.0183
    demand_rho: float = 0.43
    demand_sd: float = 0.0
    demand_correlation: float = 0.0

    controls = ControlsAlias()

    def __post_init__(self) -> None:
        check_fields(self, _BOUNDS)

    def solve(
        self,
        *,
        max_gap: float | None = None,
        detail: float = 1.0,
        tolerance: float = 1e-4,
        max_iterations: int = 10_000,
    ) -> "ExportSolution":
        """Solve both markets, which are separate problems, as `SingleProductModel.solve` does."""
        options = Options(max_gap, detail, tolerance, max_iterations)
        return ExportSolution(self, {market: self._solve(market, options) for market in MARKETS})

    def histories(
        self, market: str, count: int = 500, periods: int = 96, seed: int = 0
    ) -> pd.DataFrame:
        """Solve one market, and give the `frequency` and `abs_size` of independent price histories.

        Each has `periods` monthly changes and its own aggregate shocks. One with no change has a
        size of NaN.
        """
        check_choice("market", market, MARKETS)
        firms = self._solve(market, Options(None, 1.0, 1e-4, 10_000))
        paths = self._paths(
            BURN_IN + check_count("periods", periods), check_count("count", count), count, seed
        )
        changes = np.diff(log_prices(firms, paths[market], seed)[BURN_IN - 1 :], axis=0)
        size = pd.DataFrame(np.abs(changes))
        return pd.DataFrame({"frequency": (size > 0).mean(), "abs_size": size[size > 0].mean()})

    def _solve(self, market: str, options: Options) -> Firms:
        problem = self._problem(market)
        return Firms(solve_menu_cost(problem, ces_loss(problem, self.theta), options))

    def _problem(self, market: str) -> FixedCostProblem:
        """The shifters are log demand and the log exchange rate, which never moves at home."""
        exchange_sd = self.exchange_sd * (market == "export")
        return FixedCostProblem(
            payoff=self._payoff,
            cost=getattr(self, f"{market}_menu_cost"),
            discount=self.beta,
            own=AR1(self.rho, self.sigma),
            drift=AR1(0, self.inflation_sd, self.inflation),
            shifters=(
                AR1(self.demand_rho, self.demand_sd),
                AR1(self.exchange_rho, exchange_sd, span=3),
            ),
        )

    def _payoff(self, gaps: Arrays, technologies: Arrays, shifters: Arrays) -> np.ndarray:
        size = np.exp(shifters[0] - self.theta * shifters[1])
        return size * profit_shortfall(gaps[0], technologies[0], self.theta)

    def _paths(self, periods: int, firms: int, economies: int, seed: int) -> dict[str, dict]:
        """Each market's states, as periods by firms, or by one if there is one economy."""
        streams = np.random.default_rng(check_count("seed", seed, at_least=0)).spawn(4)
        abroad = self._problem("export")

        def pair(state: AR1, correlation: float, rng: np.random.Generator) -> np.ndarray:
            world, *own = (state.paths(rng, periods, economies) - state.mean for _ in range(3))
            return state.mean + correlate(np.array(own), world, correlation)

        technology = abroad.own.paths(streams[0], periods, firms)
        inflation = pair(abroad.drift, self.inflation_correlation, streams[1])
        demand = pair(abroad.shifters[0], self.demand_correlation, streams[2])
        exchange = abroad.shifters[1].paths(streams[3], periods, economies)
        return {
            market: {
                "inflation": inflation[k],
                "demand": demand[k],
                "exchange_rate": k * exchange,
                "technology": technology,
            }
            for k, market in enumerate(MARKETS)
        }


class ExportSolution(RuleSolution):
    """The firm's decisions in both markets, as returned by `ExportModel.solve`.

    Attributes
    ----------
    model, iterations, residuals
        As in `SingleProductSolution`, for the two markets together.

    Examples
    --------
    >>> round(float(ExportModel().solve().price_moments("export")["frequency"]), 2)
    0.08
    """

    def __init__(self, model: ExportModel, markets: dict[str, Firms]) -> None:
        self.model, self._markets = model, markets
        self.iterations = sum(firms.rule.iterations for firms in markets.values())
        self.residuals = np.concatenate([firms.rule.residuals for firms in markets.values()])

    def reset_price(self, technology: ArrayLike = 0.0, *, market: str) -> np.ndarray:
        """The middle one of `rule`'s three prices, at mean demand and exchange rate."""
        return self.rule(market, technology)[1]

    def inaction_band(
        self, technology: ArrayLike = 0.0, *, market: str
    ) -> tuple[np.ndarray, np.ndarray]:
        """The outer two of `rule`'s three prices, at mean demand and exchange rate."""
        return self.rule(market, technology)[::2]

    def price_moments(self, market: str | None = None) -> pd.Series:
        """The statistics of `pricecourse.price_moments` in the long run, in one market or both."""
        markets = MARKETS if market is None else [market]
        return Changes.pooled([self._in(each).changes for each in markets]).moments()

    def stationary_distribution(self, market: str) -> pd.DataFrame:
        """As `MenuCostSolution.stationary_distribution`, with `demand` and `exchange_rate` too."""
        return self._in(market).distribution([None, "demand", "exchange_rate", "technology"])

    def rule(
        self,
        market: str,
        technology: ArrayLike = 0.0,
        *,
        exchange_rate: ArrayLike = 0.0,
        demand: ArrayLike = 0.0,
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The band's lower edge, the reset price and the upper edge, as log real prices.

        The states are in logs and broadcast together. At home the exchange rate must be zero.
        """
        policy = self._in(market).rule
        given = {"demand": demand, "exchange_rate": exchange_rate, "technology": technology}
        states = [np.array(self.model.inflation)]
        states += map(covered, given, given.values(), policy.state_basis.bases[1:])
        gaps = policy.edge(-1, states), policy.reset(states)[0], policy.edge(1, states)
        return gaps[0] - states[-1], gaps[1] - states[-1], gaps[2] - states[-1]

    def simulate(
        self,
        firms: int = 1_000,
        periods: int = 120,
        seed: int = 0,
        *,
        sectors: int | None = None,
        shocks: bool = False,
        independent: bool = False,
        burn_in: int = BURN_IN,
    ) -> pd.DataFrame:
        """Simulate a price panel whose `market` is ``"home"`` or ``"export"``.

        The arguments are those of `MultiProductSolution.simulate`. `shocks` adds `inflation`, and
        the logs `technology`, `demand` and `exchange_rate`. With `independent`, each firm has its
        own inflation, demand and exchange rate. Otherwise all share them, and since the exchange
        rate is very persistent, the export market's moments then vary a good deal with the seed.
        """
        check_flag("independent", independent)
        group = spread_firms(firms, sectors)
        total = check_count("burn_in", burn_in, at_least=0) + check_count("periods", periods)
        paths = self.model._paths(total, firms, firms if independent else 1, seed)
        stack = partial(np.stack, axis=-1)
        logs = stack([log_prices(self._markets[m], paths[m], seed)[burn_in:] for m in MARKETS])
        columns = {"group": group}
        if shocks:
            columns |= {k: stack([paths[m][k][burn_in:] for m in MARKETS]) for k in paths["home"]}
        panel = to_panel(logs, columns)
        return panel.assign(market=pd.Categorical.from_codes(panel["product"], MARKETS), product=0)

    def respond(self, experiment: Experiment, market: str = "") -> Iterator[Month]:
        """The months after a shock, for `impulse_response`.

        :meta private:
        """
        return self._in(market or None).respond(experiment)

    def _in(self, market: str | None) -> Firms:
        check_choice("market", market, MARKETS)
        return self._markets[str(market)]


def log_prices(firms: Firms, paths: dict[str, np.ndarray], seed: int) -> np.ndarray:
    return firms.log_prices(list(paths.values()), np.random.default_rng(seed))[..., 0]
