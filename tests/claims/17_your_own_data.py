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
    as_recorded, _, without_spikes, without_jumps, alike = facts["Statistic, months"]
    rounds_to(as_recorded, "2.7")
    rounds_to(without_spikes, "8.4")
    rounds_to(without_jumps, "6.6")
    assert abs(alike - 6) < 0.15 and abs(averaged(change, kind) - 7) < 0.15
    assert abs(facts["Frequency"].iloc[1] / facts["Frequency"].iloc[0] - 0.5) < 0.01
    rounds_to(len(lasting) - len(pairs), "19")
    # With sales and spikes left in, but the other two treatments made, it is also under half.
    everything = recorded[recorded["change"].abs() < np.log(3)]
    left_in = everything["change"], kind_of(everything)
    assert measured(*left_in)["Statistic, months"] < alike / 2
    assert averaged(*left_in) < averaged(change, kind) / 2
    rounds_to(compared.loc["Share free, λ/f", "Calvo-plus"], "97%")
    assert compared.loc["Cost K, in months' revenue", "Calvo-plus"] > 1
    valve, lottery = (models[name].change_density(grid) for name in ("Calvo-plus", "Calvo"))
    assert np.abs(valve - lottery)[np.abs(grid) < 3 * size].max() < 0.03 * lottery.max()
    assert np.abs(models["Calvo-plus"].inaction_band()).min() > 3.5 * size
    assert 0.62 < compared.loc[REVERSE, "Data"] < 2 / 3
    assert np.allclose(compared.loc[REVERSE, list(models)], 0.5, atol=0.02)
    # Most changes reverse the one before, in every chain and in each half of the years.
    for part in (pairs["market"], pairs["period"].dt.year > 2024):
        assert not any(share_reversing(rows) <= 0.5 for _, rows in pairs.groupby(part))
    assert heights[20] < 0.75 * min(heights[18], heights[22])
    assert 1.5 < effects["Menu cost"] < 2
    assert round(effects["Calvo"] / effects["Menu cost"]) == 5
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
    # With the spikes removed before the sales.
    flipped = pc.filter_sales(panel.assign(price=1 / panel["price"]))
    other = pc.price_changes(pc.filter_sales(upside_down(flipped)))
    other = other[other["change"].abs() < np.log(3)]
    trials.append((other["change"], kind_of(other)))
    for trial in trials:
        found = measured(*trial)
        assert 5 < found["Statistic, months"] < 8 and 5 <= round(averaged(*trial)) <= 8
        assert found["Share small"] > 0.3

    harm = damage.loc["With errors"] / damage.loc["Clean"]
    assert harm["Frequency"] < 1.02 and harm["Kurtosis"] > 4
    lost = 1 - trimming.iloc[:, 1] / trimming.iloc[:, 0]
    assert 1 / 3 < lost["Data"] < 0.4 and 0.25 < lost["Calvo, simulated"] < 1 / 3
