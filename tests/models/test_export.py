import math
from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest

import pricecourse as pc
from pricecourse.estimators.simulation._menu_cost_likelihood import MenuCostLikelihood

MODEL = pc.ExportModel()
FIXED = replace(MODEL, exchange_sd=0)


@pytest.fixture(scope="module")
def likelihood():
    return pc.menu_cost_likelihood(MODEL, "export", np.geomspace(0.003, 0.05, 7), histories=400)


def test_frequencies_agree_with_solutions_on_fine_grids():
    panel = FIXED.solve().simulate(firms=1500, periods=240, independent=True)
    found = pc.frequencies(panel, by="market")
    assert found["frequency"].tolist() == pytest.approx([0.165, 0.081], abs=0.004)
    assert found["abs_size"].tolist() == pytest.approx([0.050, 0.069], abs=0.001)


def test_a_lasting_exchange_rate_is_a_different_menu_cost():
    slow = replace(MODEL, exchange_rho=0.9995, exchange_sd=0.002).solve()
    for q in (-0.1, 0.1):
        scaled = replace(FIXED, export_menu_cost=0.015 * math.exp(4 * q)).solve()
        np.testing.assert_allclose(
            slow.rule("export", exchange_rate=q), scaled.rule("export"), atol=2e-4
        )


def test_identical_markets_have_identical_prices():
    twins = replace(FIXED, export_menu_cost=0.004, demand_sd=0.05, demand_correlation=1)
    prices = (
        twins.solve()
        .simulate(50, 50)
        .pivot(index=["firm", "period"], columns="market", values="price")
    )
    np.testing.assert_array_equal(prices["home"], prices["export"])


def test_without_costs_the_dollar_price_ignores_the_exchange_rate():
    lower, reset, upper = (
        replace(MODEL, export_menu_cost=0).solve().rule("export", 0.1, exchange_rate=0.2)
    )
    np.testing.assert_allclose([lower, reset, upper], -0.1, atol=1e-5)


def test_shocks_have_the_models_correlations():
    model = replace(FIXED, inflation_correlation=0.3, demand_sd=0.02, demand_correlation=0.7)
    panel = model.solve().simulate(500, 60, shocks=True, independent=True)
    home, export = (rows.reset_index() for _, rows in panel.groupby("market", observed=True))
    names = ["inflation", "demand", "technology"]
    assert home[names].corrwith(export[names]).tolist() == pytest.approx([0.3, 0.7, 1], abs=0.03)
    assert export["inflation"].agg(["mean", "std"]).tolist() == pytest.approx(
        [0.0021, 0.0037], rel=0.04
    )


@pytest.mark.parametrize("used", [["frequency"], ["abs_size"], ["frequency", "abs_size"]])
def test_the_likelihood_recovers_a_known_cost(likelihood, used):
    data = MODEL.histories("export", count=200, seed=9)[used]
    pooled = likelihood.estimate(**data)
    assert pooled["estimate"] == pytest.approx(0.015, rel=0.12)
    singles = [likelihood.estimate(**row) for _, row in data.iterrows()]
    assert 0.9 <= np.mean([one["lower"] <= 0.015 <= one["upper"] for one in singles]) <= 0.99


@pytest.mark.parametrize(
    ("observed", "status"),
    [
        ({"abs_size": 0.07}, "ok"),
        ({"frequency": 0.6}, "at the edge"),
        ({"frequency": 0.06}, "interval cut off"),
        ({"frequency": 0.25, "abs_size": 0.09}, "poor fit"),
    ],
)
def test_a_doubtful_maximum_is_flagged(likelihood, observed, status):
    assert likelihood.estimate(**observed)["status"] == status


def normal_likelihood(rng, histories, frequency=lambda cost: 0.01 / np.sqrt(cost), noise=0.0):
    """Made-up normal moments, whose true spreads are 0.01 and 0.005 at every cost."""
    costs, shocks = np.geomspace(0.002, 0.05, 15), rng.normal(size=(histories, 2))
    draws = {}
    for cost in costs:
        mixed = np.sqrt(1 - noise) * shocks + np.sqrt(noise) * rng.normal(size=shocks.shape)
        moments = [frequency(cost), 0.2 * cost**0.25] + mixed * [0.01, 0.005]
        draws[cost] = pd.DataFrame(moments, columns=["frequency", "abs_size"])
    return MenuCostLikelihood(pd.concat(draws, names=["cost", "history"]))


def test_pooled_intervals_and_the_test_of_fit_allow_for_simulation_error():
    rng = np.random.default_rng(0)
    found = pd.DataFrame(
        normal_likelihood(rng, 30).estimate(frequency=rng.normal(0.1, 0.01, 150))
        for _ in range(100)
    )
    assert 0.89 <= found.eval("lower <= 0.01 <= upper").mean() < 1
    assert (found["status"] == "poor fit").mean() <= 0.04


def test_two_costs_that_fit_alike_are_flagged():
    valley = normal_likelihood(np.random.default_rng(0), 200, lambda c: 0.1 + np.log(c / 0.01) ** 2)
    assert valley.estimate(frequency=0.5)["status"] == "rival peaks"
    assert valley.estimate(frequency=0.5, abs_size=0.074)["status"] == "ok"
    assert valley.estimate(frequency=0.05)["status"] == "poor fit"


def test_noise_in_the_simulated_spread_makes_no_false_peaks():
    noisy = normal_likelihood(np.random.default_rng(0), 500, noise=0.5)
    for frequency in np.linspace(0.08, 0.18, 11):
        found = noisy.estimate(frequency=frequency)
        assert found["status"] == "ok"
        assert found["estimate"] == pytest.approx((0.01 / frequency) ** 2, rel=0.03)


@pytest.mark.parametrize(
    "observed", [{}, {"frequency": 16.3}, {"frequency": [0.1, 0.2], "abs_size": 0.1}]
)
def test_impossible_observations_are_refused(likelihood, observed):
    with pytest.raises(ValueError, match="frequency"):
        likelihood.estimate(**observed)


@pytest.mark.parametrize("field", [field.name for field in fields(MODEL)])
@pytest.mark.parametrize("value", [math.nan, -2])
def test_impossible_parameters_are_named(field, value):
    with pytest.raises(ValueError, match=f"^{field} must"):
        pc.ExportModel(**{field: value})


@pytest.mark.parametrize("demand_sd", [0, 0.1])
def test_simulated_exporters_keep_to_the_band(demand_sd):
    """The simulator reads the band from a table, and `rule` finds each edge afresh."""
    solution = replace(MODEL, demand_sd=demand_sd).solve()
    panel = solution.simulate(40, 40, shocks=True, independent=True).query("market == 'export'")
    level = panel["inflation"].groupby(panel["firm"]).cumsum()
    change = np.log(panel["price"]).groupby(panel["firm"]).diff()
    panel = panel.assign(real=np.log(panel["price"]) - level, change=change).dropna()
    panel = panel.query("abs(technology) < 0.2 and abs(exchange_rate) < 0.2 and abs(demand) < 0.3")
    states = {name: panel[name] for name in ("technology", "exchange_rate", "demand")}
    lower, reset, upper = solution.rule("export", **states)
    # A firm's resets reveal the price level at which the panel starts.
    start = (panel["real"] - reset).where(panel["change"] != 0).groupby(panel["firm"])
    inherited = panel["real"] - start.transform("mean") - panel["change"]
    room = np.minimum(inherited - lower, upper - inherited).dropna()
    assert start.std().max() < 1e-9 and len(room) > 1_000
    assert room[panel["change"] == 0].min() > -5e-4 and room[panel["change"] != 0].max() < 5e-4
