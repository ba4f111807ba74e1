assert np.allclose(*elasticities.T.to_numpy(), atol=1e-5)
rounds_to(1 - data["january"], "69%")
assert abs(data.iloc[[0, 1, 3, 4]].sum() / (1 - data["zero"]) - 2 / 3) < 0.01
assert by_month[1:3].min() > 1.2 * by_month[3:].max()
misses = (full["Ours"] - full["The paper's model"]).abs()
assert misses.iloc[:6].max() < 0.0025 and misses.iloc[6:8].max() < 0.01
rounds_to(ours["rank2"], "0.0185")
rounds_to(table3["Frictionless", "Ours"]["rank2"], "0.049")
assert table3["No inertia", "Ours"].iloc[[0, 1, 3, 4]].sum() == 0

strongest = responses.abs().idxmax()
assert strongest[["upper", "lower", "january"]].tolist() == ["up_medium", "down_medium", "january"]
assert strongest["inertia_up"] == "up_small" and responses["inertia_down"].abs().max() < 1.5
assert responses.loc["corr_down"].abs().max() < 0.2

assert 4 < bound < 5 and 3.4 < changing / deciding < 4
rounds_to(changing, "22%")
rounds_to(deciding, "6%")
assert np.allclose(overshoot["Simulated"], overshoot["With overshoot"], rtol=0.07)
