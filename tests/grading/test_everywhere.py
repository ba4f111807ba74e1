"""The same marks on Windows, under Colab's pandas, and from Otter's bundle."""

import ast
import contextlib
import json
import subprocess
import sys
import warnings
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
import yaml
from environments import borrowed_environment
from nbformat.v4 import new_code_cell
from submissions import MISTAKES, answered, marked_here, problem_set, run_checks, solutions

import pricecourse
from pricecourse.cli import main
from pricecourse.grading._marking import mark_question
from pricecourse.grading._runner import check_steps
from pricecourse.grading._worker import run_check
from pricecourse.teaching import _libraries, own_work

NAME = "ps7_monetary_policy"


def marks(name, folder, seed):
    csv = folder.with_suffix(".csv")
    options = ["--csv", str(csv), "--seed", str(seed), "--timeout", "600"]
    assert main(["grade", name, str(folder), *options]) == 0
    return pd.read_csv(csv).iloc[0]


def test_an_answer_may_print_and_save_any_letter_on_windows(tiny, tmp_path, monkeypatch):
    windows = {"PYTHONIOENCODING": "cp1252", "PYTHONUTF8": "0", "LC_ALL": "C"}
    for name, value in (windows | {"PYTHONCOERCECLOCALE": "0"}).items():
        monkeypatch.setenv(name, value)
    code = "print('σ \\ud800'); open('log.txt', 'w').write('σ'); return TWO * x"
    (tmp_path / "in").mkdir()
    notebook = answered(tiny, "ps3_tiny", [("return TWO * x", code)])
    nbformat.write(notebook, tmp_path / "in" / "σ.ipynb")
    assert marks("ps3_tiny", tmp_path / "in", 1)["total"] == 80


@pytest.mark.parametrize("folder", ["grading", "publishing", "teaching"])
def test_no_text_is_left_to_the_systems_code_page(folder):
    for path in (Path(pricecourse.__file__).parent / folder).rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not isinstance(call, ast.Call):
                continue
            name, text = ast.unparse(call.func), ast.unparse(call)
            if name == "open" or name.endswith((".open", ".read_text", ".write_text")):
                binary = any(x in text for x in ("'rb'", "'wb'", "archive.open", "os.open"))
                assert binary or "utf-8" in text or "x.read_text(" in text, (path.name, text)
            if name.startswith("subprocess."):
                assert "text=" not in text and ("env=" in text or path.stem == "_repository"), text


RETURNS = "    return changes[np.isfinite(changes)]"
# Right answers to question 5 that rest on what one version of pandas does, and the other does not.
HABITS = {
    "writes into values": "table = pd.DataFrame(changes); table.values[table.isna()] = 99\n"
    "    return table.values[table.values != 99]",
    "stack drops NaN": "return pd.DataFrame(changes).stack().to_numpy()",
    "stack keeps NaN": "x = pd.DataFrame(changes).stack().to_numpy().reshape(changes.shape)\n"
    "    return x[np.isfinite(x)]",
    "applymap": "x = pd.DataFrame(changes).applymap(float).to_numpy(); return x[np.isfinite(x)]",
}


@pytest.mark.parametrize("habit", HABITS)
def test_an_answer_that_is_right_under_either_pandas_keeps_its_marks(habit):
    """Either version can be the one that is installed."""
    question = problem_set(NAME).questions[4]
    answers = solutions(NAME) | {"__name__": "notebook"}
    exec(question.solution[0].replace(RETURNS, f"    {HABITS[habit]}"), answers)
    stack = pd.DataFrame.stack
    assert mark_question(question, run_checks(check_steps(question), answers, 1)).earned == 14
    assert pd.DataFrame.stack is stack
    # The self-check says under both what pandas 3 would.
    fails = pytest.raises((AssertionError, AttributeError, ValueError))
    with contextlib.nullcontext() if habit == "stack keeps NaN" else fails:
        run_check(question.checks[0].code, answers, 0)


def test_older_libraries_refuse_only_the_students_use_of_what_will_go(monkeypatch):
    def library():
        warnings.warn("trapz is deprecated", DeprecationWarning, stacklevel=2)
        return 1

    notebook = {"__name__": "notebook", "library": library, "other": lambda: library()}
    exec("def direct():\n    return library()\ndef indirect():\n    return other()", notebook)
    monkeypatch.setitem(_libraries._GRADED_WITH, np, (99, 0))
    with warnings.catch_warnings(action="ignore"):
        assert own_work(notebook["indirect"])() == 1
        with pytest.raises(AssertionError, match=r"newer versions .* trapz is deprecated"):
            own_work(notebook["direct"])()


def otters_marks(report):
    return {test["name"]: test["score"] for test in report["tests"] if "score" in test}


@pytest.fixture
def untidy(generated):
    """A notebook with slips, no metadata, a cell that fails, and its imports last."""
    notebook = answered(generated, NAME, [MISTAKES[NAME][q] for q in ("q1", "q3", "q6")])
    (cell,) = (cell for cell in notebook.cells if cell.source.startswith("import numpy"))
    notebook.cells.remove(cell)
    notebook.cells.append(new_code_cell(f"from google.colab import drive\n{cell.source}"))
    notebook.metadata = {}
    return notebook


def test_the_bundle_holds_the_libraries_and_shows_marks_once_published(generated):
    with zipfile.ZipFile(generated / "autograders" / f"{NAME}.zip") as bundle:
        settings = json.loads(bundle.read("otter_config.json"))
        *conda, pip = yaml.safe_load(bundle.read("environment.yml"))["dependencies"]
    assert (settings["seed"], settings["show_hidden"]) == (12, True)
    assert [x for x in pip["pip"] if x.startswith("pandas")] == [f"pandas=={pd.__version__}"]
    assert "python=3.11" not in conda


@pytest.mark.e2e
@pytest.mark.skipif(sys.platform == "win32", reason="the containers run Linux")
def test_the_bundle_gives_our_marks_on_gradescope_and_under_otter_run(generated, untidy, tmp_path):
    import dill

    bundle, root = generated / "autograders" / f"{NAME}.zip", tmp_path / "autograder"
    with zipfile.ZipFile(bundle) as archive:
        archive.extractall(root / "source")
    for folder in ("submission", "results"):
        (root / folder).mkdir()
    nbformat.write(untidy, file := root / "submission" / "Copy of ps7 (1).ipynb")
    ours = {x.question.name: x.earned for x in marked_here(NAME, untidy, seed=12).marks[:-1]}
    assert ours["q2"] == 22 and 50 < sum(ours.values()) < 80

    # As in the container, the package is not installed.
    python = borrowed_environment(tmp_path / "environment") / "bin" / "python"
    (root / "submission" / "notes.pdf").write_bytes(b"%PDF")
    subprocess.run([python, root / "source" / "run_otter.py"], cwd=root, check=True)
    report = json.loads((root / "results" / "results.json").read_text())
    assert otters_marks(report) == ours and "google" in report["output"]
    assert dill.loads((root / "results" / "results.pkl").read_bytes()).total == sum(ours.values())
    (shown,) = (test["output"] for test in report["tests"] if test["visibility"] == "visible")
    assert "That uses the old mean of d." in shown and "Lost" not in shown

    command = [sys.executable, "-m", "otter", "run", "-a", bundle, file]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=600)
    assert otters_marks(json.loads((tmp_path / "results.json").read_text())) == ours
