"""The papers, their published numbers, and the table that sets ours beside them."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from pricecourse._checks import check_choice
from pricecourse.replication import (
    _bhattarai_schoenle,
    _hottman,
    _midrigan,
    _nilsen_vange,
    _schoenle,
)
from pricecourse.replication._published import CELL, printed_cells
from pricecourse.replication._verdict import Cell, Ours, judge


@dataclass(frozen=True)
class Paper:
    citation: str
    compute: Callable[[], dict[Cell, Ours]]


PAPERS = {
    "midrigan": Paper(_midrigan.CITATION, _midrigan.compute),
    "bhattarai-schoenle": Paper(_bhattarai_schoenle.CITATION, _bhattarai_schoenle.compute),
    "schoenle": Paper(_schoenle.CITATION, _schoenle.compute),
    "nilsen-vange": Paper(_nilsen_vange.CITATION, _nilsen_vange.compute),
    "hottman-redding-weinstein": Paper(_hottman.CITATION, _hottman.compute),
}


def citation(paper: str) -> str:
    """The version of `paper` that the published numbers come from."""
    check_choice("paper", paper, PAPERS)
    return PAPERS[paper].citation


def scorecard(paper: str | None = None) -> pd.DataFrame:
    """Compute our counterpart to each published number of `paper`, or of every paper.

    Returns
    -------
    pandas.DataFrame
        A row for each number: `paper`, `table`, `row`, `column`, `published`, `ours`, its
        simulation error `se`, the `verdict` by `VERDICT_RULE`, the `reason` for any verdict but
        a match, and `where` the paper gives the number.
    """
    rows = []
    for name in PAPERS if paper is None else [paper]:
        check_choice("paper", name, PAPERS)
        printed = printed_cells(name).query("role == 'compared'")
        computed = PAPERS[name].compute()
        for entry in printed.to_dict("records"):
            ours = computed[entry["table"], entry["row"], entry["column"]]
            verdict, reason = judge(entry["published"], ours)
            rows.append(
                {"paper": name}
                | {key: entry[key] for key in CELL}
                | {"published": float(entry["published"]), "ours": ours.value, "se": ours.se}
                | {"verdict": verdict, "reason": reason, "where": entry["where"]}
            )
    return pd.DataFrame(rows)
