assert list(models) == ["Menu cost", "Calvo-plus", "Calvo"]
assert np.allclose(compared.iloc[:2].T, [frequency, size], rtol=0.01)
assert np.isclose(effects["Calvo-plus"], chosen["Statistic, months"], rtol=0.01)
assert np.isclose(effects["Calvo"], 1 / frequency - 0.5, rtol=0.01)
assert compared.loc["Share small", "Menu cost"] < 0.005
assert np.allclose(compared.loc["Share small", ["Data", "Calvo-plus", "Calvo"]], 1 / 3, atol=0.04)
rounds_to(estimate, "2.8")
assert abs(actual - 3.5) < 0.25

if "Hong Kong" in SOURCE:
    assert report["counts"]["fivefold jumps in a price"] == 4
    assert panel["market"].nunique() == 10
    as_recorded, without_sales, without_jumps, alike = facts["Statistic, months"]
    rounds_to(as_recorded, "2.7")
    rounds_to(without_sales, "6.6")
    rounds_to(without_jumps, "5.4")
    assert abs(alike - 5) < 0.15 and abs(averaged(change, kind) - 6) < 0.15
    assert abs(facts["Frequency"].iloc[1] / facts["Frequency"].iloc[0] - 0.5) < 0.01
    rounds_to(len(no_sales) - len(pairs), "19")
    assert round((change != 0).sum(), -3) == 35_000
    rounds_to(compared.loc["Share free, λ/f", "Calvo-plus"], "97%")
    assert compared.loc["Cost K, in months' revenue", "Calvo-plus"] > 1
    valve, lottery = (models[name].change_density(grid) for name in ("Calvo-plus", "Calvo"))
    assert np.abs(valve - lottery)[np.abs(grid) < 3 * size].max() < 0.03 * lottery.max()
    assert np.abs(models["Calvo-plus"].inaction_band()).min() > 3.5 * size
    # Most changes reverse the one before, in every chain and in each half of the years.
    moved = pairs[change != 0].sort_values("period")
    before = moved.groupby(keys)["change"].shift()
    reverses = (moved["change"] * before < 0)[before.notna()]
    for part in (moved["market"], moved["period"].dt.year > 2024):
        assert (reverses.groupby(part).mean().dropna() > 0.5).all()
    assert heights[20] < 0.75 * min(heights[18], heights[22])
    assert abs(effects["Menu cost"] - 1.5) < 0.15
    assert 4.5 < effects["Calvo"] / effects["Menu cost"] < 5
    assert abs(effects["Calvo-plus"] / effects["Calvo"] - 0.75) < 0.02
    assert (np.diff(panel.loc[item == longest.index[2], "price"]) != 0).sum() == 1

    # Without each chain, without each of the ten largest groups, and in each half of the years.
    late = pairs["period"].dt.year > 2024
    samples = [pairs["market"] != chain for chain in pairs["market"].unique()]
    samples += [pairs["group"] != name for name in pairs["group"].value_counts().index[:10]]
    trials = [(change[keep], kind[keep]) for keep in [*samples, late, ~late]]
    # In other units: changes over the mean of the two prices, and wider kinds of item.
    trials.append((2 * np.tanh(change / 2), kind))
    trials += [(change, kind_of(pairs[[name]])) for name in ("group", "market")]
    for trial in trials:
        found = measured(*trial)
        assert 4 < found["Statistic, months"] < 7 and 4 < averaged(*trial) < 7
        assert found["Share small"] > 0.3

    harm = damage.loc["With errors"] / damage.loc["Clean"]
    assert harm["Frequency"] < 1.02 and harm["Kurtosis"] > 4
    lost = 1 - trimming.iloc[:, 1] / trimming.iloc[:, 0]
    assert abs(lost["Data"] - 1 / 3) < 0.03 and 0.25 < lost["Calvo, simulated"] < 1 / 3
