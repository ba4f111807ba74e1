"""The papers, their published numbers, and the table that sets ours beside them."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import resources

import pandas as pd

from pricecourse._checks import check_choice
from pricecourse.replication import _bhattarai_schoenle, _midrigan
from pricecourse.replication._verdict import Cell, Ours, judge

CELL = ["table", "row", "column"]


@dataclass(frozen=True)
class Paper:
    citation: str
    compute: Callable[[], dict[Cell, Ours]]


# Each paper's numbers are in published/<name>.csv, which `compute` never sees.
# A number's role there is "compared", or "quoted" if it describes data that we do not have.
PAPERS = {
    "midrigan": Paper(_midrigan.CITATION, _midrigan.compute),
    "bhattarai-schoenle": Paper(_bhattarai_schoenle.CITATION, _bhattarai_schoenle.compute),
}


def citation(paper: str) -> str:
    """The version of `paper` that the published numbers come from."""
    check_choice("paper", paper, PAPERS)
    return PAPERS[paper].citation


def published(paper: str) -> pd.Series:
    """A paper's published numbers, indexed by table, row and column.

    Examples
    --------
    >>> float(published("midrigan")["Calibration", "Mean absolute size", "Menu cost"])
    0.105
    """
    return _printed(paper).set_index(CELL)["published"].astype(float).sort_index()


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
        printed = _printed(name).query("role == 'compared'")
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


def _printed(paper: str) -> pd.DataFrame:
    check_choice("paper", paper, PAPERS)
    with (resources.files(__package__) / "published" / f"{paper}.csv").open("rb") as file:
        return pd.read_csv(file, dtype=str)
