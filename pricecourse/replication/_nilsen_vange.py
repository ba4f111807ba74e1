"""Our counterparts to Tables 1 to 3 of Nilsen and Vange (2016)."""

from dataclasses import fields

import pandas as pd

from pricecourse._nilsen_vange import MOMENTS
from pricecourse.estimators._smm import smm
from pricecourse.models._threshold import ThresholdModel
from pricecourse.replication._published import published
from pricecourse.replication._verdict import Cell, Ours

CITATION = (
    "Nilsen, Øivind A. and Magne Vange (2016). Intermittent Price Changes in Production Plants: "
    "Empirical Evidence using Monthly Data. NHH Discussion Paper SAM 22/2016."
)
# The rows' names in the published tables, in the order of MOMENTS.
ROWS = [
    *("-5% to -2.5%", "-2.5% to -0.5%", "No change", "0.5% to 2.5%", "2.5% to 5%"),
    *("Frequency in January", "Serial correlation, up", "Serial correlation, down"),
    *("Standard deviation", "Rank 12", "Rank 11", "Rank 2", "Rank 1"),
]
SIMULATIONS = 10
NO_FRICTION = {"upper": 0.0, "lower": 0.0, "inertia_up": 0.0, "inertia_down": 0.0, "january": 1.0}
BOUNDS = {
    "sigma": (0.0005, 0.1),
    "upper": (0.0, 0.4),
    "lower": (-0.4, 0.0),
    "inertia_up": (0.0, 0.9),
    "inertia_down": (0.0, 0.9),
    "january": (0.0, 1.0),
}
SYMMETRY = {"lower": lambda p: -p["upper"], "inertia_down": lambda p: p["inertia_up"]}

RANK_2 = (
    "The published row is too high. Without frictions it is a normal order statistic, and the "
    "published value misses that closed form while the other three ranks meet it (lecture 11)."
)
SMALL_SAMPLE = (
    "The paper's own number is a single simulation, whose error our allowance does not include. "
    "It also prints zero for a correlation with few observations. The rest is unexplained."
)
UNDEFINED = "There are too few such changes, or no variation, to correlate. The paper prints zero."
WEIGHTS = (
    "The paper weights by the moments' full covariance, but prints only its diagonal. Ours uses "
    "that diagonal, so it answers a slightly different question (lecture 12)."
)


def compute() -> dict[Cell, Ours]:
    paper = published("nilsen-vange")
    data = paper["Table 1", :, "Data"][ROWS].set_axis(MOMENTS)
    errors = paper["Table A1", :, "Standard error"][ROWS].set_axis(MOMENTS)
    names = [field.name for field in fields(ThresholdModel)]
    cells = {}
    for (table, column), printed in paper.groupby(["table", "column"]):
        printed = printed.droplevel(["table", "column"])
        if not {"sigma", "Rank 1"} <= set(printed.index):
            continue
        given = printed[printed.index.isin(names)].to_dict()
        # The frictionless columns replicate only without the dead band.
        frictions = any(given.get(name) for name in NO_FRICTION)
        rest = NO_FRICTION | ({} if frictions else {"dead_band": 0.0})
        model = ThresholdModel(**rest | given)
        draws = pd.DataFrame([model.moments(seed=seed) for seed in range(SIMULATIONS)])
        for row, (_, values) in zip(ROWS, draws.items(), strict=True):
            reason = RANK_2 if row == "Rank 2" else SMALL_SAMPLE
            undefined = Ours(reason=UNDEFINED, incomparable="not computable")
            ours = undefined if values.isna().any() else Ours(values.mean(), values.sem(), reason)
            cells[table, row, column] = ours

        misses = (draws.fillna(0).mean() - data) / errors
        estimates = {"J": (misses**2).sum() / 1.1}
        if table == "Table 1":
            tied = SYMMETRY if column == "Symmetric" else {}
            free = {name: BOUNDS[name] for name in BOUNDS if name in given and name not in tied}
            fixed = {k: x for k, x in (rest | given).items() if k not in {*free, *tied}}
            options = {"start": given, "starts": 0, "evaluations": 1000, "progress": False}
            estimates |= smm(
                _simulate, data, errors, free, fixed=fixed, tied=tied, **options
            ).parameters
        for name, value in estimates.items():
            cells[table, name, column] = Ours(value, reason=WEIGHTS, incomparable="not computable")
    return cells


def _simulate(parameters: dict[str, float], seed: int) -> pd.Series:
    return ThresholdModel(**parameters).moments(seed=seed).fillna(0)
