import math
from dataclasses import fields

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import pricecourse as pc
from pricecourse.replication import published
from pricecourse.replication._nilsen_vange import ROWS

Model = pc.ThresholdModel
FRICTIONLESS = {"upper": 0, "lower": 0, "inertia_up": 0, "inertia_down": 0, "dead_band": 0}
MODELS = st.builds(
    Model,
    sigma=st.floats(0.03, 0.08),
    upper=st.floats(0, 0.2),
    lower=st.floats(-0.2, 0),
    inertia_up=st.floats(0.1, 0.8),
    inertia_down=st.floats(0.1, 0.8),
    january=st.floats(0, 1),
)


def test_the_papers_first_column_replicates_but_for_rank_2():
    misses = Model().moments() - published("nilsen-vange")["Table 1", :, "Full"][ROWS].to_numpy()
    allowed = [0.003] * 5 + [0.008, 0.02, 0.02] + [0.001] * 5
    assert list(misses.index[misses.abs() > allowed]) == ["rank2"]


def test_without_frictions_the_moments_are_those_of_a_normal():
    moments, normal = Model(**FRICTIONLESS).moments(), stats.norm(0.0025, 0.0417)
    shares = np.diff(normal.cdf([-0.05, -0.025, -0.005, 0.005, 0.025, 0.05]))
    np.testing.assert_allclose(moments[:5], shares, atol=0.0015)
    ranks = [stats.beta(13 - k, k).expect(normal.ppf) for k in (12, 11, 2, 1)]
    np.testing.assert_allclose(moments[8:], [0.0417, *ranks], atol=3e-4)


@settings(max_examples=20)
@given(MODELS)
def test_paths_obey_the_papers_equations(m):
    panel = m.simulate(firms=5, periods=30, shocks=True, burn_in=7)
    for _, rows in panel.groupby("firm"):
        best, target, price = np.log(rows[["frictionless", "target", "price"]]).to_numpy().T
        for t in range(1, 30):
            y = m.january if t % 12 == 0 else 1
            waits = y * m.lower <= best[t] - target[t - 1] <= y * m.upper
            assert target[t] == pytest.approx(target[t - 1] if waits else best[t], abs=1e-12)
            distance = target[t] - price[t - 1]
            speed = 1 - (m.inertia_up if distance > 0 else m.inertia_down)
            expected = speed * distance if abs(distance) > 0.005 else 0
            assert price[t] - price[t - 1] == pytest.approx(expected, abs=1e-12)


@settings(max_examples=15)
@given(MODELS)
def test_the_fast_moments_are_those_of_the_panel(m):
    panel = m.simulate(firms=700, periods=48, seed=3, burn_in=84).query("period >= 11")
    pd.testing.assert_series_equal(m.moments(700, 36, 3), pc.threshold_moments(panel), atol=2e-3)


def test_what_cannot_be_computed_is_not_a_number():
    moments = Model(**FRICTIONLESS | {"sigma": 0.0005}).moments(firms=50, periods=6)
    assert list(moments.index[moments.isna()]) == ["corr_up", "corr_down", *moments.index[9:]]


def test_gaps_and_dates_in_a_panel():
    panel = Model().simulate(firms=40, periods=36)
    holed = panel.query("not (firm < 20 and period == 15)").sample(frac=1, random_state=0)
    changes = np.log(holed.pivot(index="period", columns="firm", values="price")).diff()
    years = [changes.loc[start : start + 11].dropna(axis=1) for start in (12, 24)]
    moments = pc.threshold_moments(holed)
    assert moments["rank1"] == pytest.approx(pd.concat([year.max() for year in years]).mean())
    assert moments["zero"] == pytest.approx(
        (changes.abs() <= 0.005).sum().sum() / changes.count().sum()
    )
    rises = changes.where(changes > 0.005).unstack()
    assert moments["corr_up"] == pytest.approx(rises.corr(changes.shift().unstack()))
    dated = holed.assign(period=pd.PeriodIndex.from_ordinals(holed["period"] + 408, freq="M"))
    pd.testing.assert_series_equal(pc.threshold_moments(dated), moments)


def test_other_frequencies_are_refused():
    panel = Model().simulate(firms=2, periods=8)
    with pytest.raises(ValueError, match="monthly"):
        pc.threshold_moments(
            panel.assign(period=pd.PeriodIndex.from_ordinals(panel["period"], freq="Q"))
        )


@pytest.mark.parametrize(
    ("field", "value"),
    [("lower", 0.1), ("upper", -0.1), ("inertia_up", 1), ("january", 2)]
    + [(field.name, math.nan) for field in fields(Model)],
)
def test_impossible_parameters_are_named(field, value):
    with pytest.raises(ValueError, match=f"^{field} must"):
        Model(**{field: value})
