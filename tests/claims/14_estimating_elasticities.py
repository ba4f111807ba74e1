# Both steps by hand are the package's.
packaged = pc.estimate_elasticities(panel, "gmm").iloc[0]
by_hand = [sigma_u, delta, sigma_f]
assert np.allclose(by_hand, packaged[["sigma_u", "delta", "sigma_f"]].astype(float), rtol=0.005)
assert 0 < 1 - sigma_u / model.sigma_u < 0.03 and 0.2 < 1 - delta / model.delta < 0.25
assert least_squares(data) < model.sigma_u / 2 and abs(sigma_f / model.sigma_f - 1) < 0.03

estimates = pd.concat(results, names=["method", "quarters"])
middle = estimates.groupby(["method", "quarters"])[["sigma_u", "sigma_f"]].median()
gmm, jackknife = middle.loc["gmm"], middle.loc["jackknife"]
shortfall = 1 - gmm["sigma_u"] / 6.9
assert 0.08 < shortfall[8] < 0.12
rounds_to(shortfall[32], "5%")
assert gmm["sigma_f"].max() < 3.88
assert np.allclose(jackknife["sigma_u"], 6.9, rtol=0.02)
for name in ("sigma_u", "sigma_f"):
    covered = (estimates[name] - getattr(model, name)).abs() < 1.96 * estimates[f"{name}_se"]
    assert covered["jackknife"].groupby("quarters").mean().min() >= 0.85
# The gain from 8 to 32 quarters is no accident of the seed: it shows panel by panel.
gain = results["gmm", 32]["sigma_u"] - results["gmm", 8]["sigma_u"]
assert gain.mean() > 2 * gain.sem()

# The sum in (14.7) is the variety that (13.2) gives at the same mean log price.
for pair, total in (([0.5, 0.5], "2"), ([0.9, 0.1], "3.3")):
    charged = np.array(pair) ** (1 / (1 - model.sigma_u))
    rounds_to(np.sum((charged / np.sqrt(charged.prod())) ** (1 - model.sigma_u)), total)

margins = table_v["Markup at this σF"] - 1
assert 0.6 < margins.iloc[0] < 0.65 and abs(margins.iloc[-1] - 1 / 6) < 0.01
assert 1.8 < thin["Jackknife"].iloc[-1] / 6.9 < 2.2

assert np.allclose(second_step["σU"], 6.9, rtol=0.02)
rounds_to(second_step["σF"].iloc[0], "3.9")
rounds_to(second_step["σF"].iloc[1], "3.7")
rounds_to(second_step["σF"].iloc[2], "2.5")
for spoiled in list(designs.values())[1:]:
    assert (pc.estimate_elasticities(spoiled, "jackknife")["status"] == "ok").mean() > 0.5
# The sign follows the entrants' appeal.
stronger = markets.assign(appeal=markets["appeal"] * np.where(is_entrant, 1.15, 1))
assert pc.estimate_elasticities(model.equilibrium(stronger), "jackknife")["sigma_f"].median() > 4

rounds_to(typical["sigma_u_se"], "0.58")
assert real["status"].str.startswith("too few").all()
assert (real["status"] == "too few firms").mean() > 0.5
assert groceries["quantity"].median() == 3 and groceries["period"].nunique() == 4
# Errors in sales break the moment condition even when no product goes missing.
errors = np.random.default_rng(0).lognormal(0, 3**-0.5, len(short))
noisy = pc.estimate_elasticities(short.assign(quantity=short["quantity"] * errors), "jackknife")
assert noisy["delta"].median() < model.delta / 2

assert 0.8 < real["sigma_u"].median() < 1.3 and "ok" not in set(real["status"])
assert thin["GMM"].iloc[-1] < thin["GMM"].iloc[0] < 5.8 and thin["GMM"].iloc[-1] < 4.2
assert abs(thin["Jackknife"].iloc[-1] - 6.9) > 2 * abs(thin["Jackknife"].iloc[0] - 6.9)
# No category is "ok", so leaving one out changes nothing. Nor do the unit and the months used.
weighed = pc.complete_journey(summary="unit value", by_store=False, unit="ounce")
for _, half in weighed.groupby(weighed["period"].dt.month > 6):
    found = pc.estimate_elasticities(half, "gmm")
    assert found["sigma_u"].median() < 2 and (found["status"] == "ok").mean() < 0.1
assert median_estimates(sampled(short, 3, seed=1), "gmm")["sigma_u"] < 4.2
assert nests["firm"] > 7.3 and abs(nests["brand"] - 6.9) < 0.1
assert variety.iloc[:, 0].is_monotonic_decreasing and variety["Share ok"].iloc[0] < 0.15
assert (spans["sigma_u"] > 11).all() and spans.loc["Span 1", "status"] == "ok"

# An error in the first step moves both elasticities, and leaves the weight on scope nearly alone.
scope_weight = (gmm["sigma_f"] - 1) / (gmm["sigma_u"] - 1)
assert np.allclose(scope_weight, (model.sigma_f - 1) / (model.sigma_u - 1), rtol=0.04)

# The jackknife is the first eigenvector, and the strength tells whether a second one fits.
x, y, product = data["x"].to_numpy(), data["y"].to_numpy(), pd.factorize(data["product"])[0]
T = np.bincount(product)
z = np.column_stack([x**2, x * y, y**2])
sums = np.column_stack([np.bincount(product, column) for column in z.T])
own = z.T @ (z / T[product, None])
values, vectors = np.linalg.eig(np.linalg.solve(own, sums.T @ (sums / T[:, None]) - own))
least = vectors[:, values.argmin()]


def jackknife_objective(trial):
    v = (y + (trial[0] - 1) * x) * (x - trial[1] * y)
    return np.sum(np.bincount(product, v) ** 2 / T) / np.sum(v**2 / T[product]) - 1  # (14.6)


best, r = optimize.fmin(jackknife_objective, [4, 0.1], ftol=1e-9, disp=False)
slope, first_step = best - 1, pc.estimate_elasticities(panel, "jackknife").iloc[0]
assert np.isclose(best, first_step["sigma_u"], rtol=0.005)
assert np.allclose(least / least[0], np.array([slope, 1 - r * slope, -r]) / slope, atol=1e-3)
assert variety["Median strength"].iloc[0] < 2 < first_step["strength"]
