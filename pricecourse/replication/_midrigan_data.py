"""Our counterparts to Midrigan's (2005) Tables 1 to 8, from the real files or not at all."""

import pandas as pd

from pricecourse.data._files import COMMAND
from pricecourse.data._manufacturing import Manufacturing, manufacturing
from pricecourse.estimators._state_dependence import state_dependence
from pricecourse.estimators._technology import industry_growth, technology_shocks
from pricecourse.estimators._var import aggregate_shocks
from pricecourse.replication._published import CELL, printed_cells
from pricecourse.replication._verdict import Cell, Ours

GROUPS = pd.Series(
    "Food,Tobacco,Textiles,Apparel,Lumber,Furniture,Paper,Printing,Chemicals,Petroleum,"
    "Rubber and plastics,Leather,Stone and glass,Primary metal,Fabricated metal,Machinery,"
    "Electrical machinery,Transport equipment,Instruments,Miscellaneous".split(","),
    range(20, 40),
)
DURABLES = GROUPS[[24, 25, *range(32, 40)]]
# Each column of Table 3: its series, its lags, and the lag that Table 4 shifts.
SHOCKS = {
    "Inflation": ("inflation", 0, 0),
    "Change in inflation": ("inflation_change", 0, 0),
    "Commodity prices": ("commodities", 0, 0),
    "VAR shock": ("var_shock", 3, 2),
    "Romer dates": ("romer_dates", 3, None),
    "Romer shocks": ("romer_shocks", 3, None),
}
OTHERS = "Basu, Fernald and Kimball"

VINTAGE = (
    "Real data, but a later release of NBER-CES with redrawn industries, stand-ins for the paper's "
    "commodity and dollar indices, and capital's share as the residual. Standard errors are those "
    "of Appendix 2 (lectures 5 and 6)."
)
NO_FILES = f"The data files are not on this computer. To compute these cells, run: {COMMAND}"
NO_CENSUS = "This needs the Census Bureau's concentration indices. Lecture 6 shows the method."
QUOTED = f"The paper quotes these from {OTHERS}, who used other data."


def compute() -> dict[Cell, Ours]:
    printed = printed_cells("midrigan").set_index(CELL)["published"].astype(float).sort_index()
    data = manufacturing()
    values = {} if data.simulated else estimates(data, printed["Table 2", :, OTHERS])
    cells = {}
    for cell in printed.index:
        table, _, column = cell
        if table == "Table 6" or column == OTHERS:
            reason = NO_CENSUS if table == "Table 6" else QUOTED
            cells[cell] = Ours(reason=reason, incomparable="not computable")
        elif table.startswith(("Table", "Responses")):
            cells[cell] = (
                Ours(reason=NO_FILES, incomparable="not computable")
                if data.simulated
                else Ours(values[cell], reason=VINTAGE, incomparable="other data")
            )
    return cells


def estimates(data: Manufacturing, others: pd.Series) -> dict[Cell, float]:
    """Every number, given the other paper's returns to scale that Table 2 correlates ours with."""
    aggregates = aggregate_shocks(data.macro)
    instruments = aggregates[["oil", "government", "dollar", "var_shock"]]
    technology = technology_shocks(industry_growth(data.industries), instruments)
    tfp = data.industries.set_index(["sic", "year"])["dtfp5"]
    shocks = technology.shocks.join(tfp, on=["industry", "period"])
    spread = shocks.groupby("industry")[["dtfp5", "technology"]].std().mean()
    values = {
        ("Table 1", "TFP growth", "Standard deviation"): spread["dtfp5"],
        ("Table 1", "Purified residuals", "Standard deviation"): spread["technology"],
        ("Table 1", "TFP growth", "Correlation"): shocks["dtfp5"].corr(shocks["technology"]),
    }

    returns = technology.estimates["returns"].rename(GROUPS)
    parts = {"Durables": returns[DURABLES], "Non-durables": returns.drop(DURABLES)}
    medians = {f"Median of {name.lower()}": part.median() for name, part in parts.items()}
    parts["Non-durables but food and leather"] = parts["Non-durables"].drop(["Food", "Leather"])
    values |= {("Table 2", name, "Returns"): x for name, x in {**returns, **medians}.items()}
    values |= {("Table 2", name, "Correlation"): x.corr(others) for name, x in parts.items()}

    def record(table: str, column: str, rows: pd.DataFrame) -> None:
        for key, row in rows.iterrows():
            label = ", ".join(map(str, key)) if isinstance(key, tuple) else f"lag {key}"
            values[table, f"Estimate, {label}", column] = row["estimate"]
            values[table, f"S.e., {label}", column] = row["se_two_stage"]

    for name, (series, lags, shifted) in SHOCKS.items():
        shock = aggregates[series]
        fits = {
            ("Table 3", name): state_dependence(technology, shock, lags=lags),
            ("Table 5", name): state_dependence(technology, shock, lags=lags, form="continuous"),
        }
        if not lags:
            fits["Table 7", name] = state_dependence(technology, shock, own_slopes=True)
            for a, b in [(1961, 1981), (1982, 1996)]:
                fits["Table 8", f"{name}, {a}-{b}"] = state_dependence(technology, shock.loc[a:b])
        for (table, column), fit in fits.items():
            record(table, column, fit.test)
            values[table, "R²", column] = fit.r2
            values[table, "Observations", column] = fit.observations
        if shifted is not None:
            record("Table 4", name, fits["Table 3", name].elasticities(shifted))
        if name == "VAR shock":
            record("Responses", name, fits["Table 3", name].responses())
    return values
