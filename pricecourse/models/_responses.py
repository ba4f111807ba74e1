"""The response of prices and output to a permanent rise in nominal spending."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pricecourse._checks import check_choice, check_count, check_number
from pricecourse.models._export import MARKETS, ExportSolution
from pricecourse.models._multi_product import MultiProductSolution
from pricecourse.models._simulation import Decision, follow_rule
from pricecourse.models._single_product import SingleProductSolution
from pricecourse.models._threshold import ThresholdModel
from pricecourse.models._threshold_kernels import step
from pricecourse.numerics._threads import one_thread

Solved = SingleProductSolution | MultiProductSolution | ExportSolution | ThresholdModel
# Each simulated firm takes the shock in this many different months, one at a time.
DATES = 60


@dataclass(frozen=True)
class _Month:
    """Means without the shock, what the shock adds to each, and each firm's own output."""

    frequency: float
    desired: float
    more_frequency: float
    more_desired: float
    output: np.ndarray


def impulse_response(
    solution: Solved,
    shock: float = 0.01,
    periods: int = 48,
    *,
    market: str | None = None,
    month: int | None = None,
    trials: int = 120_000,
    seed: int = 0,
    burn_in: int = 96,
) -> pd.DataFrame:
    """Simulate firms with and without a rise of `shock` in all log flexible prices.

    The shock is unexpected, comes once, and leaves firms' rules alone. Firms are drawn from the
    stationary distribution, each with its own history of aggregate states.

    Parameters
    ----------
    solution
        What a model's `solve` returns, or a `ThresholdModel`.
    market
        ``"home"`` or ``"export"``, which an `ExportModel` needs.
    month
        For a `ThresholdModel`, the calendar month of the shock, 1 to 12. By default, any.
    trials
        Roughly how many times a firm is hit.

    Returns
    -------
    pandas.DataFrame
        By period since the shock, in logs: the mean `price_level`, and `output`, which is the rest
        of the shock. `cumulative` sums output, with the simulation error `cumulative_se`.
        `frequency` is the extra share of prices that change. The price level is the sum of three
        margins: `intensive` (the usual share of prices, times the rise in all prices' mean desired
        change), `extensive` (the extra share, times that mean), and `selection` (the rest).
    """
    check_number("shock", shock, at_least=-1, at_most=1)
    check_count("periods", periods)
    check_count("trials", trials, at_least=2 * DATES)
    check_count("burn_in", burn_in, at_least=0)
    check_count("seed", seed, at_least=0)
    if not isinstance(solution, Solved):
        raise TypeError(f"solution must be a solved price-setting model, not {solution!r:.60}")
    if isinstance(solution, ExportSolution):
        check_choice("market", market, MARKETS)
    elif market is not None:
        raise ValueError("market is only for an ExportModel")
    if isinstance(solution, ThresholdModel):
        if month is not None and check_count("month", month) > 12:
            raise ValueError(f"month must be from 1 to 12, not {month}")
        months = _thresholds(solution, shock, periods, month, trials, seed, burn_in)
    elif month is not None:
        raise ValueError("month is only for a ThresholdModel, since no other has seasons")
    else:
        size = (math.ceil(trials / DATES), burn_in + DATES + periods, seed)
        if isinstance(solution, ExportSolution):
            economy = solution._economy(*size, str(market))
        else:
            economy = solution._economy(*size)
        months = _menu_costs(*economy, shock, periods, burn_in)

    rows, total = [], np.zeros(())
    for now in months:
        total = total + now.output
        rows.append(
            {
                "output": now.output.mean(),
                "cumulative": total.mean(),
                "cumulative_se": total.std(ddof=1) / math.sqrt(total.size),
                "frequency": now.more_frequency,
                "intensive": now.frequency * now.more_desired,
                "extensive": now.more_frequency * (now.desired + now.more_desired),
            }
        )
    result = pd.DataFrame(rows).rename_axis("period")
    result.insert(0, "price_level", shock - result["output"])
    result[["intensive", "extensive"]] = result[["intensive", "extensive"]].cumsum()
    return result.assign(selection=result.eval("price_level - intensive - extensive"))


def _menu_costs(
    decide: Decision,
    flexible: np.ndarray,
    first_gaps: np.ndarray,
    shock: float,
    periods: int,
    burn_in: int,
) -> Iterator[_Month]:
    """Once a firm that was hit has rejoined its path without the shock, it needs no more work."""
    moves, desired = np.empty(flexible.shape, bool), np.empty(flexible.shape)

    def record(period: int, gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        moves[period], reset = decide(period, gaps)
        desired[period] = reset - gaps
        return moves[period], reset

    after = follow_rule(record, flexible, first_gaps) - flexible
    firms = flexible.shape[1]
    date, firm = np.indices((DATES, firms)).reshape(2, -1)
    date, trials = date + burn_in, DATES * firms * flexible.shape[2]
    behind = np.full((len(date), flexible.shape[2]), shock)
    for horizon in range(periods):
        at, window = (date + horizon, firm), slice(burn_in + horizon, burn_in + horizon + DATES)
        gaps = after[at] - moves[at] * desired[at] - behind
        with one_thread():
            adjusts, reset = decide(at, gaps) if len(date) else (moves[at], gaps)
        behind = after[at] - np.where(adjusts, reset, gaps)
        yield _Month(
            moves[window].mean(),
            desired[window].mean(),
            (adjusts.sum() - moves[at].sum()) / trials,
            (reset - gaps - desired[at]).sum() / trials,
            np.bincount(firm, behind.mean(axis=1), firms) / DATES,
        )
        apart = np.abs(behind).max(axis=1) > 1e-10
        date, firm, behind = date[apart], firm[apart], behind[apart]


def _thresholds(
    model: ThresholdModel,
    shock: float,
    periods: int,
    month: int | None,
    trials: int,
    seed: int,
    burn_in: int,
) -> Iterator[_Month]:
    starts = np.arange(12) if month is None else np.array([month - 1])
    rng, rule = np.random.default_rng(seed), model._rule(float)
    # Each has an axis for without and with the shock, one for the starting month, and one for
    # firms.
    gap, owed, change = np.zeros((3, 2, len(starts), trials // len(starts)))
    for t in range(-burn_in, periods):
        draws = rng.standard_normal(gap.shape[1:])
        if t == 0:
            gap[1], owed[1] = gap[0] + shock, owed[0]
        for world, k in np.ndindex(1 + (t >= 0), len(starts)):
            january = (starts[k] + t) % 12 == 0
            step(draws[k], rule, january, gap[world, k], owed[world, k], change[world, k])
        if t >= 0:
            moved, wanted = (change != 0).mean(axis=(1, 2)), (gap + owed + change).mean(axis=(1, 2))
            left = (gap + owed).reshape(2, -1)
            yield _Month(
                moved[0], wanted[0], np.diff(moved)[0], np.diff(wanted)[0], left[1] - left[0]
            )
