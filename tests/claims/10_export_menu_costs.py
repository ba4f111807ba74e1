assert np.allclose(half_width, guide, rtol=0.06)
ours = table14["Ours"].unstack()
assert np.allclose(ours[["Inflation", "Change in technology"]], [[-107, 107], [107, -107]], atol=6)
assert ours["Change in demand"].abs().max() < 2
assert np.all(np.diff(by_correlation) > 0) and np.isclose(by_correlation[-1], 1)
assert np.all(np.diff(by_sigma) > 0) and interacted > 0

costs = estimates["Estimate"]
rounds_to(costs["Home", "Frequency"], "0.43%")
rounds_to(costs["Home", "Size"], "0.28%")
assert estimates.loc["Home"].eval("Lower < Published < Upper").all()
rounds_to(costs["Export", "Frequency"], "2.6%")
rounds_to(costs["Export", "Size"], "5.8%")
assert estimates.loc["Export"].eval("Lower < Published").tolist() == [True, False, False]
assert (estimates.loc["Export", "Status"] == "interval cut off").all()
rounds_to(data["frequency"] * data["abs_size"] ** 2, "0.00057")

assert (places["status"] == "at the edge").sum() == 4 and fit.tvalues.iloc[1:].abs().max() < 1
rounds_to(larger.sigma, "2.6%")
assert np.allclose(agreed, 0.04, atol=0.004) and abs(relative_size - 1 / 6) < 0.015
rounds_to(observed["home"]["frequency"] * observed["home"]["abs_size"] ** 2, "0.00034")
assert flexible_error < 1e-5
