import numpy as np
import pytest

import pricecourse as pc


def test_calvo_is_its_closed_form_and_all_intensive(calvo):
    response = pc.impulse_response(calvo, 0.05, 36) / 0.05
    assert np.allclose(response["output"], 0.8 ** np.arange(1, 37), atol=0.01)
    assert abs(response["cumulative"].iloc[-1] - 4) < 3 * response["cumulative_se"].iloc[-1]
    assert np.allclose(response[["extensive", "frequency"]], 0)
    assert np.allclose(response["intensive"], response["price_level"], atol=0.01)


def test_partial_adjustment_is_geometric():
    model = pc.ThresholdModel(upper=0, lower=0, inertia_up=0.4, inertia_down=0.4, dead_band=0)
    output = pc.impulse_response(model, -0.02, 6, trials=240)["output"]
    assert np.allclose(output, -0.02 * 0.4 ** np.arange(1, 7))


def test_menu_costs_approach_the_sufficient_statistic_as_the_step_shrinks():
    ratios = []
    for steps in (1, 6):
        model = pc.MultiProductModel(
            goods=1,
            menu_cost=0.002 * steps,
            sigma=0.02 / steps**0.5,
            rho=0.99 ** (1 / steps),
            theta=2,
            beta=0.997 ** (1 / steps),
            inflation=0,
            inflation_sd=0,
        )
        solution = model.solve()
        moments = pc.price_moments(solution.simulate(1000, 300))
        statistic = moments["kurtosis"] / (6 * moments["frequency"])
        response = pc.impulse_response(solution, 0.005, 5 * steps, trials=1_200_000) / 0.005
        effect, error = response[["cumulative", "cumulative_se"]].iloc[-1]
        # The shortfall is half of one step, whatever the step.
        assert abs(effect + 0.5 - statistic) < 3 * error + 0.03 * statistic < 0.2 * statistic
        ratios.append(effect / statistic)
    assert ratios[0] < 0.7 and ratios[1] > 0.8


@pytest.mark.parametrize(
    ("model", "market"), [(pc.MultiProductModel(goods=2), None), (pc.ExportModel(), "export")]
)
def test_no_shock_does_nothing_and_a_huge_one_is_neutral(model, market):
    solution, options = model.solve(), {"periods": 4, "market": market, "trials": 6000}
    assert np.allclose(pc.impulse_response(solution, 0, **options), 0, atol=1e-9)
    first = pc.impulse_response(solution, 0.5, **options).iloc[0]
    assert abs(first["output"]) < 0.01 and first["extensive"] > 0.35


def test_a_january_shock_passes_through_faster():
    january, july = (pc.impulse_response(pc.ThresholdModel(), periods=1, month=m) for m in (1, 7))
    assert january["price_level"][0] > 1.5 * july["price_level"][0]


def test_misplaced_arguments_are_refused(menu_cost):
    for options in ({"market": "home"}, {"month": 1}, {"shock": 10}):
        with pytest.raises(ValueError, match=next(iter(options))):
            pc.impulse_response(menu_cost, **options)
    with pytest.raises(TypeError, match="solved"):
        pc.impulse_response(menu_cost.model)
