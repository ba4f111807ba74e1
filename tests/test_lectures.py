"""Every notebook is linted, and each lecture's prose is checked against its own results."""

import re
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

COURSE = Path(__file__).parents[1]
LECTURES = sorted(COURSE.glob("lectures/*.md"))
NOTEBOOKS = [*LECTURES, *sorted(COURSE.glob("exercises/*.md")), COURSE / "book" / "scorecard.md"]
ROUNDS_TO = '''
import numpy


def rounds_to(value, text):
    """Whether `value` is the number that the prose prints, to its last digit."""
    scale = 100 if text.endswith("%") else 1
    digits = len(text.rstrip("%").partition(".")[2])
    error = numpy.abs(scale * numpy.asarray(value) - float(text.rstrip("%"))).max()
    assert error <= 0.5 * 10**-digits, f"the text says {text}, but the value is {value}"
'''


def stem(path):
    return path.stem


@pytest.mark.parametrize("path", NOTEBOOKS, ids=stem)
def test_cells_pass_ruff(path):
    source = jupytext.writes(jupytext.read(path), fmt="ipynb")
    command = [sys.executable, "-m", "ruff", "check", "--stdin-filename", f"{path.stem}.ipynb", "-"]
    done = subprocess.run(command, input=source, capture_output=True, encoding="utf-8", cwd=COURSE)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("path", NOTEBOOKS, ids=stem)
def test_prose_needs_nothing_that_jupyterlab_lacks(path):
    cells = jupytext.read(path).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[a-z:]+\}`|```\{|^:::", prose, re.M)


@pytest.mark.parametrize("path", LECTURES, ids=stem)
def test_the_prose_quotes_the_results(path, tmp_path):
    """Run with live widgets, as on Binder, and then run the lecture's file in `claims`."""
    claims = (COURSE / "tests" / "claims" / f"{path.stem}.py").read_text(encoding="utf-8")
    notebook = jupytext.read(path)
    notebook.cells += [new_code_cell(ROUNDS_TO), new_code_cell(claims)]
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path)
    text = path.read_text(encoding="utf-8")
    for quoted in re.findall(r'rounds_to\(.*, "-?([\d.%]+)"\)', claims):
        assert quoted in text, f"the lecture no longer says {quoted}"
