assert abs(one.parameters["upper"] - estimate) < se / 2 and one.p_value > 0.05
assert 0.9 < coverage.mean() < 0.98 and coverage.min() >= 0.85 and rejected < 0.1

assert np.ptp(full.searches["J"]) < 2
rounds_to(full.parameters["upper"], "16%")
rounds_to(full.parameters["lower"], "-19%")
distances = {name: fit.j for name, fit in fits.items()}
assert distances["Full"] < distances["Symmetric"] < 1.2 * distances["Full"]
assert 5 * distances["Full"] < distances["No inertia"] < distances["No thresholds"]
assert distances["High drift"] < distances["Full"] < distances["Low drift"]
assert full.moments["t"].abs().idxmax() == "corr_up" and 7 < -full.moments["t"]["corr_up"] < 8
assert shifts.abs().idxmax()[["upper", "lower", "january"]].tolist() == [
    "up_medium",
    "down_medium",
    "january",
]
assert counterfactuals["Our J"].idxmin() == "No inertia" and counterfactuals["Our J"].min() > 2000

assert shops.estimates["status"].tolist() == [
    "on bound",
    "ok",
    "unidentified",
    "ok",
    "unidentified",
]
assert 5 < shops.moments["t"].abs().max() < 6 and shops.moments["model"].iloc[:2].max() == 0
assert idle.estimates["status"].tolist() == ["ok", "unidentified"]
assert dropped[["upper", "lower"]].abs().stack().between(0.14, 0.2).all()
assert dropped[["inertia_up", "inertia_down"]].stack().between(0.25, 0.4).all()
assert 0.28 < dropped["J"].iloc[1] / full.j < 0.45
