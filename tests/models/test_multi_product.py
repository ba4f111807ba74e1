import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from scipy.signal import fftconvolve

import pricecourse as pc

Model = pc.MultiProductModel


def moments(model, **options):
    return pc.price_moments(model.solve(**options).simulate(firms=700, periods=300, seed=2))


@pytest.mark.parametrize("detail", [1, 1.25])
@pytest.mark.parametrize(("goods", "frequency"), [(1, 0.168), (2, 0.212), (3, 0.268)])
def test_frequencies_agree_with_solutions_on_fine_grids(goods, frequency, detail):
    assert moments(Model(goods=goods), detail=detail)["frequency"] == pytest.approx(
        frequency, abs=0.005
    )


def test_one_good_is_the_single_product_model():
    m = Model(goods=1)
    shared = {name: getattr(m, name) for name in ("menu_cost", "theta", "beta", "rho", "inflation")}
    single = pc.SingleProductModel(
        sigma_sector=0, sigma_firm=m.sigma, inflation_rho=0, inflation_sd=m.inflation_sd, **shared
    )
    a = np.linspace(-0.2, 0.2, 5)
    np.testing.assert_allclose(
        m.solve().reset_prices(a[:, None])[:, 0], single.solve().reset_price(a), atol=1e-5
    )


@pytest.mark.parametrize(("goods", "detail"), [(2, 1), (3, 0.65)])
def test_short_periods_approach_alvarez_and_lippi(goods, detail):
    """Looking once a period shrinks the radius by 0.5826 of a shock (Siegmund's correction)."""
    sigma, cost = 0.02 / 2, 0.0035 * goods
    model = Model(
        goods=goods,
        menu_cost=4 * cost,
        sigma=sigma,
        rho=0.995,
        beta=0.9999,
        inflation=0,
        inflation_sd=0,
    )
    line = np.linspace(-0.12, 0.12, 2401)
    waits = ~model.solve(detail=detail).adjusts(np.outer(line, np.eye(goods)[0]))[:, 0]
    radius = np.ptp(line[waits]) / 2 + 0.5826 * sigma
    assert radius == pytest.approx(pc.alvarez_lippi(goods, cost)["radius"], rel=0.025)


@pytest.mark.parametrize("goods", [1, 2, 3, 10, 50])
def test_the_closed_form_describes_points_on_a_sphere(goods):
    points = np.random.default_rng(0).standard_normal((100_000, goods))
    closed = pc.alvarez_lippi(goods, 0.01)
    changes = closed["radius"] * points[:, 0] / np.linalg.norm(points, axis=1)
    size = np.abs(changes)
    sampled = [size.mean(), np.mean(size <= size.mean() / 2), stats.kurtosis(changes, fisher=False)]
    np.testing.assert_allclose(sampled, closed[["abs_size", "share_small", "kurtosis"]], rtol=0.02)


@pytest.mark.parametrize("goods", [2, 3])
def test_costs_without_scope_give_separate_firms(goods):
    costs = {"menu_cost": 0.0035 * goods, "partial_costs": (0.0035, 0.007)[: goods - 1]}
    subsets, separate = (
        Model(goods=goods, **costs).solve(),
        Model(goods=goods, separate=True).solve(),
    )
    gaps, a = np.random.default_rng(0).normal(0, 0.05, (2, 2000, goods)).clip(-0.2, 0.2)
    assert np.mean(subsets.adjusts(gaps - a, a) != separate.adjusts(gaps - a, a)) < 0.005
    panels = [solution.simulate(100, 60, 0) for solution in (subsets, separate)]
    pd.testing.assert_series_equal(*map(pc.price_moments, panels), rtol=0.03, atol=1e-3)


def test_a_subset_that_saves_nothing_is_never_chosen():
    pd.testing.assert_series_equal(
        moments(Model(partial_costs=(0.0065,))), moments(Model()), rtol=0.01
    )


def test_correlated_shocks_agree_with_value_iteration():
    """Random-walk gaps on a grid, with the two-dimensional expectation done by convolution."""
    model = Model(correlation=0.6, rho=0.99, inflation=0, inflation_sd=0)
    x = np.linspace(-0.12, 0.12, 161)
    plane = np.stack(np.meshgrid(x, x), axis=-1)
    profit = (np.exp(-3 * plane) - 0.75 * np.exp(-4 * plane)).sum(axis=-1)
    kernel = stats.multivariate_normal(cov=0.02**2 * np.array([[1, 0.6], [0.6, 1]])).pdf(plane)
    option = np.zeros_like(profit)
    for _ in range(60):
        h = profit + model.beta * fftconvolve(option, kernel / kernel.sum(), "same")
        option = np.maximum(0, h - h.max() + model.menu_cost)
    waits = ~model.solve().adjusts(plane)[..., 0]
    uncorrelated = ~replace(model, correlation=0).solve().adjusts(plane)[..., 0]
    assert (
        np.sum(waits != (option > 0)) < 0.015 * waits.sum() < np.sum(uncorrelated != (option > 0))
    )


def test_simulated_shocks_have_the_models_correlation():
    panel = Model(correlation=0.6).solve().simulate(2000, 10, shocks=True)
    a = panel.pivot(index=["firm", "period"], columns="product", values="technology")
    assert a[0].corr(a[1]) == pytest.approx(0.6, abs=0.04)
    assert a[0].std() == pytest.approx(0.02 / math.sqrt(1 - 0.96**2), rel=0.05)


@pytest.mark.parametrize(("goods", "gamma"), [(3, 0), (2, 0.1), (3, -0.1)])
def test_without_a_cost_prices_maximise_the_papers_profit(goods, gamma):
    a = np.array([0.1, -0.05, 0.02])[:goods]

    def loss(z):
        rivals = (z.sum() - z) / (goods - 1)
        return -np.sum((np.exp(z) - 0.75 * np.exp(-a)) * np.exp(-4 * z - gamma * rivals))

    solution = Model(goods=goods, menu_cost=0, interaction=gamma).solve()
    np.testing.assert_allclose(
        solution.reset_prices(a), optimize.minimize(loss, -a, tol=1e-10).x, atol=1e-4
    )


def test_demand_shocks_leave_only_sheshinski_and_weiss():
    result = moments(Model(shock="demand"))
    assert result["share_up"] == 1
    assert result["abs_size"] == pytest.approx((6 * 0.0065 / 2 * 0.0021 / 1.5) ** (1 / 3), rel=0.05)


def test_goods_are_interchangeable():
    solution = Model(goods=3).solve()
    prices, a = np.random.default_rng(0).normal(0, 0.03, (2, 500, 3))
    order = [2, 0, 1]
    np.testing.assert_allclose(
        solution.reset_prices(a[:, order]), solution.reset_prices(a)[:, order], atol=1e-9
    )
    assert (solution.adjusts(prices[:, order], a[:, order]) == solution.adjusts(prices, a)).all()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"goods": 4}, "alvarez_lippi"),
        ({"goods": 0}, "goods"),
        ({"goods": 2.5}, "goods"),
        ({"sigma": -1}, "sigma"),
        ({"menu_cost": math.nan}, "menu_cost"),
        ({"correlation": 1}, "correlation"),
        ({"partial_costs": 0.003}, "partial_costs"),
        ({"partial_costs": (0.01,)}, "partial_costs"),
        ({"goods": 1, "interaction": 0.1}, "interaction"),
        ({"shock": "supply"}, "shock"),
        ({"separate": "no"}, "separate"),
    ],
)
def test_impossible_models_are_refused_at_once(fields, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Model(**fields)


def test_states_must_have_one_value_for_each_good():
    with pytest.raises(ValueError, match="each of the 2 goods"):
        Model().solve().adjusts([0.0, 0.0, 0.0])
