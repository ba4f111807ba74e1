assert abroad["Frequency"].mean() < uk["Frequency"] / 2 and covers["Frequency"].idxmax() == "UK"
assert 0 < line.slope < 2 * line.stderr
assert abs(by_hand - packaged) < 2e-4

errors = {c: measured(20, c) / true_frequency - 1 for c in ("any month", "quiet months", "changes")}
assert errors["any month"].abs().max() < 0.025
rounds_to(errors["quiet months"]["adjacent"], "15%")
rounds_to(-errors["changes"]["adjacent"], "38%")
assert all(error[["carry", "hazard"]].abs().max() < 0.03 for error in errors.values())

month, quarter = timing["Month"].loc["any"], timing["Quarter"].loc["any"]
assert (
    0.22 < month["conditional"] < 0.28 and 2.7 < month["conditional"] / month["unconditional"] < 3.4
)
assert month["conditional"] < quarter["conditional"] < 0.5
assert np.allclose(seasons["conditional"], seasons["unconditional"], atol=0.02)
assert scores.iloc[2, 2] > scores.iloc[0, 0]
assert abs(slopes["home_slope"]) < 0.05 < slopes["export_slope"] < 0.3

assert recovered["Carry"].iloc[0] > 0.047 and recovered["Carry"].iloc[-1] < 0.4
assert np.allclose(recovered[["Adjacent", "Hazard"]].T, [0.05, 0.2, 0.6], atol=0.006)
assert composition["all"] < 0.4 and abs(composition["top seller"] - 1) < 0.06
