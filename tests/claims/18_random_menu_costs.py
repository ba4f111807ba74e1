rounds_to(facts["Frequency"], "23.9%")
rounds_to(facts.loc["Fixed cost", "Kurtosis"], "1.3")
rounds_to(facts.loc["Calvo", "Kurtosis"], "5.3")
assert facts.loc["Fixed cost", "Share small"] == 0
assert np.allclose(frequency * facts["Standard deviation"].dropna() ** 2, sigma**2, rtol=1e-3)
packaged = pc.CalvoPlusModel(menu_cost=costs["Calvo-plus"], free=0.75 * frequency, sigma=sigma)
theirs = packaged.solve().moments()[["frequency", "abs_size", "kurtosis"]]
assert np.allclose(facts.loc["Calvo-plus", ["Frequency", "Mean size", "Kurtosis"]], theirs, 1e-3)
for model in examples.values():  # the opening figure
    rounds_to(model.solve().moments()["frequency"], "23.9%")
    assert abs(model.solve().median_size() - 0.085) < 0.0005
far = [states[name]["adjusters"].loc[0.2:].sum() for name in ("Fixed cost", "Calvo-plus")]
assert far[1] > 2 * far[0]

# The recovered hazard is the true one, for other samples too, except in the bin that has an edge.
for name in tried:
    for seed in (0, 1, 2):
        found = recover_hazard(draw_changes(states[name], 20_000, seed), frequency, gaps)
        misses = (found - np.interp(found.index, gaps, states[name]["hazard"])).abs()
        assert misses.median() < 0.015 and (misses > 0.1).sum() <= 2, (name, seed)
mixed = recovered["Two Calvo sectors"]
assert mixed.loc[-0.03:0.03].mean() > 1.3 * mixed.loc[0.2:0.3].mean()
# Standardising each sector first removes the false slope.
mended = recover_hazard(np.concatenate([0.125 * x / x.std() for x in own]), frequency, gaps)
assert abs(mended.loc[-0.03:0.03].mean() / mended.loc[0.2:0.3].mean() - 1) < 0.1

assert np.allclose(effects + 0.5, effects[["κ/(6f) - ½"]] + 0.5, rtol=3e-3)
rounds_to(effects.loc["Calvo", "Cumulative effect"], "3.18")
rounds_to(effects.loc["Fixed cost", "Cumulative effect"], "0.41")
thin, _, fat = (row for _, row in tails.iterrows())
rounds_to(describe(fat_state)["Frequency"], "23.9%")
assert 4 < fat["Kurtosis"] < 5 and 1 < fat["Cumulative effect"] / thin["Cumulative effect"] < 1.2
assert fat["κ/(6f) - ½"] > 0.8 * tails.loc["Calvo", "Cumulative effect"]
assert misread.loc[0.2:0.3].max() < 0.5 and (fat_state["hazard"].loc[0.2:0.3] == 1).all()
halved = replace(calm["Fixed cost"], sigma=sigma / 2, menu_cost=calm["Fixed cost"].menu_cost / 4)
sooner = effect_and_statistic(halved, 0.005)
assert sooner["statistic"] > 1.2 * sooner["effect"]
excess = {name: rows["statistic"] / rows["effect"] for name, rows in drifting.items()}
assert all(abs(ratio[0.0] - 1) < 1e-8 for ratio in excess.values())
assert all(rows["effect"].is_monotonic_decreasing for rows in drifting.values())
assert drifting["Fixed cost"]["statistic"].is_monotonic_increasing
rounds_to(excess["Fixed cost"][0.005] - 1, "7%")
assert 1 < excess["Calvo-plus"][0.005] < excess["Fixed cost"][0.005]
rounds_to(excess["Fixed cost"][0.025], "2.8")

moves = [{}, {"free": 0}, {"menu_cost": 1}]
start, no_free, costly = (pc.CalvoPlusModel(**x).solve() for x in moves)
rounds_to(start.inaction_band()[1], "16.0%")
rounds_to(no_free.inaction_band()[1], "14.8%")
rounds_to(start.cumulative_effect() + 0.5, "1.60")
rounds_to(no_free.cumulative_effect() + 0.5, "1.75")
rounds_to(no_free.moments()["frequency"], "10.8%")
assert abs(no_free.moments()["kurtosis"] / start.moments()["kurtosis"] - 0.5) < 0.02
rounds_to(costly.moments()["frequency"], "17.9%")
rounds_to(costly.moments()["kurtosis"], "5.3")
assert 2.9 < (costly.cumulative_effect() + 0.5) / (start.cumulative_effect() + 0.5) < 3.2

uniform, lottery, smooth = compared["κ/(6f) - ½"] + 0.5
assert uniform < smooth < 1.2 * uniform < lottery / 2
growth = measured.loc["With errors"] / measured.loc["True"]
assert growth["Frequency"] > 1.05 and abs(growth["κ/(6f)"] - 1) < 0.005
assert spiked.loc[-0.01:0.01].item() > 10 * spiked.loc[0.035:0.07].max()
rounds_to(sigma, "6.1%")
rounds_to(misread.loc[0.2:0.3].mean(), "0.15")

# Shocks must be permanent. If they fade by 0.8 a period, a Calvo spell of T periods ends in a
# change whose variance goes with 1 - 0.8^T. The flat hazard then seems to rise, and (18.8) is low.
draws = np.random.default_rng(0)
faded = draws.normal(scale=np.sqrt(1 - 0.8 ** draws.geometric(frequency, 100_000)))
seeming = recover_hazard(0.125 * faded / faded.std(), frequency, gaps)
assert seeming.loc[0.2:0.3].mean() > 1.3 * seeming.loc[-0.03:0.03].mean()
assert stats.kurtosis(faded, fisher=False) / (6 * frequency) - 0.5 < 0.75 * (1 / frequency - 1)
