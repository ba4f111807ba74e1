rounds_to(moments["Paid"]["frequency"], "39%")
rounds_to(moments["Regular"]["frequency"], "8%")
rounds_to(1 / moments["Paid"]["frequency"], "2.5")
rounds_to(1 / moments["Regular"]["frequency"], "13")
assert complete["duration"].mean() < 3
rounds_to(moments["Regular"]["abs_size"], "13%")
rounds_to(1 - moments["Regular"]["share_up"], "40%")
rounds_to(moments["Regular"]["share_small"], "42%")
rounds_to(moments["Regular"]["kurtosis"], "39")

raw, trimmed, standardised = kurtosis["Regular"]
assert 4 < trimmed <= standardised < raw / 2
assert 2.5 < kurtosis["Paid"].iloc[-1] < 3

most_generous = frequency(pc.filter_sales(weekly, window=12, same_price=False))
assert 0.6 < 1 - most_generous / unfiltered < 0.72 and most_generous > 2 * floor

relative = choices / choices["Baseline"]
assert 0.17 < relative["Regular prices"] < 0.23
assert relative["Gaps: carry the price forward"] < 0.5 < 1 < relative["Gaps: compare across them"]
assert 1 / choices.max() < 2 and 1 / choices.min() > 12

adjacent, bridged_over, carried = methods
assert carried < 0.19 < adjacent < 0.21 < bridged_over
assert (1 / f_c).mean() > 4 / f_c.mean() and f_c.idxmin() == "MAGAZINE"
