import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import pricecourse as pc
from pricecourse.replication import published
from pricecourse.replication._nilsen_vange import BOUNDS, ROWS

NAMES = list("wxyz")
G = np.array([[1.0, 0.2], [0.5, -1], [0.3, 2], [1, 1]])
ROOT = np.random.default_rng(0).normal(0, 0.1, (4, 4))
OMEGA = pd.DataFrame(ROOT @ ROOT.T + 0.01 * np.eye(4), NAMES, NAMES)
DATA = pd.Series([1.3, -0.2, 1.9, 2.1], NAMES)
WIDE = {"a": (-5, 5), "b": (-5, 5)}


def linear(p, seed):
    return pd.Series(G @ [p["a"], p["b"]], NAMES)


def fit(simulate=linear, targets=DATA, errors=OMEGA, bounds=WIDE, **options):
    return pc.smm(simulate, targets, errors, bounds, **{"starts": 1, "evaluations": 200} | options)


def test_a_linear_model_gives_generalised_least_squares():
    ours, gls = fit(size_ratio=4), sm.GLS(DATA, G, sigma=1.25 * OMEGA).fit(cov_type="fixed scale")
    np.testing.assert_allclose(ours.estimates["estimate"], gls.params, atol=1e-3)
    np.testing.assert_allclose(ours.estimates["se"], gls.bse)
    assert ours.j == pytest.approx(gls.ssr, abs=1e-3)
    assert ours.p_value == pytest.approx(np.exp(-gls.ssr / 2), abs=1e-3)
    nudged = DATA + np.eye(4)[0] * (1.25 * OMEGA.iloc[0, 0]) ** 0.5
    moved = sm.GLS(nudged, G, sigma=OMEGA).fit().params - gls.params
    np.testing.assert_allclose(ours.sensitivity["w"], moved)


def test_a_simulator_and_a_measure_share_one_seed():
    seeds = set()

    def draws(p, seed):
        seeds.add(seed)
        return p["mean"] + p["sd"] * np.random.default_rng(seed).standard_normal(20_000)

    def measure(x):
        return pd.Series({"low": np.mean(x < 0), "high": np.mean(x > 3), "unused": np.nan})

    errors = pd.Series({"low": 0.01, "high": 0.01})
    bounds = {"mean": (-3, 3), "sd": (0.1, 5)}
    result = fit(draws, {"low": 0.3085, "high": 0.1587}, errors, bounds, measure=measure, seed=7)
    assert result.parameters == pytest.approx({"mean": 1, "sd": 2}, abs=0.06)
    assert seeds == {7} and np.isnan(result.p_value)


def test_fixed_and_tied_parameters_reach_the_simulator():
    result = fit(bounds={"a": (-5, 5)}, fixed={"c": 2.0}, tied={"b": lambda p: p["a"] / p["c"]})
    assert result.parameters["b"] == result.parameters["a"] / 2
    assert result.parameters["a"] == pytest.approx(
        sm.GLS(DATA, G @ [1, 0.5], sigma=OMEGA).fit().params.item(), abs=1e-3
    )


@pytest.mark.parametrize(
    ("simulate", "bounds", "statuses"),
    [
        (linear, WIDE | {"a": (-5, 0.5)}, ["on bound", "ok"]),
        (linear, WIDE | {"c": (0, 1)}, ["ok", "ok", "unidentified"]),
        (
            lambda p, seed: linear({"a": p["a"], "b": p["b"] + p["c"]}, seed),
            WIDE | {"c": (-5, 5)},
            ["ok", "unidentified", "unidentified"],
        ),
    ],
)
def test_a_doubtful_estimate_has_a_status_and_no_error(simulate, bounds, statuses):
    result = fit(simulate, bounds=bounds, starts=0, start=dict.fromkeys(bounds, 0.3))
    assert result.estimates["status"].tolist() == statuses
    assert result.estimates["se"].notna().tolist() == [status == "ok" for status in statuses]
    assert np.isnan(result.p_value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"errors": pd.DataFrame(G @ G.T, NAMES, NAMES)}, "singular.*'y'"),
        ({"errors": pd.Series(0.1, NAMES[:3])}, "nothing for the moment 'z'"),
        ({"errors": pd.Series(0.0, NAMES)}, "error of w"),
        ({"targets": DATA[:1]}, "between 1 and 1"),
        ({"targets": DATA * np.nan}, "target w"),
        ({"bounds": WIDE | {"a": (1, 0)}}, "upper bound of a"),
        ({"fixed": {"a": 1}}, "more than one"),
        ({"start": {"a": 9, "b": 0}}, "start for a"),
        ({"simulate": lambda p, seed: linear(p, seed)[:3]}, "no moment named 'z'"),
    ],
)
def test_a_badly_posed_problem_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        fit(**options)


def test_moments_that_are_never_defined_give_no_estimate():
    with pytest.raises(pc.ConvergenceError, match="undefined"):
        fit(lambda p, seed: DATA * np.nan)


def test_random_starts_find_the_deepest_valley_of_the_norwegian_moments():
    paper, names = published("nilsen-vange"), pc.ThresholdModel().moments().index
    data = paper["Table 1", :, "Data"][ROWS].set_axis(names)
    errors = paper["Table A1", :, "Standard error"][ROWS].set_axis(names)

    def simulate(p, seed):
        return pc.ThresholdModel(**p).moments(seed=seed).fillna(0)

    assert pc.smm(simulate, data, errors, BOUNDS, starts=2, seed=11).j <= 120


@pytest.mark.parametrize(("by", "blocks"), [("product", 400), ("firm", 100)])
def test_the_bootstrap_gives_the_variance_of_a_mean_over_blocks(by, blocks):
    """Each firm's four products are copies, so only resampling firms sees the true variance."""
    one = pc.ThresholdModel().simulate(firms=100, periods=20)
    panel = pd.concat([one.assign(product=k) for k in range(4)])
    frequencies = pc.price_changes(one).eval("moved = change != 0").groupby("firm")["moved"].mean()
    covariance = pc.bootstrap_covariance(panel, lambda p: pc.price_moments(p)[:1], draws=300, by=by)
    assert covariance.iloc[0, 0] == pytest.approx(frequencies.var() / blocks, rel=0.25)
