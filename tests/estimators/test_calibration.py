from dataclasses import replace

import pytest

import pricecourse as pc

START = pc.SingleProductModel()


def test_known_parameters_are_recovered_from_another_seed():
    truth = replace(START, menu_cost=0.025, sigma_sector=0.025, sigma_firm=0.025)
    targets = pc.price_moments(truth.solve().simulate(2000, 240, seed=5))[["frequency", "abs_size"]]
    fit = pc.calibrate(START, targets, ["menu_cost", ("sigma_sector", "sigma_firm")], firms=1000)
    assert fit.model.menu_cost == pytest.approx(0.025, rel=0.05)
    assert fit.model.sigma_sector == fit.model.sigma_firm == pytest.approx(0.025, rel=0.03)


def test_calvos_probability_is_the_frequency():
    fit = pc.calibrate(replace(START, calvo=0.9), {"frequency": 0.3}, ["calvo"], firms=300)
    assert fit.model.calvo == pytest.approx(0.3, abs=0.01)


def test_a_target_out_of_reach_raises():
    with pytest.raises(pc.ConvergenceError, match="closest fit"):
        pc.calibrate(replace(START, calvo=0.2), {"frequency": 0.5}, ["menu_cost"], firms=50)


@pytest.mark.parametrize(
    ("targets", "free", "message"),
    [
        ({"frequncy": 0.1}, ["menu_cost"], "unknown target 'frequncy'"),
        ({"frequency": 0.1}, ["cost"], "unknown free parameter 'cost'"),
        ({"frequency": 0.1}, ["menu_cost", "theta"], "do not pin"),
        ({"frequency": 0.1}, ["calvo"], "cannot start at None"),
        ({"frequency": 0}, ["menu_cost"], "must not be zero"),
    ],
)
def test_a_badly_posed_search_is_refused(targets, free, message):
    with pytest.raises(ValueError, match=message):
        pc.calibrate(START, targets, free, firms=20)
