assert np.sum((option > 0) != waits(model)) < 0.02 * np.sum(option > 0)
ours, tuned = results["Printed costs"], results["Matched costs"]
rounds_to(ours.loc["Frequency", 3], "27%")
assert np.allclose(tuned.loc["Mean absolute size"], table8.loc["Mean absolute size"], rtol=0.055)
assert ours.loc["99th percentile", 3] < ours.loc["99th percentile", 2]
assert tuned.loc["99th percentile"].is_monotonic_increasing
assert np.allclose(costs["Matched, per good"], 0.44, atol=0.02)
assert np.allclose(costs["Correlation"].dropna(), 1)

assert flexible_error < 1e-5
rounds_to(recipe["Frequency"].min(), "16.1%")
rounds_to(recipe["Frequency"].max(), "17.9%")
rounds_to(recipe["Share of small changes"].max(), "1.3%")
gap = ours.loc["Frequency", 1] - table8.loc["Frequency", 1]
assert 0.4 < (ours.loc["Frequency", 1] - recipe["Frequency"].min()) / gap < 0.5

one, joint, apart, elastic, correlated, subsets, interacting, demand = compared.to_dict("records")
small = "Share of small changes"
assert max(row[small] for row in (apart, elastic, subsets, demand)) < 0.001
assert elastic["Frequency"] > one["Frequency"] and abs(elastic["Correlation"]) < 0.02
assert correlated[small] < joint[small] and correlated["Frequency"] < joint["Frequency"]
assert abs(interacting["Frequency"] - joint["Frequency"]) < 0.005
assert demand["Share of increases"] == 1 and subsets["Correlation"] < 0.1

assert trend["Both up"].iloc[0] > trend["Both down"].iloc[0] + 0.1
assert np.allclose(trend.iloc[1], 0.5, atol=0.03)
shortfalls = radii["Formula (8.5)"] - np.array(list(radii.values())[:3])
assert np.allclose(shortfalls[1:] / shortfalls[:-1], 0.5, atol=0.08) and 1.2 < shortfalls[0] < 1.45
assert scope.loc[0.25, small] < scope.loc[0, small] / 3 < scope.loc[0.25, "Correlation"]
