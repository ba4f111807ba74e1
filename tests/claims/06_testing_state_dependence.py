t_values = collusion["estimate"] / collusion["se_period"]
assert t_values.iloc[0] > 10 and abs(t_values.iloc[1]) < 2
rejected = power["Share rejected"]
assert rejected["Menu cost", "Monthly"] == 1 and rejected["Calvo", "Monthly"] <= 0.1
assert rejected["Menu cost", "Annual"] < 0.15 and 0.1 <= rejected["Calvo", "Annual"] < 0.25
rounds_to(power["Mean estimate"]["Menu cost", "Annual"], "0.1")
assert 18 < 1 / frequency < 24 and 0 < slow["estimate"].mean() < 1.5

if not data.simulated:
    found = main.test.loc[0]
    rounds_to(found["estimate"], "8.7")
    rounds_to(found["estimate"] / found["se_period"], "2.8")
    assert 3.5 < found["se_period"] / found["se_plain"] < 4
    assert abs(errors["Two-stage, 60 bootstrap draws"] / found["se_two_stage"] - 1) < 0.15
    assert found["se_two_stage"] > 2 * errors["Published"]
    known = pc.state_dependence(rows, aggregates["inflation_change"]).test["se_two_stage"][0]
    assert known > 0.9 * found["se_two_stage"]
    significant = table3.index[(table3["p by year"] < 0.05) & (table3["Ours"] > 0)].tolist()
    assert significant == [
        ("Change in inflation", 0),
        ("Commodity prices", 0),
        ("Romer dates", 2),
        ("Romer shocks", 2),
        ("Romer shocks", 3),
    ]
    without = pc.state_dependence(technology, aggregates["inflation_change"].drop(1974)).test.loc[0]
    rounds_to(without["estimate"], "5.7")
    late = checks.loc["Halves", "Inflation, 1982-1996"]
    assert without["p_value"] > 0.05 > late["p by year"] and late["Ours"] < 0
    calm = SAMPLES["Without 1973 to 1975"](aggregates["inflation_change"])
    rounds_to(pc.state_dependence(technology, calm).test["estimate"][0], "4.8")
    rounds_to(elasticities.loc["Change in inflation", "Ours"]["Negative, mean S"], "-0.26")
    rounds_to(elasticities.loc["Change in inflation", "Ours"]["Negative, high S"], "-0.37")
    assert 1.15 < responses["estimate"]["with", 2] / responses["estimate"]["without", 2] < 1.25
    for name in three[1:]:
        assert checks["Ours"]["Own slopes", name] < 0.55 * table3["Ours"][name, 0]
        assert checks["p by year"]["Own slopes", name] > 0.05
        assert checks["p by year"]["Halves", f"{name}, 1982-1996"] > 0.05
    assert unpurified["estimate"][0] > found["estimate"] and unpurified["p_value"][0] < 0.05
    assert p_shuffled < 0.01
