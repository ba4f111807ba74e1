assert (report["counts"]["zero prices"], report["counts"]["exact duplicates"]) == (150, 40)
assert all(
    abs(x / getattr(truth, name) - 1) < 0.05 for name, x in fit.estimates["estimate"].items()
)
assert compared.loc["Share of small changes", "Menu cost"] < 0.005
assert np.allclose(compared["Thresholds"], compared[SOURCE], rtol=0.05)
totals = {name: responses[1, name]["cumulative"].iloc[-1] + 0.5 for name in models}
assert abs(totals["Thresholds"] - 3.5) < 0.25 and abs(totals["Menu cost"] - 1) < 0.2
rounds_to(facts.loc["As recorded", "Statistic, months"], "2.8")
assert (
    damage["Kurtosis"].iloc[1] > 20 * damage["Kurtosis"].iloc[0] > 19 * damage["Kurtosis"].iloc[2]
)
assert 0.015 < precision["S.e."].iloc[-1] / precision["Estimate"].iloc[-1] < 0.025
