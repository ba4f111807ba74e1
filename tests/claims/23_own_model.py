effect, fixed = four.loc["Effect, months"], four.loc["Effect with fixed rules, months"]
assert np.allclose(four.loc[["Frequency, %", "Mean size, %"]].T, 100 * targets, rtol=0.005)
rounds_to(f, "17.9%")
assert 6.5 < (1 - f) / f / effect["Fixed cost"] < 7.5
weak = ["Rare shocks", "Free changes"]
assert (effect[weak] / effect["Fixed cost"]).between(2.6, 3).all()
assert np.allclose(effect[weak], fixed[weak], rtol=0.01)
assert (four.loc["Kurtosis", weak] > 1.5 * four.loc["Kurtosis", "Fixed cost"]).all()
for name in weak:
    spread, usual = economies[name].price_moments(), solution.price_moments()
    assert spread["share_small"] > usual["share_small"] and spread["p99"] > usual["p99"]

assert np.isclose(high - low, 0.01, rtol=0.01)
assert (rules[4].price_moments()[targets.index] < 0.7 * targets).all()
assert np.allclose([kimball.menu_cost, kimball.sigma], [0.04, 0.1], rtol=0.05)
unmoved = ["Kurtosis", "Effect with fixed rules, months"]
assert np.allclose(four.loc[unmoved, "Kimball"], four.loc[unmoved, "Fixed cost"], rtol=0.04)
assert 1.5 < effect["Kimball"] / effect["Fixed cost"] < 1.62
rounds_to(effect["Fixed cost"], "0.66")
rounds_to(effect["Kimball"], "1.04")
assert four.loc["Menu cost, %", "Free changes"] > 5 * four.loc["Menu cost, %", "Fixed cost"]
assert abs(solution.flexible_price(0)) < 1e-5
# Equation (23.7), at a superelasticity of 10, where pass-through is 1/3.5.
near = Kimball(superelasticity=10).profit(np.array([-1e-4, 0, 1e-4]), 0.0)
assert np.isclose(-np.diff(near, 2)[0] / 1e-8, 4 * 3.5, rtol=1e-3)

# The ranking holds for a small fall in spending too.
after_a_fall = {
    name: pc.impulse_response(economies[name], -0.002, 36)["cumulative"][35] / -0.002
    for name in ("Fixed cost", "Kimball", "Free changes")
}
assert pd.Series(after_a_fall).is_monotonic_increasing

assert (np.diff([np.ptp(x.inaction_band()) for x in (solution, *rules.values())]) < 0).all()

assert rarer["Kurtosis"].is_monotonic_increasing and rarer["Effect, months"].argmax() == 1
assert rarer["Width of the band, %"].is_monotonic_decreasing
# Without inflation, the rarest shocks give the most.
calm = replace(solved.model, inflation=0).solve()
assert output_path(calm, True).sum() > 1.5 * rarer["Effect, months"].max()
added, multiplied = free_effect + only_kimball - base, free_effect * only_kimball / base
assert abs(joint_effect - multiplied) < abs(joint_effect - added) / 3
rounds_to(logit_slope, "0.4")

# The laboratory.
assert (np.diff([x.price_moments()["frequency"] for x in rules.values()]) < 0).all()
shaken = Kimball(sigma=0.07).solve().price_moments()
assert 0.9 < shaken["frequency"] / f < 1
rounds_to(shaken["abs_size"], "7%")
