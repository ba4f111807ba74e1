rounds_to(reset_slopes.loc["Calvo", "In technology"], "-0.53")
rounds_to(reset_slopes.loc["Menu cost", "In technology"], "-0.92")
rounds_to(ours["frequency"], "25%")
rounds_to(ours["abs_size"], "8.6%")
rounds_to(ours["frequency"] * ours["abs_size"] ** 2, "0.0019")
rounds_to([2 * printed.sigma_firm**2, targets["frequency"] * targets["abs_size"] ** 2], "0.0022")
rounds_to(recalibrated.sigma_firm / printed.sigma_firm - 1, "13%")
assert 1.8 < recalibrated.menu_cost / printed.menu_cost < 2
rounds_to(calibrations.loc["Kurtosis", "Recalibrated"], "1.5")

rounds_to(elasticities["Calvo"].to_numpy().mean(), "0.11")
assert 2.7 < elasticities["Menu cost"].to_numpy().mean() / 0.23 < 3.3
for name in ("Menu cost", "Recalibrated"):
    rise = elasticities[name].loc[6] - elasticities[name].loc[1]
    assert rise["Negative"] > 0.08 and rise["Positive"] < -0.08
misses = ends.sub(ends["Published"], axis=0).mean()
assert misses["Recalibrated"] < misses["Printed"] < 0
assert np.ptp(no_constant.to_numpy()) > 2 * np.ptp(elasticities["Calvo"].to_numpy())

assert lines["Menu cost"].slope > 5 * lines["Menu cost"].stderr
assert abs(lines["Calvo"].slope) < 2 * lines["Calvo"].stderr
assert abs(smooth.loc["Calvo", "γ2"]) < smooth.loc["Menu cost", "γ2"] / 10
assert 1.5 < smooth.loc["Calvo", "t of γ2"] < 1.96 and smooth.loc["Menu cost", "t of γ2"] > 10
assert power["t of γ2"].is_monotonic_decreasing and power["s.e. of γ2"].is_monotonic_increasing
rounds_to(predicted, "-0.84")
