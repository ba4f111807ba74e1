"""Grade a class of 30 at the default limits, beside one correct submission."""

import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

import nbformat

from pricecourse.cli import main as pricecourse

COURSE = Path(__file__).parents[1]
NAME, CLASS, SECONDS = "ps1_foundations", 30, 600  # the set whose checks take longest


def grade(folder: str) -> float:
    start = time.perf_counter()
    if pricecourse(["grade", NAME, folder, "--csv", f"{folder}.csv", "--jobs", "2"]):
        raise RuntimeError("grading failed")
    return time.perf_counter() - start


def main() -> int:
    sys.path.insert(0, str(COURSE / "tests"))
    from submissions import answered, faulty_class

    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(here := Path(scratch))
        shutil.copytree(COURSE / "exercises", "exercises", ignore=shutil.ignore_patterns("*nb"))
        pricecourse(["exercises"])
        faulty = faulty_class(here, NAME, here / "class")
        Path("one").mkdir()
        for path in ["one/a", *(f"class/{k}" for k in range(CLASS - len(faulty)))]:
            nbformat.write(answered(here, NAME), f"{path}.ipynb")
        baseline, taken = grade("one"), grade("class")
        os.chdir(COURSE)
    print(f"{'Baseline: one correct submission':42}{baseline:8.0f} s")
    verdict = "met" if taken < SECONDS else "missed"
    print(
        f"{f'{CLASS} submissions, with every fault':42}{taken:8.0f} s   target {SECONDS} s: "
        f"{verdict}"
    )
    return int(taken >= SECONDS)


if __name__ == "__main__":
    sys.exit(main())
