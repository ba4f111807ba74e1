assert abroad["Frequency"].mean() < uk["Frequency"] / 2 and covers["Frequency"].idxmax() == "UK"
rounds_to(abroad["Mean size"].mean() / uk["Mean size"], "2")
assert (abroad["Mean size"] < uk["Mean size"]).sum() == 3
# No one country makes the magazine's two facts, and nor does the choice of mean over median.
for country in abroad.index:
    for average in (abroad.drop(country).mean(), abroad.drop(country).median()):
        assert average["Frequency"] < uk["Frequency"] / 2
        assert (
            average[["Mean size", "Median size"]] > 1.8 * uk[["Mean size", "Median size"]]
        ).all()
assert (facts["Frequency"] < 0.5).all() and (facts["Size"] > 1.3).all()
assert abs(facts["Size"]["Within a firm"] - 2.5) < 0.05
rounds_to(matched["home"], "16%")
rounds_to(typical["export"], "8%")
assert abs((1 - matched["home"]) ** 12 - 1 / 8) < 0.005
assert 0.37 < (1 - typical["export"]) ** 12 < 0.4
assert abs(typical["home"] / typical["export"] - 2) < 0.1
assert [round(1 / typical[market]) for market in ("export", "home")] == [13, 6]
# With imports as sticky as exports, America's are cheaper than home goods once resets begin.
risen = {market: 1 - (1 - f) ** np.arange(1, 120) for market, f in typical.items()}
assert (risen["export"] < risen["home"]).all()
totals = [
    extra_exports(*case, np.arange(400)).sum() for case in [(0.08, 0), (0.16, 0), (0.08, 0.5)]
]
assert np.allclose(totals, [4 / 0.08, 2 / 0.08, 2 / 0.08])
assert abs(by_hand - frequency(holed, "hazard")) < 2e-4 and abs(by_hand / true_frequency - 1) < 0.02

assert errors["any month"].abs().max() < 0.025
assert 0.135 < errors["quiet months"]["adjacent"] < 0.165
assert 0.36 < -errors["changes"]["adjacent"] < 0.4
assert errors.loc[["carry", "hazard"]].abs().max(axis=None) < 0.03

assert all(error.abs().idxmax() == "adjacent" for c, error in errors.items() if c != "any month")
assert ratios.max() < 0.6 and ratios["carry"] == facts["Frequency"].iloc[0]

assert np.allclose(durations.iloc[2], durations.iloc[1], rtol=0.02)
assert np.allclose(durations.loc["Export"], [12, 20], atol=0.65)
assert np.allclose(durations.loc["Export"] / durations.loc["Home"], 2, atol=0.1)

other_seed = [simulate(pc.ExportModel(export_menu_cost=K), seed=1) for K in (0.015, 0.004)]
for dearer, equal in (timing.to_dict("records"), map(chances, other_seed)):
    assert 0.22 < dearer["Given a home change"] < 0.28 and equal["Given a home change"] > 0.65
    assert 0.45 < dearer["Given a home change"] / dearer["Ceiling"] < 0.55
rounds_to(together, "0.45")
rounds_to(typical["export"], "0.08")
assert round(together / typical["export"]) == 6

assert composition["all"] < 0.4 and abs(composition["top seller"] - 1) < 0.06
rounds_to([paper[name, "ratio", "frequency"] for name in ("Table 11", "Table 13")], "0.48")
rounds_to(paper["Table 12", "Top seller", "ratio"], "0.35")
