"""Our counterparts to Tables 1 to 3 of Nilsen and Vange (2016)."""

import math
from dataclasses import asdict, fields, replace
from functools import cache

import numpy as np
import pandas as pd

from pricecourse.estimators.simulation._global_search import search
from pricecourse.measures._thresholds import MOMENTS
from pricecourse.models.thresholds._model import ThresholdModel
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
# Trials in each local search.
EVALUATIONS = 120

# Half of the last digit that the tables print.
ROUNDING = 0.00005

CLOSED_FORM = (
    "Without frictions this is a normal order statistic. Ours meets its closed form, as do the "
    "other three published ranks, and this published value is above it."
)
RANK_2 = (
    "The published rank 2 is above ours throughout, including where a closed form confirms ours. "
    "This column has no closed form, and we do not know the cause."
)
TIED_MONTHS = [3, 11]
TIED_RANKS = (
    "Rank 2 equals rank 1 in a year whose largest change falls in March or November. We found this "
    "after the fact, by trying every set of up to three months against the published rank 2. The "
    "tables do not pin the months down, and we do not know how the paper computed its ranks."
)
NOISE = (
    "The paper's number has a simulation error of its own, which the rule does not allow for. It "
    "is within two standard deviations of our simulations of the same size."
)
ZERO_CORRELATION = (
    "The paper prints exactly zero, and does not say how it treats a correlation that rests on "
    "few pairs of consecutive changes. Unexplained."
)
UNDEFINED = "There are too few such changes, or no variation, to correlate. The paper prints zero."
WEIGHTS = (
    "The paper weights by the moments' full covariance, but prints only its diagonal. Ours uses "
    "that diagonal, so it is another estimator (lecture 12). Our J is at the published estimates."
)
DEAD_BAND = (
    "Equation (6) keeps its dead band when the thresholds and inertias are zero, and with shocks "
    "so small the band holds the price still for months at a time. The second reading drops it, "
    "and any gap that is then left is judged against the noise of one simulation."
)
NO_DEAD_BAND = (
    "No dead band, so that the price is the frictionless one. The paper's footnote 21 treats this "
    "specification as the frictionless model, and Table 1 prints the same moments for both."
)


def compute() -> dict[Cell, Ours]:
    paper = published("nilsen-vange")
    data = paper["Table 1", :, "Data"][ROWS].set_axis(MOMENTS)
    errors = paper["Table A1", :, "Standard error"][ROWS].set_axis(MOMENTS)
    columns = {
        key: printed.droplevel(["table", "column"])
        for key, printed in paper.groupby(["table", "column"])
        if {"sigma", "Rank 1"} <= set(printed.index.get_level_values("row"))
    }
    models = {key: _model(key[1], printed) for key, printed in columns.items()}
    unbanded = replace(models["Table 1", "No thresholds"], dead_band=0.0)
    draws = _simulations({*models.values(), unbanded})

    cells = {}
    for (table, column), printed in columns.items():
        model, second = models[table, column], (table, column) == ("Table 1", "No thresholds")
        for row, name in zip(ROWS, MOMENTS, strict=True):
            ours = _moment(draws[model][name], printed[row], column)
            if second:
                other = _moment(draws[unbanded][name], printed[row], column)
                ours = replace(ours, reading=NO_DEAD_BAND, alternative=other)
                if not ours.incomparable:
                    ours = replace(ours, reason=DEAD_BAND, explained=other.explained)
            elif name == "rank2":
                ours = replace(ours, reading=TIED_RANKS, alternative=_with_tied_ranks(ours, model))
            cells[table, row, column] = ours

        model = unbanded if second else model
        misses = (draws[model].fillna(0).mean() - data) / errors
        estimates = {"J": (misses**2).sum() / 1.1}
        if table == "Table 1":
            estimates |= _estimate(model, column == "Symmetric", printed, data, errors)
        for name, value in estimates.items():
            cells[table, name, column] = Ours(value, reason=WEIGHTS, incomparable="not computable")
    return cells


def _model(column: str, printed: pd.Series) -> ThresholdModel:
    """A column's model. The paper's section 4 defines the frictionless price to have no band."""
    given = printed[printed.index.isin([field.name for field in fields(ThresholdModel)])]
    band = {"dead_band": 0.0} if column == "Frictionless" else {}
    return ThresholdModel(**NO_FRICTION | band | given.to_dict())


def _simulations(models: set[ThresholdModel]) -> dict[ThresholdModel, pd.DataFrame]:
    """Each model's moments, a row a seed. Seeds are the outer loop, so each is drawn once."""
    runs = [{model: model.moments(seed=seed) for model in models} for seed in range(SIMULATIONS)]
    return {model: pd.DataFrame([run[model] for run in runs]) for model in models}


def _moment(values: pd.Series, printed: float, column: str) -> Ours:
    """One moment's mean over the simulations, and what we know of any gap from `printed`."""
    if values.isna().any():
        return Ours(reason=UNDEFINED, incomparable="not computable")
    ours = Ours(values.mean(), values.sem())
    spread = values.std() * math.sqrt(1 + 1 / len(values))
    if values.name == "rank2":
        exact = column == "Frictionless"
        return replace(ours, reason=CLOSED_FORM if exact else RANK_2, explained=exact)
    if str(values.name).startswith("corr") and printed == 0:
        return replace(ours, reason=ZERO_CORRELATION)
    if abs(ours.value - printed) <= 2 * spread + ROUNDING:
        return replace(ours, reason=NOISE, explained=True)
    return ours


def _with_tied_ranks(rank2: Ours, model: ThresholdModel) -> Ours:
    """Rank 2, if it were rank 1 whenever the year's largest change falls in `TIED_MONTHS`."""
    added = _leads(model)[TIED_MONTHS].sum(axis=1)
    return replace(rank2, value=rank2.value + added.mean(), se=math.hypot(rank2.se, added.sem()))


def _leads(model: ThresholdModel, firms: int = 5_000) -> pd.DataFrame:
    """Rank 1 less rank 2, by product and by the month of rank 1, as a mean over five years."""
    prices = model.simulate(firms, periods=72)["price"].to_numpy().reshape(firms, -1)
    years = np.diff(np.log(prices[:, 11:])).reshape(firms, -1, 12)  # from the first December
    second, first = np.moveaxis(np.sort(years)[..., -2:], -1, 0)
    is_largest = years.argmax(axis=-1)[..., None] == np.arange(12)
    return pd.DataFrame(
        ((first - second)[..., None] * is_largest).mean(axis=1), columns=range(1, 13)
    )


def _estimate(
    model: ThresholdModel, symmetric: bool, printed: pd.Series, data: pd.Series, errors: pd.Series
) -> dict[str, float]:
    """The search of `smm`, from the published estimates, without its errors and its checks."""
    tied = ("lower", "inertia_down") if symmetric else ()
    free = [name for name in BOUNDS if name in printed and name not in tied]
    low, high = np.array([BOUNDS[name] for name in free]).T
    goal, unit = data.to_numpy(), errors.to_numpy()

    def parameters(at: np.ndarray) -> dict[str, float]:
        found = dict(zip(free, (low + at * (high - low)).tolist(), strict=True))
        if symmetric:
            found |= {"lower": -found["upper"], "inertia_down": found["inertia_up"]}
        return found

    @cache
    def misses(*at: float) -> np.ndarray:
        moments = replace(model, **parameters(np.array(at))).moments().to_numpy()
        # The tables print zero for an undefined correlation, and the frictionless fit has no falls.
        return (np.nan_to_num(moments) - goal) / unit

    start = (printed[free].to_numpy() - low) / (high - low)
    best = search(lambda at: misses(*at), len(free), EVALUATIONS, 0, start)
    return asdict(model) | parameters(best)
