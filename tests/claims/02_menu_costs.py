rounds_to(B * 0.02**2, "0.08%")
rounds_to(width, "5%")
assert np.allclose(sawtooth["Exact"], sawtooth["Formula (2.3)"], rtol=0.05)
assert 11.5 < sawtooth.loc["Months between changes", "Exact"] < 13
assert 0.92 < run["frequency"] / (sigma**2 / b**2) < 1

rounds_to(lam, "11%")
rounds_to([run["frequency"], sigma**2 / b**2], "17%")
rounds_to(calvo_response[0], "11%")
rounds_to(100 * b, "7.2")
assert 0.43 < menu_response[0] < 0.5

rounds_to(implied_cost, "7%")
rounds_to(implied_sigma, "3.7%")
rounds_to(observed_frequency * implied_cost, "0.6%")
assert frequencies[1] < 1.05 * frequencies[0] and frequencies[-1] > 2 * frequencies[0]
assert 6.5 < calvo_output / menu_output < 7.5

# Placebo: the same number of adjusters, drawn by lottery, absorb only their own share.
assert abs(calvo_response[0] - lam) < 1e-3
assert abs(bands[np.argmin(losses)] / b - 1) < 0.11

low, higher = moments.iloc[0], moments.iloc[1]
more_rises = higher["frequency"] * higher["share_up"] - low["frequency"] * low["share_up"]
assert abs(higher["frequency"] - low["frequency"]) < 0.25 * more_rises

# At one frequency, kurtosis ranks the effects on output: menu costs, a fixed term, then Calvo.
# A fixed term's changes are normal, with a kurtosis of 3, and a lottery's have 3 (2 - lam).
term, sizes = round(1 / lam), before[np.abs(before) > b]
term_output = np.sum(1 - np.arange(1, term + 1) / term)
assert np.mean(sizes**4) / np.mean(sizes**2) ** 2 < 3
assert menu_output < term_output < calvo_output

# Caballero and Engel's formula, against the simulation.
assert abs(lam + from_edges - menu_response[0]) < 0.02
assert 0.7 < from_edges / (lam + from_edges) < 0.8

# The coin-flip walk: solve its equations for the expected wait directly.
inside = np.arange(-9, 10)
flips = np.eye(19) - (np.eye(19, k=1) + np.eye(19, k=-1)) / 2
assert np.allclose(np.linalg.solve(flips, np.ones(19)), 10**2 - inside**2)

# The simulated responses against the package's quadrature, and against Calvo's closed form.
monthly = pc.CalvoPlusModel(menu_cost=K, free=0, sigma=sigma, theta=theta).solve()
_, monthly_b = monthly.inaction_band()
exact = pc.impulse_response(monthly, delta, economy.horizon)["price_level"] / delta
ours, _, _ = price_response(economy, menu_cost_rule(monthly_b), delta)
assert monthly_b < b and np.abs(ours - exact.to_numpy()).max() < 0.02
assert np.abs(calvo_response - (1 - (1 - lam) ** np.arange(1, 14))).max() < 0.005

# Another seed or twice the burn-in changes only the noise. No burn-in changes the answer.
rounds_to(economy.burn_in, "40")
band_rule = menu_cost_rule(b)
reseeded = price_response(Economy(sigma, horizon=1), band_rule, delta, seed=1)[0][0]
longer = price_response(Economy(sigma, burn_in=80, horizon=1), band_rule, delta)[0][0]
unburnt = price_response(Economy(sigma, burn_in=0, horizon=1), band_rule, delta)[0][0]
assert 0 < abs(reseeded - menu_response[0]) < 0.02 and abs(longer - menu_response[0]) < 0.02
assert unburnt < menu_response[0] / 2

# Adjusters with large gaps, chosen before the shock, absorb only their own share of it.
chosen = np.abs(before) > b
assert np.isclose(np.mean(chosen * (before - after)) / delta, lam)

# The size of the shock matters only with a menu cost.
assert np.isclose(absorbed(delta), menu_response[0]) and (np.diff(shares) > 0).all()
assert absorbed(0.1) > 0.85 and np.mean(np.abs(before - 0.1) > b) > 0.7
large = price_response(Economy(sigma, 40_000, horizon=1), calvo_rule(lam), 0.1)[0][0]
assert abs(large - lam) < 0.01
