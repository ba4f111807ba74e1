assert gap < 1e-10 and trial["Least squares"] > 1.3 and abs(trial["2SLS"] - 1.1) < 0.05
# Only real instruments succeed in the simulation, and they do so with another seed.
draws = np.random.default_rng(2)
by_noise = pd.DataFrame([two_stages(rows, random_like(z, draws)) for rows, z in made_up])
assert by_noise["2SLS"].median() > 1.3
reseeded = pd.DataFrame([two_stages(*made_up_group(draws)) for _ in range(20)]).median()
assert reseeded["Least squares"] > 1.3 and abs(reseeded["2SLS"] - 1.1) < 0.05
by_hand = [two_stages(rows, instruments)["2SLS"] for _, rows in growth.groupby("group")]
assert np.allclose(by_hand, technology.estimates["returns"])
plain = [two_stages(rows, instruments)["Least squares"] for _, rows in averaged.groupby("group")]
assert np.isclose(np.median(plain), direct)
assert 0.155 < rent < 0.165
# The one regression gives the VAR's Cholesky shock.
residuals = np.array([policy_surprise(series, name, []) for name in series])
factor = np.linalg.cholesky(np.cov(residuals))
assert np.allclose(factor[3, 3] * np.linalg.solve(factor, residuals)[3], surprise, atol=1e-7)

if not data.simulated:
    assert (yearly.loc[[1970, 1975, 1980], "solow"] < -0.01).all()
    from pricecourse.replication import published

    groups = technology.estimates
    rounds_to(published("midrigan")["Table 2", :, "Returns"].median(), "1.1")
    rounds_to(2 ** medians["returns"], "2.7")
    rounds_to(groups["returns"].median(), "1.44")
    assert groups[["f_inputs_years", "f_hours_years"]].max(axis=None) < 3
    rounds_to(groups["f_inputs_years"].median(), "1.1")
    rounds_to(measures["Without oil"][0].median(), "1.00")
    without_oil = pc.technology_shocks(averaged, choices["Without oil"]).estimates.median()
    rounds_to(without_oil["f_inputs_years"], "0.7")
    rounds_to(without_oil["returns_se"], "0.5")
    assert one_year.between(-1 / 3, -0.23).all()
    assert all(over_spans(rows, 3) > -0.5 for rows in versions.values())
    actual, low, high = (placebo[name] for name in placebo)
    assert actual.between(low, high).all()
    # With another seed, and without any one group, the instruments are still like noise.
    again = pd.DataFrame([symptoms(averaged, random_like(instruments, rng)) for _ in range(20)])
    assert actual.between(again.quantile(0.05), again.quantile(0.95)).all()
    for name in groups.index:
        rest = groups.drop(name)[["returns", "f_inputs_years"]].median()
        assert rest.set_axis(actual.index).between(low, high).all()
    for first_year, last_year in [(1960, 1978), (1978, 1996)]:
        half = pc.technology_shocks(averaged, instruments.loc[first_year:last_year])
        assert half.estimates["f_inputs_years"].max() < 10
        assert yearly.loc[first_year:last_year].corr().iloc[0, 1] > 0.5
    assert [str(quarter) for quarter in surprise.nsmallest(3).index] == [
        "1991Q1",
        "1992Q2",
        "1984Q3",
    ]
    # The instruments are no stronger with those three quarters taken out of the monetary shock.
    dummied = pc.aggregate_shocks(data.macro, dummies=["1984Q3", "1991Q1", "1992Q2"])
    mended = pd.Series(symptoms(averaged, dummied[list(instruments)]))
    assert mended.between(low, high).all()

    elasticities = pd.Series({name: elasticity(rows) for name, (_, rows) in measures.items()})
    rounds_to(elasticities["All four"], "-0.23")
    rounds_to(elasticities.max(), "-0.18")
    rounds_to(elasticities.min(), "-0.28")
    # In every version, prices fall in each half and without the four commodity groups.
    for _, rows in measures.values():
        for part in ("period < 1979", "period >= 1979", "group not in [20, 28, 29, 33]"):
            assert -0.4 < elasticity(rows.query(part)) < -0.1
    assert low.iloc[0] < direct < high.iloc[0]
    others = [pc.technology_shocks(growth, draw).shocks for draw in noise[1:6]]
    assert all(-0.3 < elasticity(rows) < -0.15 for rows in others)
    rounds_to(yearly["inputs"].corr(yearly["solow"]), "0.79")
    rounds_to(cyclicality, "-0.17")
    means = [rows.groupby("period")[["inputs", "technology"]].mean() for rows in others]
    assert np.median([abs(x.corr().iloc[0, 1]) for x in means]) < 0.79 / 2
    # The cycle goes in each half and without any one group, and returns to scale do most of it.
    halves = [shocks.query("period < 1979"), shocks.query("period >= 1979")]
    for part in [*halves, *(shocks[shocks["group"] != g] for g in groups.index)]:
        assert part.groupby("period")[["inputs", "technology"]].mean().corr().iloc[0, 1] < 0.2
    scale_only = shocks["output"] - shocks["group"].map(groups["returns"]) * shocks["inputs"]
    assert scale_only.groupby(shocks["period"]).mean().corr(purified["inputs"]) < 0.79 / 2
    # In another unit: the twenty groups' averages in place of their industries.
    by_group = shocks.groupby(["group", "period"], as_index=False)[["technology", "inflation"]]
    by_group = by_group.mean().eval("industry = group")
    assert -0.45 < elasticity(by_group) < -0.15
    # Without any one group, and in each half.
    parts = [shocks[shocks["group"] != g] for g in technology.estimates.index]
    parts += [shocks.query("period < 1979"), shocks.query("period >= 1979")]
    assert all(-0.3 < elasticity(part) < -0.15 for part in parts)
    # The Solow residual reaches one, and slowly, with or without any one group.
    assert (by_span.diff().iloc[1:] < 0).all(axis=None) and by_span.loc[3].min() > -0.5
    assert abs(by_span.loc[36, "Solow residual"] + 1) < 0.1
    for g in technology.estimates.index:
        assert over_spans(solow[solow["group"] != g], 36) < -0.8
    # A placebo: another industry's shock moves nothing.
    swapped = shocks.groupby("period")["technology"].transform(rng.permutation)
    assert abs(elasticity(shocks.assign(technology=swapped))) < 0.02
    assert paid.shocks["capital_share"].mean() < 0.1 and alike > 0.95
    assert 0.22 < growth["capital_share"].mean() < 0.28
