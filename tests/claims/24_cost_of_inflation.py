for yearly in (-0.05, 0.1):  # the closed form, against the distribution
    found = dispersion_loss(calvo(yearly, sigma=0))
    assert np.isclose(calvo_loss(yearly, f, theta), found, rtol=0.01)
rounds_to(f, "17.9%")
rounds_to(-12 * np.log(1 - f) / theta, "47%")
rounds_to(-12 * np.log(0.9) / 10, "13%")
total, lottery = costs["Menu cost: total"], costs["Calvo"]
rounds_to((lottery[10] - lottery[2]) / 100, "0.65%")
rounds_to((total[10] - total[2]) / 100, "0.02%")
assert lottery[15] > 2 * lottery[0]
assert costs["Menu cost: dispersion"][15] < 1.01 * costs["Menu cost: dispersion"][2]
assert np.ptp(menu_cost(0.15).inaction_band()) < 1.06 * np.ptp(menu_cost(0).inaction_band())


def variance(solved):
    firms = solved.stationary_distribution()
    weights = firms["share"] * np.exp((theta - 1) * firms["technology"])
    return np.cov(firms["gap"], aweights=weights, ddof=0)


assert np.isclose(theta / 2 * variance(menu_cost(0.02)), total[2] / 200, rtol=0.05)

# Equation (24.1) on a simulated panel, which shares no step with (24.2).
last = menu_cost(0.1).simulate(60_000, 4, shocks=True).query("period == 3")
productivity = [
    1 / np.mean((p / np.mean(p ** (1 - theta)) ** (1 / (1 - theta))) ** -theta / np.exp(a))
    for a in [last["technology"]]
    for p in (last["price"], np.exp(-a))
]
lost = 100 * (1 - productivity[0] / productivity[1])
assert np.isclose(lost, costs["Menu cost: dispersion"][10], rtol=0.03)

# The contrast holds with stickier prices, and with larger shocks under Calvo.
sticky = [replace(benchmark, menu_cost=0.05, inflation=x / 12).solve() for x in (0.02, 0.1)]
burdens = [dispersion_loss(x) + 0.05 * x.price_moments()["frequency"] for x in sticky]
assert np.diff(burdens) < 0.001
twin = tests["Frequent and large"].loc["Calvo", "dispersion"]
rounds_to((twin[10] - twin[2]) / 100, "1.1%")

growth, flat = (x.xs(15, level=1) / x.xs(2, level=1) - 1 for x in tests.values())
assert (flat["abs_size"].abs() < 0.08).all()
assert growth.loc["Calvo", "abs_size"] > 2 * growth.loc["Menu cost", "abs_size"] > 0
for rows in tests.values():
    assert np.allclose(*rows.xs(2, level=1)[["frequency", "abs_size"]].to_numpy(), rtol=0.01)
    drawn, chose = (rows.loc[name, "frequency"] for name in ("Calvo", "Menu cost"))
    assert np.ptp(drawn) < 0.01 and chose.is_monotonic_increasing and chose[15] > chose[2] + 1
assert (rare.solve().price_moments() < benchmark.solve().price_moments())[
    ["frequency", "abs_size"]
].all()
rounds_to(left.loc[("Menu cost", 2), "frequency"] / 100, "8%")
rounds_to(lost_left["Calvo"] / 100, "4.8%")
rounds_to(lost_left["Menu cost"] / 100, "0.05%")
assert rise.loc["Calvo", "abs_size"] > 3 * rise.loc["Menu cost", "abs_size"] > 0
rises = [menu_cost(x).price_moments()["share_up"] for x in (0, 0.15)]
assert np.allclose(rises, [0.5, 0.75], atol=0.04)
assert 1 < costs["Menu cost: costs paid"][15] / costs["Menu cost: costs paid"][0] < 1.15
assert 0.9 < rule_of_thumb(0.02) / calvo_loss(0.02, f, theta) < 1
assert 100 * extra.loc["Loss", "Three quarters"] < (lottery[10] - lottery[2]) / 4
rounds_to(extra.loc["Loss", "Nearly all"], "0.43%")
assert extra.loc["Mean size", "Nearly all"] > 0.01

assert best["Calvo"] == -1 and np.ptp(total.loc[-6:6]) < 0.015 and lottery[6] > lottery[-1] + 0.2

doubled = replace(benchmark, menu_cost=0.04).solve()
rounds_to(doubled.price_moments()["frequency"], "10.7%")
assert abs(2 * doubled.price_moments()["frequency"] / f - 1.2) < 0.02
assert dispersion_loss(doubled) > 1.3 * dispersion_loss(benchmark.solve())
