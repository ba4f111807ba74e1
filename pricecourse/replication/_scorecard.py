"""The papers, their published numbers, and the table that sets ours beside them."""

from importlib import import_module
from types import ModuleType

import pandas as pd

from pricecourse._checks import check_choice
from pricecourse.replication._published import CELL, printed_cells
from pricecourse.replication._verdict import judge

# Each paper's module has a CITATION and a compute(). It is imported only when needed, since it
# brings in models and estimators that a reader of published numbers can do without.
PAPERS = {
    "midrigan": "_midrigan",
    "bhattarai-schoenle": "_bhattarai_schoenle",
    "schoenle": "_schoenle",
    "nilsen-vange": "_nilsen_vange",
    "hottman-redding-weinstein": "_hottman",
}


def _module(paper: str) -> ModuleType:
    check_choice("paper", paper, PAPERS)
    return import_module(f"pricecourse.replication.{PAPERS[paper]}")


def citation(paper: str) -> str:
    """The version of `paper` that the published numbers come from."""
    return _module(paper).CITATION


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
        computed = _module(name).compute()
        printed = printed_cells(name).query("role == 'compared'")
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
