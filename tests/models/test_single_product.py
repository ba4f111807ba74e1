import math
from dataclasses import FrozenInstanceError, fields, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pricecourse as pc

Model = pc.SingleProductModel
NO_SHOCKS = {"sigma_sector": 0, "sigma_firm": 0, "inflation_sd": 0}


def profit(price, technology, theta=5.0):
    return np.exp(-theta * price) * (np.exp(price) - (theta - 1) / theta * np.exp(-technology))


def test_moments_at_the_printed_calibration(menu_cost):
    """The reference values come from value iteration on a grid, as in lecture 3."""
    moments = pc.price_moments(menu_cost.simulate(firms=3000, periods=400, seed=1))
    assert moments["frequency"] == pytest.approx(0.254, abs=0.004)
    assert moments["abs_size"] == pytest.approx(0.086, abs=0.004)


@pytest.mark.parametrize("options", [{"menu_cost": 0}, {"calvo": 1}])
def test_without_a_friction_prices_are_flexible(options):
    panel = Model(**options).solve().simulate(firms=50, periods=30, shocks=True)
    real = np.log(panel["price"] / panel["price_level"])
    np.testing.assert_allclose(real, -panel["technology"], atol=1e-5)


def test_steady_inflation_gives_sheshinski_and_weiss():
    solution = Model(menu_cost=0.01, inflation=0.002, **NO_SHOCKS).solve()
    moments = pc.price_moments(solution.simulate(firms=200, periods=400))
    width = (6 * 0.01 * 0.002 / 2) ** (1 / 3)
    assert moments["abs_size"] == pytest.approx(width, abs=0.002)
    assert moments["frequency"] * moments["abs_size"] == pytest.approx(0.002, rel=0.01)
    assert moments["share_up"] == 1


def test_calvo_reset_price_under_steady_inflation():
    survival = 0.997 * 0.8
    expected = math.log((1 - survival * math.exp(0.04)) / (1 - survival * math.exp(0.05)))
    solution = Model(calvo=0.2, inflation=0.01, **NO_SHOCKS).solve()
    assert solution.reset_price() == pytest.approx(expected)


def test_calvo_hazard_is_flat(calvo):
    hazards = pc.hazards(calvo.simulate(firms=2000, periods=120), max_age=8)
    assert ((hazards["hazard"] - 0.2).abs() < 4 * hazards["se"]).all()


@pytest.mark.parametrize("name", ["menu_cost", "calvo"])
@pytest.mark.parametrize(("price", "a", "g"), [(0.02, 0.0, 0.004), (-0.12, 0.08, 0.012)])
def test_values_satisfy_the_papers_bellman_equation(request, name, price, a, g):
    """Equation (5), in the paper's own states and by brute-force integration."""
    solution = request.getfixturevalue(name)
    m = solution.model
    e = np.linspace(-4.6, 4.6, 401)
    w = np.exp(-(e**2) / 2) / np.exp(-(e**2) / 2).sum()
    a_next = m.rho * a + math.hypot(m.sigma_sector, m.sigma_firm) * e[:, None]
    g_next = m.inflation + m.inflation_rho * (g - m.inflation) + m.inflation_sd * e
    g_next = np.clip(g_next, -0.0208, 0.0293)
    following = w @ solution.value(price - g_next, a_next, g_next) @ w
    expected = profit(price, a) + m.beta * following
    assert solution.value_of_waiting(price, a, g) == pytest.approx(expected, abs=1e-4)


def test_the_band_is_where_waiting_and_adjusting_are_worth_the_same(menu_cost):
    a = np.linspace(-0.2, 0.2, 5)
    adjusting = menu_cost.value_of_adjusting(a)
    for price in menu_cost.inaction_band(a):
        np.testing.assert_allclose(menu_cost.value_of_waiting(price, a), adjusting, atol=1e-8)
    at_reset = menu_cost.value_of_waiting(menu_cost.reset_price(a), a)
    np.testing.assert_allclose(at_reset - adjusting, menu_cost.model.menu_cost, rtol=0.002)


@settings(max_examples=10)
@given(st.floats(0.001, 0.03), st.floats(2, 6), st.floats(0, 0.9), st.floats(-0.005, 0.01))
def test_a_higher_cost_widens_a_band_that_holds_the_reset_price(cost, theta, rho, inflation):
    model = Model(menu_cost=cost, theta=theta, rho=rho, inflation=inflation, sigma_sector=0.01)
    cheap, dear = model.solve(), replace(model, menu_cost=1.3 * cost).solve()
    lower, upper = cheap.inaction_band()
    assert lower < cheap.reset_price() < upper
    assert np.ptp(dear.inaction_band()) > upper - lower


def test_more_nodes_leave_the_band_alone(menu_cost):
    finer, a = Model().solve(detail=2), np.linspace(-0.2, 0.2, 9)
    np.testing.assert_allclose(menu_cost.inaction_band(a), finer.inaction_band(a), atol=3e-4)
    assert 0 < finer.residuals.max() < menu_cost.residuals.max() < 0.005 * Model().menu_cost


def test_a_problem_with_one_state_can_be_solved_in_fine_detail():
    model = Model(**NO_SHOCKS | {"inflation_sd": 0.03, "inflation_rho": 0})
    assert model.solve(detail=2).inaction_band() == pytest.approx(
        model.solve().inaction_band(), abs=3e-4
    )


def test_a_kink_that_only_inflation_smooths_is_integrated_accurately():
    """With a nearly flat peak the reset gap shows any error. Compared with value iteration."""
    x = np.linspace(-0.4, 0.4, 2001)
    moves = np.exp(-(((x - x[:, None]) / 0.038) ** 2) / 2)
    moves /= moves.sum(axis=1, keepdims=True)
    value = np.zeros_like(x)
    for _ in range(60):
        trading = profit(x, 0) + 0.7 * moves @ value
        value = np.maximum(trading, trading.max() - 0.01)
    noise = {"inflation": 0, "inflation_sd": 0.038, "inflation_rho": 0}
    solution = Model(menu_cost=0.01, beta=0.7, **NO_SHOCKS | noise).solve()
    assert solution.reset_price() == pytest.approx(x[trading.argmax()], abs=4e-4)


def test_simulated_firms_follow_the_solution(menu_cost):
    panel = menu_cost.simulate(firms=100, periods=60, shocks=True)
    panel["before"] = panel.groupby("firm")["price"].shift()
    panel = panel.dropna().query("abs(technology) < 0.3")
    states = panel["technology"], panel["inflation"]
    inherited = np.log(panel["before"] / panel["price_level"])
    adjusts = menu_cost.adjustment_probability(inherited, *states) == 1
    expected = np.where(adjusts, menu_cost.reset_price(*states), inherited)
    np.testing.assert_allclose(np.log(panel["price"] / panel["price_level"]), expected, atol=1e-10)


def test_a_sector_shares_its_shock(menu_cost):
    panel = menu_cost.simulate(firms=600, periods=100, sectors=200, shocks=True)
    assert (panel.groupby("group")["firm"].nunique() == 3).all()
    assert (panel.groupby(["group", "period"])["sector_shock"].nunique() == 1).all()
    innovation = panel["technology"] - 0.8 * panel.groupby("firm")["technology"].shift()
    assert innovation.corr(panel["sector_shock"]) == pytest.approx(0.5**0.5, abs=0.02)


def test_the_seed_decides_the_panel(menu_cost):
    pd.testing.assert_frame_equal(menu_cost.simulate(20, 20, 3), menu_cost.simulate(20, 20, 3))
    assert not menu_cost.simulate(20, 20, 3).equals(menu_cost.simulate(20, 20, 4))


@pytest.mark.parametrize(
    ("field", "value"),
    [("theta", 1), ("rho", 1), ("rho", -1), ("menu_cost", -0.01), ("calvo", 0), ("beta", 1)]
    + [(field.name, bad) for field in fields(Model) for bad in (math.nan, math.inf, "0.5")],
)
def test_impossible_parameters_are_named(field, value):
    with pytest.raises((ValueError, TypeError), match=f"^{field} must"):
        Model(**{field: value})


def test_models_are_frozen():
    with pytest.raises(FrozenInstanceError):
        Model().theta = 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.reset_price(technology=2), "technology must lie"),
        (lambda s: s.reset_price(inflation=2), "inflation must lie"),
        (lambda s: s.value(math.nan), "price must be finite"),
        (lambda s: s.value_of_waiting(3), "max_gap"),
        (lambda s: s.simulate(firms=0), "firms"),
        (lambda s: s.simulate(firms=2, sectors=3), "sectors"),
        (lambda s: Model(calvo=0.2).solve().inaction_band(), "no band"),
        (lambda s: Model(calvo=0.01).solve(), "calvo=0.01 is too small"),
    ],
)
def test_questions_without_an_answer_are_refused(menu_cost, call, message):
    with pytest.raises(ValueError, match=message):
        call(menu_cost)


@pytest.mark.parametrize("options", [{"max_iterations": 3}, {"max_gap": 0.05}])
def test_a_failed_solve_names_the_argument_to_change(options):
    with pytest.raises(pc.ConvergenceError, match=next(iter(options))):
        Model().solve(**options)
