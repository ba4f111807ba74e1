assert np.allclose(compared["σU by hand"], compared["σU, package"], rtol=0.005)
assert all(results[q, "plain"]["sigma_u"].max() < 4 for q in (8, 32, 64))
gmm, jackknife = monte_carlo.loc["GMM"], monte_carlo.loc["Jackknife"]
rounds_to(1 - gmm.loc[8, "Median σU"] / 6.9, "10%")
rounds_to(1 - gmm.loc[32, "Median σU"] / 6.9, "4%")
assert gmm["Coverage, σU"].max() < 0.5 and gmm["Median σF"].max() < 3.88
assert np.allclose(jackknife["Median σU"], 6.9, rtol=0.02)
assert 0.85 < jackknife["Coverage, σU"].mean() < 0.95

assert 0.8 < real["gmm"]["sigma_u"].median() < 1.3 and "ok" not in set(real["gmm"]["status"])
assert thin["GMM"].iloc[-1] < thin["GMM"].iloc[0] < 5.8 and thin["GMM"].iloc[-1] < 4.2
assert abs(thin["Jackknife"].iloc[-1] - 6.9) > 2 * abs(thin["Jackknife"].iloc[0] - 6.9)
assert variety.iloc[:, 0].is_monotonic_decreasing and variety["Share ok"].iloc[0] < 0.15
assert (spans["sigma_u"] > 11).all() and (spans["status"] == "ok").all()
