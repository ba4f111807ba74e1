from dataclasses import replace
from itertools import combinations

from pricecourse.replication._nilsen_vange import TIED_MONTHS, _leads, _model

assert (ranks["Ours"] - ranks["Closed form"]).abs().max() < 0.0001
missed = (ranks["Published"] - ranks["Closed form"]).abs()
assert missed.drop("Rank 2").max() < 0.0004
rounds_to(ranks.loc["Rank 2", "Published"], "0.0523")
rounds_to(ranks.loc["Rank 2", "Closed form"], "0.0490")
excess = rank2["published"] - rank2["ours"]
rounds_to(excess.min(), "0.0001")
rounds_to(excess.max(), "0.008")
assert (
    len(rank2) == 14 and ((rank2["alternative"] / rank2["published"] - 1).abs() < 0.05).sum() == 13
)

# No other set of months fits much better, several fit almost as well, and a constant share of the
# gap to rank 1 fits clearly worse.
leads = pd.DataFrame(
    {key: _leads(_model(key[1], paper[key[0], :, key[1]])).mean() for key in rank2.index}
).T
months = [chosen for n in (1, 2, 3) for chosen in combinations(range(1, 13), n)]
rms = {x: np.sqrt(((leads[list(x)].sum(axis=1) - excess) ** 2).mean()) for x in months}
best = rms[tuple(TIED_MONTHS)]
assert best < 1.1 * min(rms.values()) and sum(x < 1.7 * best for x in rms.values()) >= 3
gap = leads.sum(axis=1)
assert np.sqrt(((gap * (gap @ excess) / (gap @ gap) - excess) ** 2).mean()) > 2 * best

assert (partial["verdict"] == "differs").sum() >= 5
assert partial.query("alternative_verdict == 'differs'")["outcome"].tolist() == ["explained"]
assert 2 < 1 / (1 - partial.loc["No change", "ours"]) < 3
left = card.query("row != 'Rank 2' and outcome == 'unexplained'")
assert (len(left), (left["table"] == "Table 2").sum()) == (9, 7)

# The table's parameters come closer to its moments than the text's do.
for name in ("Full", "Low drift", "High drift"):
    printed = paper["Table 1", :, name]
    tabled = replace(model, **printed.filter([*NAMES[:-1], "drift"]))
    squares = []
    for candidate in (tabled, replace(tabled, **paper["Text", :, name])):
        misses = (candidate.moments(50_000).to_numpy() - printed[ROWS]) / errors
        squares.append((misses.drop("Rank 2") ** 2).sum())
    assert squares[0] < squares[1]

J = estimates["J"].unstack()
cost = J / J.loc["Full"]
assert (cost.loc["No inertia"] > 4).all()
assert (cost.loc["No thresholds"] > 2 * cost.loc["No inertia"]).all()
assert abs(cost.loc["Symmetric", "Published"] - 4 / 3) < 0.02
assert 1 < cost.loc["Symmetric", "Ours"] < 1.2
rounds_to(1.1**0.5 - 1, "5%")

fitted = pd.DataFrame([annual.loc["Annual fit"].to_dict(), fit_junes(seed=1).parameters])
assert (fitted["inertia_up"] < 0.05).all() and (fitted["upper"] < 0.75 * model.upper).all()

groups = pd.DataFrame({name: paper["Table 2", name] for name in ("Products", "J")})
groups.loc["Pooled"] = [groups["Products"].sum(), paper["Table 1", "J", "Full"]]
assert groups.loc["Pooled", "Products"] == 1676
each = groups["J"] / groups["Products"]
rounds_to(each["Pooled"], "0.105")
rounds_to(each.drop("Pooled").min(), "0.11")
rounds_to(each.max(), "0.57")
rounds_to(paper["Table 2", "upper"].min(), "12%")
rounds_to(paper["Table 2", "upper"].max(), "28%")
