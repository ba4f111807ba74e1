assert np.allclose(packaged, by_hand, atol=0.02) and 0.6 < 1 - by_hand[0] < 0.67
small, statistic = effects["Simulated, 1%"], effects["Statistic"]
assert np.allclose(effects["Frequency"].iloc[:5], 0.2, atol=0.003)
assert 4.5 < small.iloc[:5].max() / small.iloc[:5].min() < 5.6
goods = ["One good", "Two goods", "Three goods"]
assert all(responses[1, name]["output"][4] < 0.04 for name in goods)
assert impact.loc[1].loc[goods, "selection"].is_monotonic_decreasing
assert impact.loc[1].loc["Thresholds and inertia", "selection"] < 0
july, january = (seasons[name]["cumulative"].iloc[-1] for name in ("July", "January"))
assert 1.17 < july / january < 1.33

optimising = statistic.drop("Thresholds and inertia")
assert optimising.rank().equals(small[optimising.index].rank())
assert (optimising / small).drop("Calvo").dropna().between(1.15, 1.55).all()
assert small["Thresholds and inertia"] > 1.4 * statistic["Thresholds and inertia"]
assert np.allclose(effects.loc[goods, "Simulated, 12%"], 0.5, atol=0.06)
assert np.allclose(finer["Statistic"] - finer["Effect"], [1 / 2, 1 / 8, 1 / 32], atol=0.002)
assert 1.45 < pooled / standardised < 1.6
