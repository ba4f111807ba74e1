"""The laboratory of Hottman, Redding and Weinstein's oligopoly."""

import numpy as np

from pricecourse.models.nested_ces._model import CONDUCTS, NestedCESModel
from pricecourse.models.nested_ces._structure import market_structure
from pricecourse.teaching.laboratories._controls import Slider, Switch
from pricecourse.teaching.laboratories._exhibit import Chart, Design, Exhibit, Row


def _exhibit(model: NestedCESModel) -> Exhibit:
    moments, shares = market_structure(model)
    median, largest = moments[["median_markup", "largest_markup"]] - 1
    usual, highest = moments[["median_cannibalisation", "largest_cannibalisation"]]
    top, conduct = moments["top_decile_share"], model.conduct
    rows = [
        Row("Largest firm's share", shares[0], ".1%", ("Table III", "Rank 1", "Share")),
        Row("Top tenth's share", top, ".1%", ("Table II", "Decile 1", "Share")),
        Row("Median markup, less one", median, ".3f", ("Table VIII", "Median markup", conduct)),
        Row(
            "The largest firm's, over that",
            largest / median,
            ".2f",
            ("Table IX", "Rank 1", conduct),
        ),
        Row(
            "Cannibalisation, median firm", usual, ".2f", ("Cannibalisation", "Median firm", "Rate")
        ),
        Row(
            "Cannibalisation, largest firm",
            highest,
            ".2f",
            ("Cannibalisation", "Largest firm", "Rate"),
        ),
    ]
    source, paper = moments.attrs["source"], "hottman-redding-weinstein"
    published = "Hottman, Redding and Weinstein's real firms, whose sizes we have not fitted"
    return Exhibit(_charts(model, shares), rows, source, paper, published)


def _charts(model: NestedCESModel, shares: np.ndarray) -> list[Chart]:
    """`shares` are the firms', from the largest down."""
    grid = np.linspace(0, max(0.5, shares[0]), 31)
    ranks = np.unique(np.geomspace(1, len(shares), 60).round().astype(int))
    charts = [
        Chart(
            title,
            "The firm's share of sales, %",
            ylabel,
            {
                "Any firm": (100 * grid, rule(grid)),
                "Largest": (100 * shares[:1], rule(shares[:1])),
            },
        )
        for title, ylabel, rule in [
            ("Markup", "Price over marginal cost", model.markup),
            ("Cannibalisation", "Share of a new product's sales", model.cannibalisation),
        ]
    ]
    sizes = {"": (np.log(ranks), np.log(shares[ranks - 1]))}
    return [*charts, Chart("Sizes of firms", "Log rank", "Log share of sales", sizes)]


CONTROLS = (
    Switch("conduct", "Conduct", {conduct.title(): conduct for conduct in CONDUCTS}),
    Slider("sigma_f", "Substitution between firms", "σF", "elasticity", 2, 8),
    Slider("sigma_u", "Substitution within firms", "σU", "elasticity", 3, 20, log=True),
    Slider("delta", "Slope of marginal cost", "δ", "elasticity to output", 0, 0.4),
)
DESIGN = Design(CONTROLS, _exhibit)
