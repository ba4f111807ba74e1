assert np.abs(best - prices[:4]).max() < 1e-5
assert np.allclose(implied["From the medians"], implied["Published"], rtol=0.12)
assert np.isclose(lost, model.cannibalisation(firm_shares[0]), rtol=1e-3)
assert 2 / 3 < passed["Largest"] < 0.72 and passed["Smallest"] > 0.9
rounds_to(1 - index, "32%")
rounds_to(index ** (1 - model.sigma_f), "3.1")
