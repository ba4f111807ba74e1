"""The one rule by which every published number is judged."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

RELATIVE_TOLERANCE = 0.05
STANDARD_ERRORS = 2

VERDICT_RULE = f"""\
Our number is computed at the paper's own parameters. It is allowed to miss the published one by
{RELATIVE_TOLERANCE:.0%} of the published value or by half of its last printed digit, whichever is
larger, plus {STANDARD_ERRORS} standard errors of our own simulation.

- `matches`: ours is within that allowance.
- `differs`: ours is outside it. The reason gives our evidence, or says "unexplained".
- `other data`: we ran the same method on other data, so the two are not expected to agree.
- `not computable`: the paper leaves out an input, or the number is not identified.
"""

# A cell of a paper: its table (or figure), row and column.
Cell = tuple[str, str, str]


@dataclass(frozen=True)
class Ours:
    """Our counterpart to a published number.

    `reason` is shown unless the two match. `incomparable` is set where no comparison is fair.
    """

    value: float = math.nan
    se: float = 0.0
    reason: str = "Unexplained."
    incomparable: Literal["other data", "not computable"] | None = None


def judge(printed: str, ours: Ours) -> tuple[str, str]:
    """The verdict and its reason. `printed` is text, because its digits set the rounding."""
    if ours.incomparable:
        return ours.incomparable, ours.reason
    if not (math.isfinite(ours.value) and math.isfinite(ours.se)):
        raise ValueError(f"our counterpart to {printed} is {ours.value} ({ours.se})")
    rounding = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    allowance = max(RELATIVE_TOLERANCE * abs(float(printed)), rounding) + STANDARD_ERRORS * ours.se
    if abs(ours.value - float(printed)) <= allowance:
        return "matches", ""
    return "differs", ours.reason
