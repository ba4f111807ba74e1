from itertools import product

import numpy as np
import pytest
import sympy as sp
from scipy import stats


def test_more_industries_or_more_years(drawn):
    def error(n, years, rho):
        covariance = np.full((n, n), rho) + (1 - rho) * np.eye(n)
        return np.sqrt(covariance.mean() / years)

    for q in drawn("6a"):
        now = error(q.n, q.years, q.rho)
        assert error(2 * q.n, q.years, q.rho) / now == pytest.approx(q.wider)
        assert error(q.n, 2 * q.years, q.rho) / now == pytest.approx(q.longer)


def test_the_frequency_rises_with_the_square_of_the_shock(drawn):
    for q in drawn("6b"):
        gaps = stats.triang(0.5, loc=-q.c, scale=2 * q.c)
        shocks = np.array([0, q.small, q.large])
        usual, *shocked = gaps.cdf(shocks - q.b) + gaps.sf(shocks + q.b)
        assert q.large <= q.c - q.b and usual == pytest.approx(q.usual)
        assert shocked - usual == pytest.approx([q.extra_small, q.extra_large])
        assert q.extra_small < 0.02 / 4 and q.extra_large > 0.02 * 4


def test_a_fingerprint_without_menu_costs(drawn):
    alpha, beta, eps = sp.symbols("alpha beta eps")
    for slope, size in [(alpha, eps), (beta, -eps)]:
        assert sp.expand(slope * eps - (alpha + beta) * eps / 2 - (alpha - beta) * size / 2) == 0

    # Every combination of a kind, a sign, the placebos' sign and kind, and an aggregate shock.
    cases = product([0, 1], [-1, 1], [-1, 1], [0, 1], [-2, 1, 3])
    kind, sign, next_sign, other, S = np.array(list(cases)).T
    for q in drawn("6c"):
        sizes, slopes = np.array([q.low, q.high]), np.array([q.calm, q.wild])
        own = sign * sizes[kind]
        inflation = -0.3 * own + slopes[kind] * S
        ahead, stranger = next_sign * sizes[kind], next_sign * sizes[other]
        for shock, tau in [(own, q.tau), (ahead, q.tau), (stranger, 0)]:
            up, down = shock.clip(min=0), shock.clip(max=0)
            X = np.column_stack([up * S, down * S, up, down, S, np.ones(len(S))])
            found = np.linalg.lstsq(X, inflation)[0]
            assert found[0] - found[1] == pytest.approx(tau, abs=1e-8)
