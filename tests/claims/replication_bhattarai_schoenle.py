from dataclasses import replace

for goods, whole_firm in [(2, "1.3%"), (3, "2.25%")]:
    model = pc.MultiProductModel(goods=goods)
    rounds_to(model.goods * model.menu_cost, whole_firm)
    dear = replace(model, menu_cost=model.goods * model.menu_cost).solve(detail=0.7, tolerance=1e-3)
    frequency = pc.price_moments(dear.simulate(200, 100, independent=True))["frequency"]
    assert frequency < 0.9 * table8["Published", GOODS[model.goods]][FREQUENCY]

assert counts.loc["Table 8"].sum().tolist()[:3] == [27, 8, 21]
assert (cells.loc["Table 8", "outcome"] == "unexplained").sum() == 4
gaps = (table8["Reading"] / table8["Published"] - 1).loc[[FREQUENCY, SIZE]]
assert gaps.abs().max(axis=None) < 0.03
assert (cells.loc[("Table 8", "1 good"), "outcome"] == "unexplained").sum() == 2
alone, apart = cells.loc["Table 8", "1 good"], cells.loc["Table 23", "2 separate firms"]
rounds_to(alone.loc["Kurtosis", "published"], "1.38")
rounds_to(apart.loc["Kurtosis", "published"], "1.55")
rounds_to(alone.loc["99th percentile", "published"], "7.09%")
rounds_to(apart.loc["99th percentile", "published"], "8.02%")
rounds_to(alone.loc["Kurtosis", "ours"], "1.46")
shape = ["Kurtosis", "99th percentile"]
assert alone.loc[shape, "ours"].between(*(x.loc[shape, "published"] for x in (alone, apart))).all()
rounds_to(alone.loc[SMALL, "published"], "1.33%")
rounds_to(apart.loc[SMALL, "published"], "3.01%")

rounds_to(one.beta, "0.997")
for row, sign in [(FREQUENCY, 1), (SIZE, -1)]:
    assert (sign * (levels[row, "As printed"] - levels[row, "Published"]) > 0).mean() > 0.7
    fitted = levels.loc["Table 8", row]
    assert (fitted["Less foresight"] / fitted["Published"] - 1).abs().max() < 0.05
assert counts.iloc[-1].tolist() == [67, 19, 21, 35]
# Lecture 8 says this of Tables 21 to 26.
assert (distinct.query("table != 'Table 8'")["verdict"] == "matches").mean() < 0.5
gained = (counts["Less foresight"] - counts["Reading"]).loc[TESTS]
assert gained["Table 22", "3 goods"] + gained["Table 26", "3 goods"] > 0.85 * gained.sum()
assert counts.loc["Table 21"].sum().iloc[1:].idxmax() == "As printed"
step = levels.loc["Table 22", FREQUENCY].diff().loc["3 goods"]
assert max(step["Published"], step["Less foresight"]) < 0 < min(step["As printed"], step["Reading"])
subsets = compared.set_index(["table", "row"]).loc["Table 24", SMALL]
assert subsets[["ours", "alternative", "foresight"]].max() < 0.001
rounds_to(subsets["published"], "25%")
assert counts.loc["Table 24"].iloc[0, 1:].max() <= 1
frequencies = cells.xs(FREQUENCY, level="row")
interacting = frequencies.loc["Table 25", "2 goods, γ = 0.1"]
baseline = frequencies.loc["Table 8", "2 goods"]
rounds_to(interacting["published"], "21.66%")
rounds_to(baseline["published"], "18.05%")
assert max(abs(interacting[name] - baseline[name]) for name in ("ours", "alternative")) < 0.002
demand = counts.loc["Table 26"].eval("`Less foresight` / Numbers")
assert demand["3 goods"] > 0.85 and demand["2 goods"] < 0.5
assert (
    cells.loc["Table 26"].xs("Share of increases", level="row")["ours"].drop("1 good").min() > 0.995
)
demand_model = pc.MultiProductModel(goods=2, shock="demand")
changes = pc.price_changes(demand_model.solve().simulate(600, 180, 1, independent=True))["change"]
assert (changes < 0).any() and 3.5 < changes[changes > 0].kurtosis() + 3 < 4.5

rounds_to(2.5 * one.sigma / np.sqrt(1 - one.rho**2), "0.18")
narrow, wide = clouds.values()
assert len(wide) == 30 and narrow[SMALL].max() > 0.005 and accurate[SMALL] < 1e-5
for row in (FREQUENCY, SIZE):
    assert narrow[row].min() < accurate[row] < narrow[row].max()
    assert wide[row].min() < published[row] < wide[row].max()
assert wide[FREQUENCY].max() < accurate[FREQUENCY] and wide[SIZE].min() > accurate[SIZE]
for width in clouds:
    fine = follow(one, recipe(one, 80, 40, width))
    assert max(abs(fine[row] / accurate[row] - 1) for row in (FREQUENCY, SIZE)) < 0.025

logits = cells.loc["Table 23"].query("row.str.startswith('Synchronisation')")
joint, separate = logits.loc[["2 goods", "3 goods"]], logits.drop(["2 goods", "3 goods"])
assert len(joint) == 4 and joint["reason"].str.contains("is separated").all()
rounds_to(joint.loc[("2 goods", "Synchronisation, up"), "published"], "30")
rounds_to(joint.loc[("3 goods", "Synchronisation, up"), "published"], "38")
assert len(separate) == 4 and (separate["ours"].abs() < 0.2).all()
