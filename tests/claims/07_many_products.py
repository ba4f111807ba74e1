def rise(firms, statistic):
    means = pc.compare_bins(firms, statistic)["mean"]
    return means.iloc[-1] - means.iloc[0]


rounds_to(frequency["mean"].iloc[0], "0.25")
rounds_to(frequency["mean"].iloc[-1], "0.36")
assert frequency["mean"].iloc[-1] <= frequency["mean"].iloc[-2] and rise(firms, "abs_size") > 0
assert np.allclose(pc.compare_bins(firms, "share_up")["mean"], 0.5, atol=0.03)
everything = pc.firm_statistics(pc.complete_journey(by_store=False))
assert pc.compare_bins(everything, "frequency")["mean"].iloc[:3].is_monotonic_decreasing

assert rise(placebo, "kurtosis") > rise(firms, "kurtosis")
assert 0.55 < rise(placebo, "share_small") / rise(firms, "share_small") < 0.75
assert 0.15 < rise(placebo, "cv") / rise(firms, "cv") < 0.35
trends = small.iloc[:, -1] - small.iloc[:, 0]
assert trends.iloc[0] > 0.1 and trends.iloc[3] < -0.05 and trends.iloc[[2, 4]].abs().max() < 0.03
rounds_to(100 * (controlled.iloc[0, -1] - controlled.iloc[0, 0]), "11")
rounds_to(100 * (controlled.iloc[-1, -1] - controlled.iloc[-1, 0]), "4")
assert 0.15 < checks.iloc[0, 1] / checks.iloc[0, 0] < 0.25 and checks.iloc[1, 1] > 0
assert checks.iloc[-1].max() < 0.3

rounds_to(effects.loc[("Firm", "up"), "Marginal effect"], "0.54")
assert 1.8 < logit.pseudo_r2 / without_firm.pseudo_r2 < 2.5
assert flips["effect"].abs().max() < 0.03 and attending.is_monotonic_increasing
assert leaky.status == "separated"
