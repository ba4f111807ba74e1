import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.special import softmax

import pricecourse as pc

TRUTH = np.array([[-2, 1.5, -0.02], [-1, -0.5, 0.01]])


def chances(b, x):
    return softmax(np.insert(np.insert(x, 0, 1, axis=-1) @ b.T, 1, 0, axis=-1), axis=-1)


@pytest.fixture(scope="module")
def data():
    rng = np.random.default_rng(0)
    x = rng.normal([0.5, 20], [1, 30], (20_000, 2))
    direction = (rng.random((20_000, 1)) > chances(TRUTH, x).cumsum(axis=1)).sum(axis=1) - 1
    return pd.DataFrame(x, columns=["a", "b"]).assign(
        direction=direction, firm=np.arange(20_000) % 200
    )


def test_known_coefficients_are_recovered(data):
    estimates = pc.adjustment_logit(data, ["a", "b"]).estimates
    assert (np.abs(estimates["coefficient"] - TRUTH.ravel()) < 3 * estimates["se"]).all()


def test_effects_are_finite_differences(data):
    estimates = pc.adjustment_logit(data, ["a", "b"]).estimates
    b, x = estimates["coefficient"].to_numpy().reshape(2, 3), data[["a", "b"]]
    for column, steps, scale in [
        ("effect", np.eye(2) * 1e-5, 1e5),
        ("effect_sd", np.diag(x.std()), 1),
    ]:
        high, low = (chances(b, x.mean().to_numpy() + sign * steps / 2) for sign in (1, -1))
        np.testing.assert_allclose(
            estimates[column].dropna(), scale * (high - low).T[::2].ravel(), rtol=1e-5
        )


def test_clustered_errors_agree_with_statsmodels(data):
    ours = pc.adjustment_logit(data, ["a", "b"], cluster="firm")
    model = sm.MNLogit(
        data["direction"].map({0: 0, -1: 1, 1: 2}), sm.add_constant(data[["a", "b"]])
    )
    theirs = model.fit(disp=False, cov_type="cluster", cov_kwds={"groups": data["firm"]})
    np.testing.assert_allclose(ours.estimates["se"], theirs.bse.to_numpy().T.ravel(), rtol=1e-3)
    margins = theirs.get_margeff(at="mean").margeff_se[:, 1:].T.ravel()
    np.testing.assert_allclose(ours.estimates["effect_se"].dropna(), margins, rtol=1e-3)
    assert ours.pseudo_r2 == pytest.approx(theirs.prsquared)


def test_joint_adjustment_separates_the_logit():
    pairs = pc.synchronisation(pc.MultiProductModel().solve().simulate(200, 60))
    logit = pc.adjustment_logit(pairs, ["firm_up", "firm_down"])
    assert logit.status == "separated" and "SEPARATED" in repr(logit)
    assert logit.estimates.isna().all(axis=None)


def test_one_rare_level_is_enough_to_separate_and_is_named(data):
    rare = data.index.isin(data.query("direction == 0").index[:3])
    logit = pc.adjustment_logit(data.assign(kind=np.where(rare, "rare", "common")), ["a", "kind"])
    assert logit.separated_by == ("kind: rare",)


def test_one_exception_is_enough_not_to_separate():
    x = np.repeat([0, 0, 0, 1, 1, 1], [5000, 1, 1, 1, 500, 500])
    direction = np.repeat([0, -1, 1, 0, -1, 1], [5000, 1, 1, 1, 500, 500])
    logit = pc.adjustment_logit(pd.DataFrame({"x": x, "direction": direction}), ["x"])
    assert logit.estimates["rrr"]["up", "x"] == pytest.approx(500 * 5000)


def test_missing_rows_are_counted(data):
    logit = pc.adjustment_logit(data.assign(a=data["a"].where(data.index >= 7)), ["a"])
    assert (logit.observations, logit.dropped) == (19_993, 7)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.assign(b=2 * d["a"] + 1), "'b' is constant, or a combination"),
        (lambda d: d.assign(b=np.inf), "finite"),
        (lambda d: d.query("direction >= 0"), "all of -1, 0 and 1"),
        (lambda d: d.drop(columns="b"), "'b'"),
    ],
)
def test_unusable_data_are_refused(data, spoil, message):
    with pytest.raises(ValueError, match=message):
        pc.adjustment_logit(spoil(data), ["a", "b"])
