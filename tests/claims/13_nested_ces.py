from scipy import optimize


def minus_profit(log_prices):
    trial = np.r_[np.exp(log_prices), prices[4:]]
    sold = demand(trial, market, model)[0]
    return -(trial * sold - market["cost_shifter"] * sold ** (1 + model.delta))[:4].sum()


# With no formula for the markup, an optimiser gives the large firm the same prices.
assert np.allclose(np.exp(optimize.minimize(minus_profit, np.zeros(4), tol=1e-10).x), prices[:4])
assert np.allclose(implied["From the medians"], implied["Published"], rtol=0.12)
assert np.isclose(lost, model.cannibalisation(firm_shares[0]), rtol=1e-3)
assert 2 / 3 < passed["Largest"] < 0.72 and passed["Smallest"] > 0.9
assert n == 8 and n == 1 + np.argmax([variable_profit(k) - k * H for k in range(1, 15)])
earned, added = variable_profit(n) / n, variable_profit(n) - variable_profit(n - 1)
rounds_to(earned / H, "3")
assert abs(1 - added / earned - 2 / 3) < 0.03 and H < bound
assert np.isclose(bound, market_with(n).eval("price * quantity - quantity**1.16").min())
assert np.allclose(implied["From the medians"], [1 / 3, 1.25, 2, 0.5, 0.6], rtol=0.06)
rounds_to(leader, "22%")
assert (shown.drop(columns="Products").idxmax() == 0).all()
for conduct in ("bertrand", "cournot"):
    premium = paper["Table IX", :, conduct] - 1
    assert premium["Rank 3"] < 0.4 * premium["Rank 1"]

rounds_to(bound, "0.018")
rounds_to(earned, "0.032")
rounds_to(model.cannibalisation(0), "0.51")

# Pass-through at given rivals' prices, from the cost at which each price would be the best.
log_prices = np.array([-1e-6, 1e-6])
own = 0.22 * np.exp((1 - model.sigma_f) * log_prices)
log_costs = log_prices - np.log(model.markup(own / (own + 0.78)))
gamma = (model.sigma_f - 1) * 0.22 / (model.sigma_f * 0.78 + 0.22)
assert np.isclose(np.ptp(log_prices) / np.ptp(log_costs), 1 / (1 + gamma))
rounds_to(1 / (1 + gamma), "0.84")

# The step behind (13.5), by a numerical derivative of inverse demand.
bundles, power = np.array([3.0, 1.0, 2.0]), 1 - 1 / model.sigma_f
old, new = (c[0] ** power / np.sum(c**power) for c in (bundles, bundles * [1 + 1e-6, 1, 1]))
assert np.isclose(1 - np.log(new / old) / 1e-6, (1 - old) / model.sigma_f + old, rtol=1e-4)

# The laboratory's experiments.
medians = pc.NestedCESModel()
usual, alike = pc.comparative_statics(medians, "sigma_u", [6.9, 20]).to_dict("records")
assert usual["largest_share"] < paper["Table III", "Rank 1", "Share"]
assert replace(medians, sigma_u=20).markup(0.3) == medians.markup(0.3)
rounds_to(usual["median_cannibalisation"], "0.51")
rounds_to(alike["median_cannibalisation"], "0.85")
rounds_to(usual["largest_share"], "9.4%")
rounds_to(alike["largest_share"], "6.5%")
# Large firms have the wide ranges, and with one product each the sizes do not move.
ranges = medians.simulate(500, 1, products=13, shocks=True).groupby("firm")["firm_share"]
assert ranges.size().corr(ranges.first(), method="spearman") > 0.5
single = [
    replace(medians, sigma_u=x).simulate(500, 1, products=1, shocks=True)["firm_share"]
    for x in (6.9, 20)
]
assert np.allclose(*single)
fierce = pc.comparative_statics(medians, "sigma_f", [8]).iloc[0]
rounds_to(medians.markup(0), "1.34")
assert abs(usual["median_markup"] - medians.markup(0)) < 0.001
rounds_to(fierce["median_markup"], "1.14")
rounds_to(fierce["largest_share"], "33%")
assert fierce["median_cannibalisation"] < 0 and fierce["mean_markup"] < usual["mean_markup"]
cournot = pc.comparative_statics(medians, "conduct", ["cournot"]).iloc[0]
assert abs(cournot["median_markup"] - usual["median_markup"]) < 0.002
assert cournot["largest_markup"] > usual["largest_markup"] + 0.05
rounds_to(cournot["largest_share"], "8.6%")
