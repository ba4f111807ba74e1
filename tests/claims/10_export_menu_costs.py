steps = sticky.diff().iloc[1:].abs().where(lambda change: change > 1e-9)
assert steps["export"].count() < steps["home"].count()
assert steps["export"].mean() > steps["home"].mean()
assert np.allclose(flexible["home"], flexible["export"], atol=0.01)
assert (sticky - flexible).abs().max(axis=None) < 10
technology = np.linspace(-0.2, 0.2, 9)
assert np.allclose(free.rule("export", technology, exchange_rate=0.1)[1], -technology, atol=1e-5)
assert np.allclose(half_width, guide, rtol=0.06)
rounds_to(model.rho, "0.96")
rounds_to(model.sigma, "2.1%")
rounds_to(model.inflation, "0.21%")
rounds_to(model.inflation_sd, "0.37%")
rounds_to(model.exchange_rho, "0.976")
rounds_to(model.exchange_sd, "1.8%")
assert model.theta == 4
spread = model.exchange_sd / np.sqrt(1 - model.exchange_rho**2)
rounds_to(stats.lognorm.mean(model.theta / 2 * spread), "1.01")
rounds_to(stats.chi2.ppf(0.95, 1), "3.84")
rounds_to(drop, "1.92")

# The recap: the curvature by finite differences, and the band against the solver's.
z = np.exp([-1e-3, 0, 1e-3])
B = -np.diff(z**-model.theta * (z - (model.theta - 1) / model.theta), 2)[0] / 2e-6
rounds_to(B, "1.5")

# The slider's experiment.
equal, usual, dear = (long_run[K][["frequency", "abs_size"]].to_numpy() for K in (0.4, 1.5, 6))
assert np.allclose(equal, solution.price_moments("home")[["frequency", "abs_size"]], rtol=0.025)
rounds_to(usual[0], "8.3%")
rounds_to(dear[0], "3.8%")
rounds_to(usual[1], "6.8%")
rounds_to(dear[1], "9.4%")

rounds_to(ratio["frequency"], "0.48")
assert 4 < ratio["frequency"] ** -2 < 4.5
rounds_to(firms["frequency"]["home"], "15.9%")
rounds_to(firms["frequency"]["export"], "7.7%")
rounds_to(our_costs[0], "0.4%")
assert round(our_costs[1] / our_costs[0]) == 4
assert true_cost == model.export_menu_cost == paper["Table 16", "Median", "Frequency"]
# Solving at the interpolated cost returns the target.
back = replace(model, export_menu_cost=our_costs[1]).solve().price_moments("export")
assert np.isclose(back["frequency"], firms["frequency"]["export"], rtol=0.01)

# The likelihood, against (10.4) written out and against the package's.
own = simulate_exports(costs[4])
miss, omega = observed - own.mean(axis=0), np.cov(own.T)
written_out = -(miss @ np.linalg.solve(omega, miss) + np.log(np.linalg.det(2 * np.pi * omega))) / 2
assert np.isclose(on_grid[4], written_out)
packaged = pc.menu_cost_likelihood(model, "export", costs[::2], progress=False).estimate(
    frequency=observed[0], abs_size=observed[1]
)
assert np.allclose([likeliest, low, high], list(packaged[["estimate", "lower", "upper"]]), rtol=0.1)
assert len(fresh) == 500
assert costs[0] < low < true_cost < high < costs[-1]
assert np.allclose([likeliest / low, high / likeliest], 2, rtol=0.1)
assert 3 < np.median(highs / lows) < 5
assert (np.diff(np.sign(np.diff(curve[curve > curve.max() - 10]))) != 0).sum() == 1
assert 0.92 < coverage < 0.98 and abs(np.median(peaks) / true_cost - 1) < 0.08
others = simulate_exports(true_cost, seed=2)
other_curves = [synthetic_log_likelihood(K, simulate_exports, others) for K in costs]
_, other_lows, other_highs = np.transpose([read_off(one) for one in np.transpose(other_curves)])
assert 0.92 < np.mean((other_lows <= true_cost) & (true_cost <= other_highs)) < 0.98
assert abs(narrower / 23**0.5 - 1) < 0.15

# The matched firms' frequency, and the same on other shocks.
rounds_to(matched[0], "1.9%")
assert abs(matched[0] / our_costs[1] - 1) < 0.2 and 9 < matched[2] / matched[1] < 11
assert costs[0] < matched[1] and matched[2] < costs[-1]
reseeded = read_off(
    [synthetic_log_likelihood(K, lambda K: simulate_exports(K, 3)[:, :1], seen) for K in costs]
)
assert np.allclose(reseeded, matched, rtol=0.25)

# The sizes.
on_curve = np.interp(-firms["frequency"], -line["frequency"] / 100, line["abs_size"] / 100)
at_home_miss, abroad_miss = firms["abs_size"] / on_curve - 1
assert abs(at_home_miss) < 0.12 and abroad_miss > 0.5
rounds_to(ratio["frequency"] ** -0.5, "1.4")
rounds_to(ratio["abs_size"], "2.5")
for moments in by_cost.values():
    rounds_to(moments.loc[0.003:0.025].eval("frequency * abs_size**2"), "0.0004")
# Each market's own medians miss the same way, and the paper's destinations do not miss.
of_medians = medians.loc["export"] / medians.loc["home"]
assert of_medians["abs_size"] * of_medians["frequency"] ** 0.5 > 1.25
assert 3 < cost_ratio(medians, "frequency") < 7
rounds_to([paper["Table 16", "Median", moment] for moment in ("Frequency", "Size")], "1.5%")

rounds_to(larger.sigma, "3.4%")
from_frequency, from_size = (calibrated("export", *moment) for moment in data.items())
assert from_size > 5 * from_frequency and from_frequency < min(agreed)
assert max(agreed) < 1.25 * min(agreed) and 0.025 < min(agreed) < max(agreed) < 0.1
assert 9 < agreed[0] / our_costs[0] < 11

# No target is off the grid.
for sample in samples.values():
    for market in MARKETS:
        reach = by_cost[market][sample.columns]
        assert sample.loc[market].between(reach.min(), reach.max()).all()
rounds_to(cost_ratios["Frequency"].min(), "3")
rounds_to(cost_ratios["Frequency"].max(), "7")
assert np.ptp(cost_ratios["Size"]) > 3 * np.ptp(cost_ratios["Frequency"])
assert (cost_ratios > 1).all(axis=None)
assert (cost_ratios.max(axis=1) > 2 * cost_ratios.min(axis=1)).sum() == 3
# The fourth-root rule has no seed or grid, and gives ratios a little above the model's.
for name, sample in samples.items():
    by_rule = (sample["frequency"]["home"] / sample["frequency"]["export"]) ** 2
    assert 1 < by_rule / cost_ratios["Frequency"][name] < 1.15

assert np.all(np.diff(by_correlation) > 0) and np.isclose(by_correlation[-1], 1)
assert np.all(np.diff(by_sigma) > 0)


def sweep(parameter, values, market="export"):
    moments = pc.comparative_statics(model, parameter, values, market=market)
    return moments[["frequency", "abs_size"]].to_numpy()


# The laboratory's experiments.
calm, wild = sweep("exchange_sd", [0, 0.032])[:, 0]
rounds_to(calm, "8.2%")
rounds_to(wild, "8.6%")
home_moments, export_moments = (sweep("sigma", [0.021, 0.03], market) for market in MARKETS)
for before, after in (home_moments, export_moments):
    assert np.allclose(after / before, [1.4, 1.2], rtol=0.04)
assert np.allclose(export_moments[:, 0] / home_moments[:, 0], 0.5, atol=0.02)
