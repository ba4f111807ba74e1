from pricecourse.data._complete_journey import _read

catalogue = _read("products").set_index("product_id")
rounds_to(sigma_f, "3.9")
rounds_to(sigma_u, "6.9")
rounds_to(1 - 10**price_slope, "12%")
rounds_to(1 - 10 ** (-1 / (sigma_f - 1)), "55%")
packaged = inverse.firms.query("group == 'COLD CEREAL' and period == period.min()")
assert np.allclose(by_hand["Appeal"], packaged.set_index("firm")["appeal"][by_hand.index])
assert np.allclose(slopes, inverse.decompose())
assert np.allclose(slopes, invert_together(panel, panel["group"]).decompose())
leader, second, cheap = by_hand.to_dict("records")[:3]
assert second["Cents an ounce"] > 2 * cheap["Cents an ounce"] and second["Share"] > cheap["Share"]
assert second["Appeal"] > 2 * cheap["Appeal"] and second["Products"] < cheap["Products"]
assert (catalogue.query("manufacturer_id == @own_brand")["brand"] == "Private").all()

assert abs(slopes["appeal"] - 0.5) < 0.03
assert abs(slopes["scope"] - 0.3) < 0.03
assert abs(slopes["average_cost"] - 0.2) < 0.03
price_share = slopes["average_cost"] + slopes["markup"]
assert np.isclose(price_share, -(sigma_f - 1) * price_slope) and abs(price_share - 1 / 6) < 0.01

# Equation (15.3), with weights from the quantities.
assert packages["product"].tolist() == panel["product"].tolist()
log_weight = np.log(panel["quantity"] / packages["quantity"].to_numpy())
log_weight = log_weight.groupby([panel[k] for k in ("group", "period", "firm")]).mean()
log_weight = inverse.firms.join(log_weight.rename("w"), on=["group", "period", "firm"])["w"]
b = stats.linregress(terms["sales"], log_weight).slope
rounds_to(b, "0.03")
per_ounce, per_box = by_unit.to_numpy()
moved = (sigma_f - 1) * b
assert np.allclose(per_box - per_ounce, [moved, 0, 0, -moved]) and moved > price_share / 2

everyone, larger, papers, papers_larger = by_size.to_dict("records")
assert abs(papers["Appeal"] - 0.75) < 0.02 and by_size["Price"].max() < 0.34
assert larger["Appeal"] < min(0.25, larger["Scope"], larger["Price"])
assert larger["Appeal"] < papers_larger["Appeal"] < papers["Appeal"]
assert papers_larger["Price"] > papers["Price"]
own = logs.xs(own_brand, level="firm").groupby("group", observed=True).mean()
assert ((own["sales"] > 0) & (own["p"] < 0)).mean() > 0.5
assert alike["Appeal"].iloc[-1] > alike["Price"].iloc[-1]
assert np.isclose(kept, len(inverse.contributions(min_share=0.005)) / len(terms))


def subsamples(inverted, least=0.0):
    """The shares without each category in turn, and then in each quarter alone."""
    found = inverted.contributions(min_share=least).eval("price = average_cost + markup")
    products = found.mul(found["sales"], axis=0)
    keys = ["market" if "market" in inverted.firms else "group", "period"]
    groups, quarters = (products.groupby(inverted.firms[k], observed=True).sum() for k in keys)
    sums = pd.concat([groups.sum() - groups, quarters], ignore_index=True)
    return sums.div(sums.pop("sales"), axis=0)


in_ounces, in_packages = subsamples(inverse), subsamples(boxed)
assert in_ounces["appeal"].between(0.43, 0.55).all() and in_ounces["price"].min() > 0.12
assert in_ounces["average_cost"].between(0.17, 0.27).all()
assert in_ounces["scope"].between(0.26, 0.32).all()
assert (in_packages["appeal"] - in_ounces["appeal"]).min() > 0.06 and in_packages["price"].min() > 0
assert in_ounces["price"].max() < 0.22

# Appeal matters less among larger firms, and price more: also per box, and without the own brand.
for inverted in (inverse, boxed, by_category):
    shift = subsamples(inverted, 0.005) - subsamples(inverted)
    assert shift["appeal"].max() < -0.05 and shift["price"].min() > 0, shift.describe()

# Like for like, also in each quarter and without each type in turn.
rounds_to(alike.loc["Within a category", "Price"], "0.16")
rounds_to(alike.loc["Within a type", "Price"], "0.09")
rounds_to(alike.loc["Within a type, no own brand", "Price"], "0.02")
assert subsamples(same_type)["price"].between(0.04, 0.13).all()
like_for_like = subsamples(by_type)
assert like_for_like["price"].abs().max() < 0.08 and like_for_like["appeal"].min() > 0.6

# Kinds of goods are about half of price's share, when a log price is split at its type's mean.
split = panel.assign(kind=panel["product"].map(kinds).astype(str), p=np.log(panel["price"]))
split["p"] = split.groupby(["group", "period", "kind"], observed=True)["p"].transform("mean")
split = logs.assign(kind=split.groupby(keys, observed=True)["p"].mean())
for part in (split, *(quarter for _, quarter in split.groupby("period"))):
    assert 0.35 < part["kind"] @ part["sales"] / (part["p"] @ part["sales"]) < 0.6

# The headline without labels that may be wrong.
typical = panel["price"].groupby(panel["product"].map(kinds), observed=True).transform("median")
plausible = panel[np.log(panel["price"] / typical).abs() < np.log(5)]
found = invert_together(plausible, plausible["group"]).decompose()
assert 0.45 < found["appeal"] < 0.62 and found["average_cost"] + found["markup"] > 0.07

# Shuffled prices give price no share, and appeal takes it.
for seed in range(3):
    rng = np.random.default_rng(seed)
    prices = panel.groupby(["group", "period"])["price"]
    dealt = prices.transform(lambda x, rng=rng: rng.permutation(x.to_numpy()))
    dealt = panel.assign(price=dealt, quantity=panel["price"] * panel["quantity"] / dealt)
    found = invert_together(dealt, dealt["group"]).decompose()
    assert abs(found["average_cost"] + found["markup"]) < 0.04 and found["appeal"] > 0.6

assert packages["quantity"].median() == 6 and abs(papers["Price"]) < 0.05
assert 1.9 < larger["Price"] / everyone["Price"] < 2.1
pairs = zip(*table_v, strict=True)
grid = pd.concat(with_price(inverse.grid([within], [between])) for between, within in pairs)
assert grid["Price"].is_monotonic_increasing and grid["Appeal"].is_monotonic_decreasing
assert np.ptp(grid["Scope"]) < min(np.ptp(grid["Price"]), np.ptp(grid["Appeal"])) / 3
rounds_to(table_v[0].iloc[-1], "7.3")
rounds_to(table_v[1].iloc[-1], "14.1")
rounds_to(grid["Price"].iloc[-1], "0.36")
rounds_to(grid["Appeal"].iloc[-1], "0.30")
rounds_to(grid["Scope"].iloc[-1], "0.28")
# Price's share is proportional to sigma_f - 1, and stays under half in every subsample.
assert in_ounces["price"].max() * (table_v[0].iloc[-1] - 1) / (sigma_f - 1) < 0.5

assert abs(costly["appeal"]) < 1e-9 and costly["average_cost"] > 0.6

# Equation (15.4).
powered = inverse.firms["share"] ** (sigma_f / (sigma_f - 1))
totals = powered.groupby([inverse.firms["group"], inverse.firms["period"]]).transform("sum")
assert np.allclose(powered / totals, inverse.real_output()["ces"])
rounds_to(sigma_f / (sigma_f - 1), "1.34")
rounds_to((sigma_f - 1) / sigma_f, "0.74")
rounds_to(line.slope, "0.8")

rounds_to(1 - indices.loc["constant markups", "bertrand"], "11%")
rounds_to(1 - indices.loc["constant markups", "cournot"], "30%")
assert indices.loc["one product"].between(1.7, 1.8).all() and (indices.prod() > 1).all()
closer = invert_together(panel, panel["group"], sigma_u=14.1, conduct="cournot")
assert closer.counterfactuals().loc["one product", "price_index"] < 1.5

rounds_to(-from_output, "0.16")
rounds_to(from_shifters, "0.38")
assert 2 * price_share < from_shifters < slopes["appeal"]

assert (turnover[["Published", "Complete Journey"]] > 0).all(axis=None)
lowest, highest = turnover["Lowest of ten placebos"], turnover["Highest"]
assert turnover["Complete Journey"].between(lowest, highest).all()
