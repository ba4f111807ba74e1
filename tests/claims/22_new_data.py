def confirmed(results):
    return all(p_value(found) <= 0.05 for found in results.values())


def halves(panel):
    dates = panel["period"].drop_duplicates().sort_values()
    early = panel["period"] < dates.iloc[len(dates) // 2]
    return [panel[early], panel[~early]]


rng = np.random.default_rng(1)  # not the page's seed
assert medians.is_monotonic_decreasing and medians[12] < 0.8 * medians[1]
assert abs(needed - 260) < 5 and abs(power[39] - 0.25) < 0.01

# The test finds inertia where it is at work, and not where it is switched off.
assert sequels["Norway's model"][0] > 0.6 and p_value(sequels["Norway's model"]) <= 0.01
switched_off = pc.ThresholdModel(inertia_up=0, inertia_down=0).simulate(firms=300)
assert abs(carries_on(switched_off, rng, 0)[0]) < 0.02
clean, hidden, uncovered = (found[0] for found in disguised.values())
assert abs(hidden) < 0.15 * clean and 0.4 < uncovered / clean < 0.6
assert confirmed(disguised) and uncovered > disguised["Filtered"][1:].max() + 0.2

if "hong-kong" in data:
    assert confirmed(brands) and not confirmed(ranges) and not confirmed(smaller)
    assert ranges["Regular"][0] < ranges["Regular"][1:].mean()
    for name, found in brands.items():
        assert found[1:].min() > 0.05 and found[0] > 2 * found[1:].max()
        assert 0 < ranges[name][0] < found[0] / 6
        assert ranges[name][1:].mean() > 0.7 * ranges[name][0]
        assert sequels[name][0] < sequels[name][1:].min() - 0.05
        assert 0.6 * smaller[name][0] < smaller[name][1:].mean() < smaller[name][0]

    # In each half of the months, and without each of the three owners that have most prices.
    posted, regular = supermarkets().values()
    owners = (["WELLCOME", "JASONS", "MANNINGS"], ["PARKNSHOP", "WATSONS"], ["AEON"])
    for rest in [*halves(regular), *(regular[~regular["market"].isin(x)] for x in owners)]:
        timing, sequel = together(rest, rng, 3), carries_on(rest, rng, 3)
        assert timing[0] > 2 * timing[1:].max() and sequel[0] < sequel[1:].min() - 0.05

    # The correlation again, pair by pair, in one chain.
    chain = posted[posted["market"] == "AEON"]
    items, marks = marks_of(chain)
    rows = items.reset_index()
    pairs = rows.merge(rows, on=["group", "firm"]).query("index_x != index_y")
    by_pair = np.nanmean(marks[pairs["index_x"]] * marks[pairs["index_y"]]) / np.nanvar(marks)
    assert np.isclose(together(chain, rng, 0)[0], by_pair)

    # Problem set 9 quotes the excess of (7.3) over its value with each item's dates shuffled.
    pairs = pc.price_changes(posted).sort_values(["product", "market"])
    item = pairs.groupby(["product", "market"]).ngroup().to_numpy()
    real, slopes = 1.0 * (pairs["change"] != 0).to_numpy(), []
    for changed in (real, shuffle_within(real, item, rng)):
        own = pairs.assign(c=changed).groupby(["firm", "market", "period"], observed=True)["c"]
        others = (own.transform("sum") - changed) / (own.transform("size") - 1)
        slopes.append(np.polyfit(changed[others.notna()], others.dropna(), 1)[0])
    assert abs(slopes[0] - slopes[1] - 0.22) < 0.005

if "netflix" in data:
    assert (span, dates) == (39, 3)
    rounds_to(sides["home"], "6.5%")
    assert sides["abroad"] / sides["home"] < 0.5 and abs(exporters - 0.5) < 0.05
    assert len(copies) == 8 and "PR" in copies and follows.nunique() < len(follows) / 2
    by_country, by_list = map(p_value, homes.values())
    rounds_to(by_country, "4%")
    rounds_to(by_list, "8%")

    # Under either placebo the US is at the edge of the noise, with or without the cuts abroad of
    # April 2023. It is not well clear of it in either half of the months, or without any plan.
    for panel in (netflix, lists):
        assert 0.03 < p_value(at_home(panel[panel["period"] >= "2023-04"])) < 0.1
        plans = moves.query("change != 0")["product"].unique()
        for rest in [*halves(panel), *(panel[panel["product"] != plan] for plan in plans)]:
            assert p_value(at_home(rest)) > 0.02, p_value(at_home(rest))

if "cars" in data:
    assert (
        abs(published("hottman-redding-weinstein")["Table X"]["appeal", "All firms"] - 0.75) < 0.01
    )
    pooled, classes = makers.values()
    rounds_to([pooled[0], classes[0]], "0.9")
    assert 0.795 < pooled[1:].mean() < classes[1:].mean() and classes[0] < classes[1:].mean()
    assert pooled[0] > pooled[1:].max() and classes[0] < classes[1:].min()
    ces = pc.NestedCESModel()
    elasticities = {"sigma_u": ces.sigma_u, "sigma_f": ces.sigma_f, "progress": False}
    whole = pc.decompose_sales(cars.assign(group="cars"), **elasticities)
    assert np.isclose(whole["appeal"], pooled[0], atol=1e-3)  # (22.2) is the paper's share
    assert abs(whole["average_cost"]) < 0.15
    for rest in [*halves(cars), *(cars[cars["market"] != x] for x in cars["market"].unique())]:
        found = appeal(rest, RIVALS["Within a class"], rng, 19)
        assert found.min() > 0.8 and p_value(found) > 0.05

if "uk" in data:
    assert len(dots) == 11 and (dots["slope"] > 0).all()
    rounds_to(hurdle, "0.5")
    assert all(found[0] > 0 and p_value(found) > 0.05 for found in sectors.values())
    assert p_value(sectors["Levels"]) < 0.1 and p_value(sectors["Yearly changes"]) > 0.2
    ordinary = stats.pearsonr(*responses(years["Yearly changes"]).T.values, alternative="greater")
    assert ordinary.pvalue > 0.2  # the verdict does not rest on ranks
    assert np.isclose(sectors["Levels"].std(), (len(dots) - 1) ** -0.5, rtol=0.06)
    rest = [years["Yearly changes"].set_index("division").drop(name) for name in dots.index]
    assert all(p_value(fingerprint(x, rng, 99)) > 0.05 for x in rest + halves(years["Levels"]))
