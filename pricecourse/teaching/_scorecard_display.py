"""A paper's scorecard, as its replication page shows it."""

import html

import pandas as pd
from IPython.display import HTML, Markdown, display

from pricecourse.replication._layout import FORMATS, HEADINGS, filled_columns, tally, with_notes
from pricecourse.replication._scorecard import citation
from pricecourse.teaching._table import table


def show_scorecard(card: pd.DataFrame) -> None:
    """Display rows of `pricecourse.replication.scorecard`, folded by table, with their notes.

    Examples
    --------
    >>> from pricecourse.replication import scorecard
    >>> show_scorecard(scorecard("auclert-rigato-rognlie-straub"))  # doctest: +ELLIPSIS
    <IPython...
    """
    for paper, whole in card.groupby("paper", sort=False):
        display(Markdown(f"{citation(paper)}\n\nOutcomes: {tally(whole)}."))
        noted, notes = with_notes(whole)
        for name, rows in noted.groupby("table", sort=False):
            shown = rows.set_index(["row", "column"])[filled_columns(rows)]
            cells = table(
                shown.rename_axis([None, None]).rename(columns=HEADINGS),
                "Published, and ours with any simulation error",
                {HEADINGS[column]: x for column, x in FORMATS.items() if column in shown},
            ).to_html()
            summary = html.escape(f"{name}: {tally(rows)}")
            display(HTML(f"<details><summary>{summary}</summary>{cells}</details>"))
        if notes:
            display(Markdown("\n".join(f"{n}. {text}" for n, text in enumerate(notes, start=1))))
