rounds_to(B * 0.02**2, "0.08%")
rounds_to(width, "5%")
assert np.allclose(sawtooth["Exact"], sawtooth["Formula (2.3)"], rtol=0.05)
assert 11.5 < sawtooth.loc["Months between changes", "Exact"] < 13
assert 0.92 < simulated_frequency / (sigma**2 / b**2) < 1

rounds_to(lam, "11%")
rounds_to(calvo_response[0], "11%")
rounds_to(b, "7%")
assert 0.43 < menu_response[0] < 0.5

rounds_to(implied_cost, "7%")
rounds_to(observed_frequency * implied_cost, "0.6%")
assert frequencies[2] < 1.05 * frequencies[0] and frequencies[-1] > 2 * frequencies[0]
assert 6.5 < calvo_output / menu_output < 7.5
