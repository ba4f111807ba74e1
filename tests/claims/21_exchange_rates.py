# (21.4), against two equilibria of a market with one exporter among many tiny firms.
ces, firm = pc.NestedCESModel(delta=0, conduct="bertrand"), np.arange(201)
market = pd.DataFrame({"firm": firm, "product": firm, "period": 0, "appeal": 1.0})
market = market.assign(spending=1.0, firm_appeal=np.where(firm == 0, 4.0, 1.0))
before, *afters = (
    ces.equilibrium(market.assign(cost_shifter=np.where(firm == 0, cost, 1.0)))
    for cost in (1.0, np.exp(0.001), 0.6 * np.exp(0.001) + 0.4)
)
for local, after in zip((0, 0.4), afters, strict=True):
    solved = np.log(after["price"][0] / before["price"][0]) / 0.001
    assert abs(solved - desired_pass_through(before["firm_share"][0], local)) < 0.005
assert abs(desired_pass_through(0.2, 0.4) - 0.5) < 0.015

# The loss from a gap is multiplied by 1 + gamma: profit's curvature, against one rival.
cost_now, sigma_f = 1 / (1 + 1 / (2.9 * 0.5)), 3.9  # so that a price of one is best
trial = np.exp([-1e-3, 0, 1e-3])
profits = (1 - cost_now / trial) / (1 + trial ** (sigma_f - 1))
curved = -np.diff(profits, 2)[0] / 1e-6 / 0.5
assert np.isclose(curved, 2.9 * 0.5 / desired_pass_through(0.5, 0), rtol=1e-4)

assert 4 < menu_cost["On impact"] / calvo["On impact"] < 5 and menu_cost["On impact"] < 0.26
assert np.isclose(calvo["On impact"], calvo_path(0, 0.5, calvo["Frequency"], 0), atol=0.005)
assert np.allclose(three[["Given a change", "Long run"]], 0.5, atol=0.06)
assert calvo["Long run"] < menu_cost["Long run"]
markups, costs = (rows.sort_values("Frequency") for rows in by_sector.values())
assert markups["On impact"].is_monotonic_increasing and costs["On impact"].is_monotonic_increasing
assert markups["Long run"].is_monotonic_increasing and np.ptp(markups["Long run"]) > 0.5
assert np.ptp(costs["Long run"]) < 0.02

slope = simulated["Slope"]
assert np.allclose(slope.iloc[:3], 0.5, atol=0.025)
assert slope["No control for costs"] < 0.35 and slope["Effects for origins only"] > 0.56
assert abs(slope["Moves of plant left in"]) < 0.06
rounds_to(responses[0], "0.73")
assert np.isclose(responses[0] - responses[-1], 0.1) and np.isclose(by_sum, by_formula)
rounds_to(by_formula, "0.86")


# (21.6): a price that is a whole year out of date.
walk = np.random.default_rng(0).normal(size=(7, 50_000)).cumsum(axis=0)
for span_years in (2, 5):
    stale = np.polyfit(walk[-1] - walk[-1 - span_years], walk[-2] - walk[-2 - span_years], 1)[0]
    assert abs(stale - (span_years - 1) / span_years) < 0.02


def corrected(change):
    return instrumented(change)["Slope"]


# With noise in the index of costs, least squares is too low and the correction is not.
noisy = pd.concat(differences(simulate_cars(seed=seed)).assign(world=seed) for seed in range(4))
noisy["market"] += 5 * noisy["world"]  # so that each has its own fixed effects
noisy["w"] += np.random.default_rng(0).normal(0, 0.08, len(noisy))
assert pass_through(noisy)["Slope"] < 0.42 and abs(corrected(noisy) - 0.5) < 0.03

if cars is not None:
    rounds_to(np.expm1(q["UK"]["1976"]), "-15%")
    rounds_to(np.expm1(q["UK"]["1980"]), "32%")
    border = {name: points.drop(name, level=1) for name in q} | {"All": points}
    border |= {"Early": points.loc[:"1984"], "Late": points.loc["1985":]}
    border = pd.Series({k: np.polyfit(x["de"], x["dq"], 1)[0] for k, x in border.items()})
    assert (border < -0.35).all()
    rounds_to(changing, "95%")

    origins, markets = ways["Across origins"], ways["Across markets"]
    rounds_to(origins.loc["All", "1 year"], "0.09")
    rounds_to(origins["1 year"].max(), "0.17")
    rounds_to(origins["5 years"].max(), "0.30")
    rounds_to(path[5], "0.43")
    assert path.is_monotonic_increasing and path[5] < 0.5 and (path + margin)[5] < 0.6
    assert abs(path[10] - 1) < 0.1 and path[8] < 0.8 and margin[10] > 5 * margin[2]
    assert (
        origins.eval("`1 year` / `S.e.`")["Not built in Japan"] < 2
        and abs(on_costs["Slope"]) < 0.05
    )
    rounds_to(markets.loc["1970 to 1984", "1 year"], "0.35")
    assert abs(markets.loc["1984 to 1999", "1 year"]) < 0.02
    doubled = markets.loc["Not sold in the UK"] / markets.loc["All"]
    assert doubled[["1 year", "5 years"]].between(1.9, 2.4).all()
    assert markets.loc["All", "S.e."] > 0.05  # clustered by origin, it would be 0.04

    # Low without any one market or origin, with tax left in, and with one vote for each cluster.
    others = [yearly[yearly[k] != x] for k in ("market", "origin") for x in yearly[k].unique()]
    cells = yearly.groupby(["market", "origin", "period"], as_index=False)[["p", "e", "w"]].mean()
    others += [differences(sample.assign(tax=0)), cells, differences(cars)]
    assert all(0 < pass_through(rows)["Slope"] < 0.17 for rows in others)

    # The instrumented slope and its error, against two least-squares regressions on e.
    two = spans[2].dropna(subset=["p", "e", "w"])
    cost = two["e"] + two["w"]
    first = pass_through(two.assign(p=cost), ["e"])["Slope"]
    rest = pass_through(two.assign(p=two["p"] - path[2] * cost), ["e"])
    assert abs(rest["Slope"]) < 1e-9
    assert np.isclose(rest["S.e."] / first, horizons.loc[2, "S.e."], rtol=0.2)

    # Five years: without each group, with tax left in, and by decade.
    five = spans[5]
    others = [five[five[k] != x] for k in ("market", "origin") for x in five[k].unique()]
    assert all(0.3 < corrected(rows) < 0.5 for rows in others)
    assert corrected(differences(sample.assign(tax=0), 5)) < 0.5
    assert decades["1990s"].between(0.07, 0.14).all()
    assert (decades[["1970s", "1980s"]].sub(decades.iloc[:, -1], axis=0).abs() < 0.25).all(
        axis=None
    )
    late = five[five["period"] >= "1990"]
    others = [late[late[k] != x] for k in ("market", "origin") for x in late[k].unique()]
    assert all(corrected(rows) < 0.3 for rows in others)

    # Problem set 9 quotes the slopes over one year and five.
    assert np.allclose(path[[1, 5]], [0.14, 0.43], atol=0.005)

    # Placebo: next year's exchange rate.
    keys = ["product", "market", "period"]
    lead = yearly.assign(period=yearly["period"] - 1, lead=yearly["e"])[[*keys, "lead"]]
    placebo = pass_through(yearly.merge(lead, on=keys), ["lead", "e", "w"])
    assert abs(placebo["Slope"]) < 2 * placebo["S.e."]
