assert np.sum((option > 0) != full_region) < 0.02 * np.sum(option > 0)
small = "Share of small changes"

# The experiments.
usual, dear, alike, inflated = (facts for _, _, facts in shadows.values())
rounds_to(usual["frequency"], "21%")
rounds_to(dear["frequency"], "9%")
rounds_to([usual["share_small"], dear["share_small"]], "21%")
assert shadows["Menu cost of 3%"][0].sum() > 1.5 * full_region.sum()
rounds_to(alike["share_small"], "16%")
assert inflated["share_small"] < usual["share_small"] - 0.03
near_diagonal = []
for setting in ({}, {"correlation": 0.6}, {"inflation": 0.016}):
    moved = pc.price_changes(simulated(replace(model, **setting)))
    both = moved.query("change != 0").pivot(index=["firm", "period"], columns="product")["change"]
    near_diagonal.append(((both[0] - both[1]).abs() < both.abs().max(axis=1) / 2).mean())
assert min(near_diagonal[1:]) > 1.2 * near_diagonal[0]

steps = ours.diff(axis=1).dropna(axis=1)
assert (steps.loc[["Frequency", small]] > 0).all(axis=None)
assert (steps.loc["Mean absolute size"] < 0).all()
assert ours.loc[small, 1] < 1e-3 and abs(ours.loc[small, 3] - 0.25) < 0.01
neither, average, marginal, both = (row for _, row in sources.iterrows())
for row in (average, marginal):
    assert neither["Frequency"] + 0.02 < row["Frequency"] < both["Frequency"]
    assert row["Mean absolute size"] < neither["Mean absolute size"]
assert average[small] < 1e-3 and abs(marginal[small] - both[small]) < 0.02
producers = paper["Facts"].unstack()[["1 to 3", "Over 7"]].loc[shown]
assert np.allclose(producers, [[0.2, 0.29], [0.085, 0.066], [0.38, 0.55]])
rounds_to(producers.loc[small, "1 to 3"], "38%")

for n in (1, 2, 3, 10):
    drawn = stats.kurtosis(sphere_changes(n, radius=1), fisher=False)
    assert abs(drawn - 3 * n / (n + 2)) < 0.05
kurtoses = [pc.alvarez_lippi(n, 0.0035 * n)["kurtosis"] for n in (1, 2, 1000)]
assert np.allclose(kurtoses, [1, 1.5, 3], atol=0.01)
shares = [pc.alvarez_lippi(n, 0.0035)["share_small"] for n in (1, 2, 3, 5, 10, 50, 1000)]
assert (np.diff(shares) > 0).all()
rounds_to(shares[-2:], "31%")
assert paper["Facts", "Kurtosis"].min() > 3 and producers.loc[small].min() > shares[-1]
assert paper["Table 24", small, "2 goods, any subset"] > 0.2

one = moments(printed[1])
apart, elastic, alike, subsets, joint = compared.to_dict("records")
assert max(row[small] for row in (apart, elastic, alike, subsets)) < 0.001
assert joint[small] > 0.2 and np.isclose(joint["Correlation"], 1)
assert abs(apart["Frequency"] - one["Frequency"]) < 0.003 and abs(apart["Correlation"]) < 0.02
assert elastic["Frequency"] > one["Frequency"] and abs(elastic["Correlation"]) < 0.02
assert elastic["Mean absolute size"] < one["Mean absolute size"]
assert 0.05 < alike["Correlation"] < 0.3
assert subsets["Correlation"] < 0.1 and abs(subsets["Frequency"] - apart["Frequency"]) < 0.005

assert trend.iloc[0, 1] < trend.iloc[0, 0] - 0.01
assert np.allclose(trend["Both up"], trend["Increases, 2 goods"], atol=0.03)
assert trend["Both up"].iloc[0] > trend["Both down"].iloc[0] + 0.1
assert np.allclose(trend.iloc[1], 0.5, atol=0.03)
shortfalls = radii["Formula (8.5)"] - np.array(list(radii.values())[:3])
assert np.allclose(shortfalls[1:] / shortfalls[:-1], 0.5, atol=0.08) and 1.2 < shortfalls[0] < 1.45
assert scope.loc[0.25, small] < scope.loc[0, small] / 3 < scope.loc[0.25, "Correlation"]
