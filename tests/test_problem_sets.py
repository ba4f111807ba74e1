"""Each set as an instructor uses it: generate, answer, and grade with Otter."""

import json
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import jupytext
import nbformat
import pytest

from pricecourse.cli import main

# For each automatic question, one edit that turns its solution into a plausible mistake.
MISTAKES = {
    "ps1_foundations": {
        "q1": ("np.abs(moves).mean(), kurtosis", "np.abs(moves).mean(), kurtosis - 3"),
        "q2": ("np.full(len(prices), np.nan)", "np.zeros(len(prices))"),
        "q3": ("root_loss / np.sqrt(B_high), -root", "root_loss / np.sqrt(B_low), -root"),
        "q4": ("inflation(gaps - delta) - inflation(gaps)", "inflation(gaps - delta)"),
        "q5": ("beta * (1 - lam) * (to_grid", "beta * (to_grid"),
        "q6": ("x = x - g + sigma", "x = x + g + sigma"),
        "q7": ('return cost, moments(cost)["abs_size"]', "return 0.0156, 0.094"),
    },
    "ps2_state_dependence": {
        "q1": ("-(1 - omega) / (1 - omega * rho) * rho**t", "-(rho**t)"),
        "q2": ("[np.ones_like(eps), g * np.ones_like(eps)]", "[g * np.ones_like(eps)]"),
        "q3": ("shock[:, 1:], inflation[0, 1:]", "shock[:, :-1], inflation[0, :-1]"),
        "q4": ("np.tile(Z - Z.mean(axis=0), ", "np.tile(Z, "),
        "q5": ("np.tensordot(b, X, 1))).sum(axis=1)", "np.tensordot(b, X, 1))).sum(axis=2)"),
        "q6": ("(years - k - 1)", "(dx.size - k - 1)"),
    },
    "ps3_many_products": {
        "q1": ("/ np.isfinite(changes).sum(axis=1)", "/ changes.shape[1]"),
        "q2": ('transform("sum") - rose) / others', 'transform("sum")) / (others + 1)'),
        "q3": ("p[1] * (b[1, 1:] - p @ b[:, 1:])", "p[1] * (1 - p[1]) * b[1, 1:]"),
        "q4": ("B * n**2 * rms**2", "B * rms**2"),
        "q5": ("np.sqrt(model.correlation) * shared", "model.correlation * shared"),
        "q6": ("prices = prices - g", "prices = prices + g"),
        "q7": ("changes.reshape(-1, changes.shape[-1]).T", "[changes.ravel()]"),
    },
    "ps4_exports": {
        "q1": ("np.log(1 - (1 - f) ** d[changed]).sum()", "changed.sum() * np.log(f)"),
        "q2": ("export[home].mean(), export[~home].mean()", "home[export].mean(), export.mean()"),
        "q3": ("- 2 * correlation * sigma", "+ 2 * correlation * sigma"),
        "q4": ('.sort_values(["firm", "period"])', ""),
        "q5": ("np.cov(x, rowvar=False)", "x.var(axis=0, ddof=1)"),
        "q6": ("bool(inside[0] or inside[-1])", "bool(inside[-1])"),
    },
    "ps5_thresholds": {
        "q1": ("t % 12 == 0", "t % 12 == 1"),
        "q2": ("speed = 1 - np.where", "speed = np.where"),
        "q3": ("(now > 0.005, now < -0.005)", "(before > 0.005, before < -0.005)"),
        "q4": ("pmf(k - 1, n - 1, stats.norm.sf(x))", "pmf(k, n - 1, stats.norm.sf(x))"),
        "q5": ("drift + sigma * expected_rank", "sigma * expected_rank"),
        "q6": ("(1 - ratio) / (1 + ratio)", "1 - ratio**0.5"),
        "q7": ("sensitivity @ Omega @ sensitivity.T", "np.linalg.inv(G.T @ W @ G)"),
    },
    "ps6_firm_heterogeneity": {
        "q1": ("np.log(price) + np.log(sales) / (sigma_u - 1)", "np.log(sales) / (sigma_u - 1)"),
        "q2": ("1 / (1 + (sigma_f - 1) * share / elasticity)", "1 - share"),
        "q3": ("(mean_price - markup)", "mean_price"),
        "q4": ("pooled = np.vstack(blocks)", "pooled = blocks[0]"),
        "q5": ("return 1 + s, b1 * s", "return s, b1 * s"),
        "q6": ("eigh(sums.T @ sums, flat.T @ flat)", "eigh(sums.T @ sums)"),
    },
}
SETS = sorted(path.stem for path in (Path(__file__).parents[1] / "exercises").glob("*.md"))
pytestmark = pytest.mark.parametrize("name", SETS)


@pytest.fixture(scope="module")
def generated(course, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sets")
    shutil.copytree(
        course / "exercises", folder / "exercises", ignore=shutil.ignore_patterns("*nb")
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert main(["exercises", "--autograders", "autograders"]) == 0
    return folder


def blank(generated, name):
    return nbformat.read(generated / "exercises" / f"{name}.ipynb", 4)


def answered(generated, name, edits=()):
    """The student notebook with the solutions typed in, and without its closing computations."""
    source = jupytext.read(generated / "exercises" / f"{name}.md")
    solutions = [c.source for c in source.cells if "# BEGIN SOLUTION\n" in c.source.lstrip("#")]
    for old, new in edits:
        assert sum(old in solution for solution in solutions) == 1, old
        solutions = [solution.replace(old, new) for solution in solutions]
    notebook = blank(generated, name)
    blanks = [cell for cell in notebook.cells if re.search(r"^ +\.\.\.$", cell.source, re.M)]
    for cell, solution in zip(blanks, solutions, strict=True):
        cell.source = solution
    del notebook.cells[notebook.cells.index(blanks[-1]) + 1 :]
    return notebook


def marks(generated, name, notebook, folder, seed=1):
    """Each automatic question's share of its points."""
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / f"{name}.ipynb")
    with (
        zipfile.ZipFile(generated / "autograders" / f"{name}.zip") as old,
        zipfile.ZipFile(folder / "autograder.zip", "w") as new,
    ):
        for entry in old.namelist():
            data = old.read(entry)
            if entry == "otter_config.json":
                assert json.loads(data)["seed_variable"] == "grading_seed"
                data = json.dumps(json.loads(data) | {"seed": seed})
            new.writestr(entry, data)
    command = [sys.executable, "-m", "otter", "run", "-a", "autograder.zip", f"{name}.ipynb"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    tests = json.loads((folder / "results.json").read_text())["tests"]
    return {test["name"]: test["score"] / test["max_score"] for test in tests if "score" in test}


@pytest.mark.parametrize("seed", [1, 2026])
def test_the_solution_earns_full_marks(generated, name, tmp_path, seed):
    earned = marks(generated, name, answered(generated, name), tmp_path, seed)
    assert earned == dict.fromkeys(MISTAKES[name], 1)


def test_the_blank_notebook_earns_nothing(generated, name, tmp_path):
    earned = marks(generated, name, blank(generated, name), tmp_path)
    assert earned == dict.fromkeys(MISTAKES[name], 0)


def test_each_mistake_loses_its_question(generated, name, tmp_path):
    earned = marks(generated, name, answered(generated, name, MISTAKES[name].values()), tmp_path)
    assert earned == dict.fromkeys(MISTAKES[name], 0)


def test_the_student_notebook_holds_no_solution_or_hidden_check(generated, name):
    text = (generated / "exercises" / f"{name}.ipynb").read_text(encoding="utf-8")
    secrets = [
        "SOLUTION",
        "default_rng(grading_seed)",
        *(old for old, _ in MISTAKES[name].values()),
    ]
    assert [secret for secret in secrets if secret in text] == []
    assert set(blank(generated, name).metadata["otter"]["tests"]) == set(MISTAKES[name])


def test_a_students_work_is_never_overwritten(generated, name, tmp_path, monkeypatch):
    (tmp_path / "exercises").mkdir()
    shutil.copy(generated / "exercises" / f"{name}.md", tmp_path / "exercises")
    work = tmp_path / "exercises" / f"{name}.ipynb"
    work.write_text("my work")
    monkeypatch.chdir(tmp_path)
    assert main(["exercises"]) == 0
    assert work.read_text() == "my work"
