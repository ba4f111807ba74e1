import numpy as np
import pytest

import pricecourse as pc
from pricecourse.replication import _midrigan_data, published

PAPER = published("midrigan")


def test_the_real_files_give_every_estimate_with_a_distance_and_its_unit(real_manufacturing):
    cells = _midrigan_data.compute()
    assert all(np.isfinite(x.value) == (x.incomparable == "other data") for x in cells.values())
    # An independent replication with other stand-ins for the instruments gave 8.94 and 2.97.
    main_row = [
        cells["Table 3", "Estimate, lag 0", x] for x in ("Change in inflation", "Inflation")
    ]
    assert [x.value for x in main_row] == pytest.approx([8.94, 2.97], rel=0.05)

    measured = {cell: x for cell, x in cells.items() if np.isfinite(x.distance)}
    # 63 estimates have a printed error, and Table 2's twenty have only ours.
    assert sum("paper's printed standard errors" in x.reason for x in measured.values()) == 63
    assert sum("the distance is in ours" in x.reason for x in measured.values()) == 20
    assert len(measured) == 83 and all("not a test" in x.reason for x in measured.values())
    main = cells["Table 3", "Estimate, lag 0", "Change in inflation"]
    his = PAPER["Table 3", :, "Change in inflation"]
    assert main.value == pytest.approx(his["Estimate, lag 0"] + main.distance * his["S.e., lag 0"])

    second = {cell: x for cell, x in cells.items() if x.reading}
    assert {column for _, _, column in second} == {"VAR shock"}
    assert all("after the fact" in x.reading for x in second.values())
    # A separate computation, with the dummies in a plain regression, gave 0.175 and 0.222.
    peak = second["Responses", "Estimate, with, 2", "VAR shock"]
    assert [peak.value, peak.alternative.value] == pytest.approx([0.175, 0.222], abs=0.001)


def test_materials_and_year_effects_shrink_the_main_estimate(real_manufacturing):
    data = pc.manufacturing()
    aggregates = pc.aggregate_shocks(data.macro)
    instruments = aggregates[["oil", "government", "dollar", "var_shock"]]
    shocks = pc.technology_shocks(pc.industry_growth(data.industries), instruments)
    found = [
        pc.state_dependence(shocks, aggregates["inflation_change"], **options).test["estimate"][0]
        for options in ({}, {"period_effects": True}, {"controls": ["materials_cost"]})
    ]
    # These come from statsmodels, with the control built from the database's own columns.
    assert found == pytest.approx([8.72, 7.08, 2.05], abs=0.005)


def test_nothing_is_measured_without_the_files(no_data):
    for ours in _midrigan_data.compute().values():
        assert np.isnan([ours.value, ours.distance]).all() and ours.alternative is None
