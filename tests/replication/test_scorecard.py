import math

import pandas as pd
import pytest

from pricecourse.cli import main
from pricecourse.replication import _midrigan, published
from pricecourse.replication._scorecard import _row
from pricecourse.replication._verdict import Ours, judge
from pricecourse.teaching import show_scorecard


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("0.200", Ours(0.209), "matches"),
        ("0.200", Ours(0.211), "differs"),
        ("0.200", Ours(0.211, se=0.001), "matches"),
        ("0.2", Ours(0.24), "matches"),
        ("-1.00", Ours(-0.96), "matches"),
        ("-1.00", Ours(1.0), "differs"),
        ("0.200", Ours(0.2, incomparable="other data"), "other data"),
    ],
)
def test_the_verdict_rule(printed, ours, verdict):
    given, reason = judge(printed, ours)
    assert given == verdict
    assert bool(reason) == (verdict != "matches")


def entry(printed):
    return {"table": "T", "row": "R", "column": "C", "published": printed, "where": "p. 1"}


@pytest.mark.parametrize(
    ("ours", "verdicts"),
    [
        (
            Ours(0.2, reading="r", alternative=Ours(0.5)),
            ["matches", "differs", "matches as printed"],
        ),
        (
            Ours(0.5, explained=True, reading="r", alternative=Ours(0.2)),
            ["differs", "matches", "matches under the reading"],
        ),
        (Ours(0.5, reading="r", alternative=Ours(0.4)), ["differs", "differs", "unexplained"]),
        (Ours(0.5, explained=True), ["differs", "", "explained"]),
        (Ours(0.2, incomparable="other data"), ["other data", "", "other data"]),
    ],
)
def test_a_second_reading_never_changes_the_first_verdict(ours, verdicts):
    row = _row(entry("0.200"), ours)
    assert [row[key] for key in ("verdict", "alternative_verdict", "outcome")] == verdicts


def test_a_second_reading_needs_its_label():
    with pytest.raises(ValueError, match="label"):
        Ours(0.5, alternative=Ours(0.2))


def test_a_page_shows_both_readings_and_their_notes(monkeypatch):
    shown = []
    monkeypatch.setattr(
        "pricecourse.teaching._scorecard_display.display", lambda x: shown.append(x.data)
    )
    ours = Ours(0.5, reason="A cause.", reading="A reading.", alternative=Ours(0.2012))
    show_scorecard(pd.DataFrame([{"paper": "midrigan"} | _row(entry("0.200"), ours)]))
    assert "matches under the reading 1" in shown[0]
    assert "0.5000" in shown[1] and "0.2012" in shown[1]
    assert shown[2] == "1. A cause.\n2. Second reading. A reading."


def test_a_failed_computation_gets_no_verdict():
    with pytest.raises(ValueError, match="nan"):
        judge("0.2", Ours(math.nan))


def test_the_command_says_that_midrigans_calibration_differs(
    tmp_path, capsys, no_data, monkeypatch
):
    monkeypatch.setattr(_midrigan, "ECONOMIES", 2)
    released = "paper,table,row,column,published,ours,se,verdict,reason,where"
    (tmp_path / "card.csv").write_text(f"{released}\n")
    assert main(["replicate", "midrigan", "--csv", str(tmp_path / "card.csv")]) == 0
    added = "reading,alternative,alternative_verdict"
    assert (tmp_path / "card.csv").read_text().startswith(f"{released},{added},")
    card = pd.read_csv(tmp_path / "card.csv").set_index(["table", "row", "column"]).sort_index()
    pd.testing.assert_series_equal(card["published"], published("midrigan"))
    assert card.loc["Calibration", "verdict"].tolist() == ["differs", "differs"]
    assert card.loc["Calibration", "ours"].tolist() == pytest.approx([0.254, 0.086], abs=0.004)
    assert card.query("verdict != 'matches'")["reason"].notna().all()
    assert "Frequency of price changes" in capsys.readouterr().out
    # Without the files there is no empirical number at all, so none can be a simulated one.
    tables = card.loc[[f"Table {n}" for n in range(1, 9)]]
    assert tables["ours"].isna().all() and (tables["verdict"] == "not computable").all()
    assert "pricecourse data download" in tables["reason"].iloc[0]


def test_an_unknown_paper_lists_the_known_ones(capsys):
    assert main(["replicate", "midrgan"]) == 1
    assert "'midrigan'" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["grades.csv", "missing/card.csv", "."])
def test_the_csv_never_replaces_another_file(tmp_path, capsys, name):
    (tmp_path / "grades.csv").write_text("name,mark\n")
    assert main(["replicate", "--csv", str(tmp_path / name)]) == 1
    assert "--csv" in capsys.readouterr().err
    assert (tmp_path / "grades.csv").read_text() == "name,mark\n"
