"""The second reading's rule. The replication page's claims check the whole scorecard."""

from dataclasses import replace

import numpy as np
import pytest

import pricecourse as pc
from pricecourse.replication import _bhattarai_schoenle as paper
from pricecourse.replication._published import printed_cells
from pricecourse.replication._verdict import Ours

COLUMNS = [(table, column) for table, columns in paper.TABLES.items() for column in columns]


@pytest.mark.parametrize(("table", "column"), COLUMNS)
def test_the_reading_changes_only_the_shocks_and_the_costs(table, column):
    printed = paper.TABLES[table][column]
    read = paper.second_reading(printed)
    per_price = {4: 0.0046667, 6: 0.0042, 9: 0.0039375}[printed.theta]
    assert read.sigma == 0.021
    assert read.menu_cost == pytest.approx(printed.goods * per_price, rel=1e-4)
    assert read.partial_costs == pytest.approx((per_price,) * (column.endswith("subset")), rel=1e-4)
    restored = {name: getattr(printed, name) for name in ("sigma", "menu_cost", "partial_costs")}
    assert replace(read, **restored) == printed


def test_under_the_reading_a_menu_of_costs_is_two_separate_firms():
    gaps = np.linspace(-0.09, 0.09, 61)
    plane = np.stack(np.meshgrid(gaps, gaps), axis=-1)
    menu, apart = (
        paper.second_reading(model).solve().adjusts(plane)
        for model in (
            paper.TABLES["Table 24"]["2 goods, any subset"],
            paper.TABLES["Table 23"]["2 separate firms"],
        )
    )
    assert 0.3 < apart.mean() < 0.8 and np.mean(menu != apart) < 0.005


def test_every_cell_is_computed_under_both_readings(monkeypatch):
    def sigma_everywhere(model):
        return dict.fromkeys(paper.ROWS.values(), Ours(model.sigma))

    monkeypatch.setattr(paper, "_one_column", sigma_everywhere)
    computed = paper.compute()
    compared = printed_cells("bhattarai-schoenle").query("role == 'compared'")
    for cell in compared[["table", "row", "column"]].itertuples(index=False):
        ours = computed[tuple(cell)]
        assert (ours.value, ours.alternative.value) == (0.02, 0.021)
        assert "after the fact" in ours.reading


def test_only_joint_repricing_separates_the_logit(monkeypatch):
    monkeypatch.setattr(paper, "FIRMS", 120)
    joint = paper._one_column(pc.MultiProductModel(goods=2))
    apart = paper._one_column(pc.MultiProductModel(goods=2, separate=True))
    for row in ("Synchronisation, up", "Synchronisation, down"):
        assert joint[row].incomparable == "not computable"
        assert apart[row].incomparable is None and abs(apart[row].value) < 0.3


def test_less_foresight_lowers_only_the_discount_factor(monkeypatch):
    seen = []

    def beta_everywhere(model):
        seen.append(replace(model, beta=paper.ONE.beta))
        return dict.fromkeys(paper.ROWS.values(), Ours(model.beta))

    monkeypatch.setattr(paper, "_one_column", beta_everywhere)
    cells = paper.with_less_foresight(["Table 23"])
    assert set(seen) == set(paper.TABLES["Table 23"].values())
    assert (cells["foresight"] == np.where(cells["column"] == "3 goods", 0.2, 0.6)).all()
    # Only a share of increases, at 59% to 62%, is within the rule's allowance of 0.6.
    matched = cells.query("foresight_verdict == 'matches' and foresight == 0.6")
    assert set(matched["row"]) == {"Share of increases"}
