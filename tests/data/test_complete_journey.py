from statistics import multimode

import numpy as np
import pytest

import pricecourse as pc


@pytest.fixture(scope="module")
def cheese():
    lines = pc.complete_journey_purchases().query("group == 'CHEESE'")
    return lines.assign(period=lines["date"].dt.to_period("M"), spent=lines.eval("paid * quantity"))


def test_the_mode_is_the_highest_of_the_most_common_prices(cheese):
    keys = ["product", "market", "period"]
    expected = cheese.groupby(keys)["regular"].agg(lambda prices: max(multimode(prices)))
    panel = pc.complete_journey(price="regular").query("group == 'CHEESE'")
    assert panel.set_index(keys)["price"].to_dict() == expected.to_dict()


def test_a_unit_value_is_spending_over_quantity(cheese):
    totals = cheese.groupby(["product", "period"])[["spent", "quantity"]].sum()
    panel = pc.complete_journey(summary="unit value", by_store=False).query("group == 'CHEESE'")
    prices = panel.set_index(["product", "period"])["price"].sort_index()
    np.testing.assert_allclose(prices, totals["spent"] / totals["quantity"])


@pytest.mark.parametrize("option", ["period", "price", "summary"])
def test_an_unknown_choice_is_named(option):
    with pytest.raises(ValueError, match=f"{option} must be one of"):
        pc.complete_journey(**{option: "other"})
