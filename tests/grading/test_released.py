"""What students and instructors stored with an earlier release keeps its marks.

`tests/released` has each set's notebook as its first release handed it out, with that release's
solutions typed in, and the grade file that it wrote for them: b7e38ef for sets 1 to 7, and 842ae4b
for sets 8 and 9. `second_release.tar.xz` has more from 842ae4b, in the same layout: the second
edition of sets 1 to 7, a notebook with a slip in every question for each set, and a marked class
with its gradebook and feedback.
"""

import itertools
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest
from record_editions import editions
from submissions import run_here

from pricecourse.cli import main
from pricecourse.grading import _marking
from pricecourse.grading._editions import released

RELEASED = Path(__file__).parents[1] / "released"
NAMES = sorted(path.stem for path in RELEASED.glob("*.csv"))


@pytest.fixture
def second(tmp_path):
    with tarfile.open(RELEASED / "second_release.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        archive.extractall(tmp_path / "second")
    return tmp_path / "second"


def read(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.fixture
def one_worker(monkeypatch, remembered_models):
    """The first notebook gets a real worker. The others, if taken in turn, are spared its start."""
    runs = itertools.chain([_marking.run], itertools.repeat(run_here))
    monkeypatch.setattr(_marking, "run", lambda *arguments: next(runs)(*arguments))


@pytest.mark.e2e
@pytest.mark.usefixtures("one_worker")
@pytest.mark.parametrize("name", NAMES)
def test_regrading_a_released_submission_lowers_no_mark(name, second, tmp_path, capsys):
    tables = []
    for label, folder in {"a": RELEASED, "b": second}.items():
        shutil.copytree(folder / name, tmp_path / "in" / label)
        table = read(folder / f"{name}.csv")
        tables.append(table.assign(submission=f"{label}/" + table["submission"]))
    before = pd.concat(tables, ignore_index=True)
    *automatic, written = before.filter(regex=r"^q\d").columns
    before = before.assign(**{written: "17", "comment": "Clear", "fingerprint": "v1-changed"})
    before.to_csv(tmp_path / "marks.csv", index=False)
    command = ["grade", name, str(tmp_path / "in"), "--csv", str(tmp_path / "marks.csv")]
    assert main([*command, "--seed", "3", "--jobs", "1", "--timeout", "600"]) == 0
    assert f"Graded {len(before)}" in capsys.readouterr().out
    after, marks = read(tmp_path / "marks.csv"), [*automatic, "total"]
    kept = before.columns.drop(["fingerprint", *marks])
    pd.testing.assert_frame_equal(after[kept], before[kept])
    assert (after[marks].astype(float) >= before[marks].astype(float)).all(axis=None)
    assert set(after["total"][~after["submission"].str.contains("mistakes")]) == {"80"}


@pytest.mark.e2e
def test_a_released_gradebook_is_written_again_as_it_was(second, monkeypatch):
    monkeypatch.chdir(second / "gradebook")
    before = Path("totals.csv").read_bytes()
    options = ["--csv", "class.csv", "--gradebook", "totals.csv", "--seed", "3"]
    assert main(["grade", "ps9_real_prices", "class", *options]) == 0
    assert Path("totals.csv").read_bytes() == before
    note = Path("class-feedback", "leeann_101_9001_ps9.ipynb.txt").read_text(encoding="utf-8")
    assert "Total: 97.5 of 100" in note and "Comment: Clear" in note and "q6: 14 of 14" in note
    assert read("totals.csv")[["id", "written", "section"]].to_numpy().tolist() == [
        ["104", "", "A"],
        ["101", "17.5", "A"],
        ["103", "12", "B"],
    ]


def test_every_line_of_todays_sets_is_on_record(course):
    for name, kind, digests in editions(course):
        assert digests <= released(name, kind), f"{name} has changed: run make editions"
