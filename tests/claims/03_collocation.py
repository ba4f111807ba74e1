rounds_to(profit(0, firm.theta), "0.2")
assert round(grid_steps, -2) == round(np.log(1e-7 / 0.2) / np.log(firm.beta), -2) == 4800
assert steps == 16
# The level that (3.3) drops can be recovered, and the rest of H is h.
assert np.isclose((h.max() - firm.K) / (1 - firm.beta), V.min(), rtol=1e-4)
assert np.allclose(H - firm.beta * V.min(), h, atol=1e-4)
assert np.allclose(gauss_hermite(2), [[-1, 1], [0.5, 0.5]])
rounds_to(100 * np.ptp(attempts["11 nodes"]), "10.50")
rounds_to(100 * np.ptp(truth), "10.85")
assert np.ptp(attempts["15 nodes"]) > np.ptp(truth) + 1e-3
assert 1 < np.diff(chebyshev_nodes(17, reach)).max() / firm.sigma < 2
# A plain grid needs about twice the repaired method's 15 nodes.
grid_error = {name: np.abs(policy - truth).max() for name, policy in coarse.items()}
assert min(grid_error["Grid of 15"], grid_error["Grid of 21"]) > 5e-4
assert grid_error["Grid of 31"] < 2e-4
assert np.allclose([repaired["15 nodes"], repaired["21 nodes"]], truth, atol=1e-4)
small = as_package_model(firm).solve()
packaged = np.insert(small.inaction_band(), 1, small.reset_price())
assert np.allclose(packaged, read_policy(h, firm, grid), atol=4e-4)


def fit_error(values, n):
    return np.abs(chebyshev_fit(values, n, grid) - values).max()


assert fit_error(smooth, 17) < 1e-3 < fit_error(smooth, 15)
assert fit_error(kinked, 61) > 1e-2

rounds_to(residuals.loc["detail = 1", "Largest residual"] / 100, "0.2%")
assert (residuals.loc["detail = 1.5"] - residuals.loc["detail = 1"]).iloc[2:].abs().max() < 0.01
rounds_to([grid_frequency, frequency], "25%")
assert np.abs(collocated - grid_band).max() < 2 * 0.9 / 700

shortfalls = half_widths["Formula (2.5)"] - np.array(list(half_widths.values())[:3])
assert np.allclose(shortfalls[1:] / shortfalls[:-1], 0.5, atol=0.08)
assert 0.2 < shortfalls[0] / half_widths["Formula (2.5)"] < 0.3
assert np.isclose(calvo_formula, calvo.reset_price()) and calvo_formula > 3 * truth[1]

assert smooth_errors[sizes == 13] < 1e-14 and 1e-4 < kink_errors[-10:].mean() < 1e-2

too_narrow = {name: 1 - np.ptp(policy) / np.ptp(truth) for name, policy in attempts.items()}
rounds_to(too_narrow["11 nodes"], "3%")
# It is the monthly look, and not inflation, that narrows lecture 2's band.
assert abs(2 * half_widths["N = 1"] - 100 * np.ptp(truth)) < 0.2

sigma = np.hypot(model.sigma_sector, model.sigma_firm)
rounds_to(sigma, "4.7%")
rounds_to(model.rho, "0.8")
assert 9 < sigma / model.inflation < 12
assert (np.diff(collocated[:, 2] - collocated[:, 0]) < 0).all() and collocated[0, 1] + a[0] < 0
tripled = by_inflation.loc["12% a year"] / by_inflation.loc["4% a year"]
assert 1 < tripled["frequency"] < 1.08 and tripled["share_up"] > 1.1
assert (by_inflation["frequency"] * (1 - by_inflation["share_up"])).is_monotonic_decreasing
# Placebo: with far smaller shocks of its own, the firm's frequency does follow inflation.
calm = replace(model, sigma_sector=0, sigma_firm=0.005)
slow, fast = (replace(calm, inflation=x / 12).solve().price_moments() for x in (0.04, 0.12))
assert fast["frequency"] > 1.5 * slow["frequency"]

assert np.allclose(attempts["41 nodes"], truth, atol=5e-4)
# A smaller shock smooths less, and so needs more nodes.
quiet = Firm(sigma=0.01)
few, enough, many = (
    read_policy(collocate_option(quiet, grid, n)[0], quiet, grid) for n in (15, 61, 101)
)
assert np.abs(few - many).max() > 5e-3 and np.abs(enough - many).max() < 1e-3
