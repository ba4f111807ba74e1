leader, second, cheap = by_hand.to_dict("records")[:3]
assert second["Mean price"] > 1.9 * cheap["Mean price"] and second["Share"] > cheap["Share"]
assert 2 < second["Appeal"] / cheap["Appeal"] < 2.5 and second["Products"] < cheap["Products"]

assert slopes["appeal"] > 0.75 and slopes["scope"] > 0.25 and slopes["average_cost"] < 0
assert table_x["Large firms", "Ours"]["average_cost"] > 0
assert binned["average_cost"].iloc[[0, -1]].min() > 0 > binned["average_cost"].iloc[10]
assert (grid["average_cost"] < 0).all()
assert grid.loc[4.5, 4.4]["scope"] > grid.loc[4.5, 4.4]["appeal"]
rounds_to(line.slope, "0.73")

index = counterfactuals["price_index", "Ours"]
rounds_to(1 - index["Constant markups", "Bertrand"], "14%")
rounds_to(1 - index["Constant markups", "Cournot"], "34%")
assert np.allclose(index["One product"], 1.7, atol=0.02)
assert abs(costly["appeal"]) < 1e-9 and costly["average_cost"] > 0.6
moved = units["Ounces"] - units["Packages"]
assert np.allclose(moved, [-0.29, 0, 0.29, 0, 0], atol=0.02)
