"""Made-up submissions, for the tests and for the grading benchmark."""

import re
import tempfile
import threading
import warnings
from functools import cache
from pathlib import Path
from unittest.mock import patch

import jupytext
import nbformat

from pricecourse.grading import _marking
from pricecourse.grading._marking import mark_submission
from pricecourse.grading._runner import checking_plan
from pricecourse.grading._worker import Checker, run_statements
from pricecourse.publishing._set_sources import read_set, set_sources

SOURCES = Path(__file__).parents[1] / "exercises"
SETS = [path.stem for path in set_sources(SOURCES.parent)]

# For each automatic question, one edit that turns its solution into a plausible mistake.
MISTAKES = {
    "ps1_foundations": {
        "q1": ("np.abs(moves).mean(), kurtosis", "np.abs(moves).mean(), kurtosis - 3"),
        "q2": ("np.full(len(prices), np.nan)", "np.zeros(len(prices))"),
        "q3": ("root_loss / np.sqrt(B_high), -root", "root_loss / np.sqrt(B_low), -root"),
        "q4": ("inflation(gaps - delta) - inflation(gaps)", "inflation(gaps - delta)"),
        "q5": ("beta * (1 - lam) * (to_grid", "beta * (to_grid"),
        "q6": ("x = x - g + sigma", "x = x + g + sigma"),
        "q7": ('return cost, now["abs_size"]', 'return cost, now["frequency"]'),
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
    "ps7_monetary_policy": {
        "q1": ("weights @ ((1 - lams) / lams)", "weights @ (1 / lams)"),
        "q2": ("np.where(np.abs(x) > b, 1, lam)", "np.where(np.abs(x) > b, 1, 0)"),
        "q3": ("(A_hit.mean() - A.mean()) * d_hit.mean()", "(A_hit.mean() - A.mean()) * d.mean()"),
        "q4": ("np.ceil(4 * share / (1 - 2 * share) - 1e-9)", "np.ceil(2 * share / (1 - share))"),
        "q5": ("logs.reindex(range(month.min(), month.max() + 1))", "logs"),
        "q6": ("len(own) / len(changes) * kurtosis", "kurtosis / len(np.unique(groups))"),
    },
    "ps8_phillips_curve": {
        "q1": ("starts[:, None] - g, sigma)", "starts[:, None] + g, sigma)"),
        "q2": ("lam = share_free * frequency\n", "lam = share_free * frequency / 2\n"),
        "q3": ("discounted[:T])) / discounted.sum()", "discounted[:T])) / discounted[:T].sum()"),
        "q4": ("edges[:, None], gaps - g, sigma)", "edges[:, None], gaps, sigma)"),
        "q5": ("curve - kappa * calvo, 2)", "curve - kappa * calvo)"),
        "q6": ("share_free * frequency, sigma, 0,", "share_free, sigma, 0,"),
    },
    "ps9_real_prices": {
        "q1": ("1 / loss_and_spell(wait)[1]", "lam + 1 / wait"),
        "q2": ("np.log((1 + new) / (1 + old))", "new - old"),
        "q3": ("(1 - np.eye(len(shares))) * shares", "1 - np.eye(len(shares))"),
        "q4": ("foreign * (1 - root**elapsed)", "foreign * (1 - (1 - f) ** elapsed)"),
        "q5": ("cov[p, z] / alpha - cov[e, z]", "cov[p, z] / alpha"),
        "q6": ("np.mean(own.mean(axis=1) * others.mean(axis=1))", "own.mean() * others.mean()"),
    },
    "ps10_own_model": {
        "q1": ("ell = alpha * (1 - 1 / theta)", "ell = 1 - 1 / theta"),
        "q2": ("(theta - 1) / (2 * omega)", "(theta - 1) / omega"),
        "q3": ("(firms - 1) / firms * misses.T @ misses", "np.cov(left_out.T)"),
        "q4": ("fit.j, fit.p_value", "fit.j, 1 - fit.p_value"),
        "q5": ("1 - (flexible / actual) ** alpha", "1 - flexible / actual"),
        "q6": ('["frequency"] - model.free', '["frequency"]'),
    },
}


@cache
def problem_set(name):
    return read_set(SOURCES / f"{name}.md")


def solutions(name):
    """The names in a notebook that has our answers."""
    problems, answers = problem_set(name), {}
    for cell in [problems.code[0], *(question.solution[0] for question in problems.automatic)]:
        exec(cell, answers)
    return answers


def run_checks(steps, answers, seed, solutions=()):
    """Each check's outcome, as the worker would give it, without the seconds it takes to start."""
    plan, outcomes = {"checks": steps, "solutions": solutions, "wrong": [], "seed": seed}, {}
    with warnings.catch_warnings(action="ignore"):
        Checker(plan, answers, outcomes.__setitem__).check_all()
    return outcomes


def run_here(statements, problems, seed, *_):
    """The runner's `run` in this process, for a notebook that needs no limits and no magics."""
    answers, outcomes, plan = {}, {}, checking_plan(problems, seed)
    steps = [{"id": str(k), "code": x.code} for k, x in enumerate(statements)]
    run_statements(steps, answers, outcomes.__setitem__)
    return outcomes | run_checks(plan["checks"], answers, seed, plan["solutions"])


def marked_here(name, notebook, seed):
    """`mark_submission`, by `run_here`."""
    with tempfile.TemporaryDirectory() as folder, patch.object(_marking, "run", run_here):
        path = Path(folder, "submission.ipynb")
        nbformat.write(notebook, path)
        return mark_submission(path, name, {name: problem_set(name)}, seed, None, threading.Event())


_read = cache(jupytext.read)


def blank(generated, name):
    return nbformat.read(generated / "exercises" / f"{name}.ipynb", 4)


def answered(generated, name, edits=()):
    """The student notebook with the solutions typed in."""
    source = _read(generated / "exercises" / f"{name}.md")
    solutions = [c.source for c in source.cells if "# BEGIN SOLUTION\n" in c.source.lstrip("#")]
    for old, new in edits:
        assert sum(old in solution for solution in solutions) == 1, old
        solutions = [solution.replace(old, new) for solution in solutions]
    notebook = blank(generated, name)
    blanks = [cell for cell in notebook.cells if re.search(r"^ +\.\.\.$", cell.source, re.M)]
    for cell, solution in zip(blanks, solutions, strict=True):
        cell.source = solution
    return notebook


def faulty_class(generated, name, folder):
    """Write one submission of each kind. Returns each one's status and the questions it loses."""
    everything, expected = set(MISTAKES[name]), {}
    first = re.search(r"^def ([a-z]\w*)", jupytext.writes(blank(generated, name), "py"), re.M)[1]

    def add(file, status, lost=(), *, code=None, edit=None, raw=None):
        notebook = answered(generated, name)
        if code:
            notebook.cells.append(nbformat.v4.new_code_cell(code))
        if edit:
            edit(notebook)
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        if raw is not None:
            (folder / file).write_bytes(raw)
        elif file.endswith(".ipynb"):
            nbformat.write(notebook, folder / file)
        else:
            jupytext.write(notebook, folder / file, fmt="myst" if file[-1] == "d" else "py:percent")
        expected[file] = status, set(lost)

    def write_answer(notebook):
        (cell,) = (cell for cell in notebook.cells if "Type your answer" in cell.source)
        cell.source = '=HYPERLINK("x"), café\n\nA second paragraph.'

    def strip(notebook):
        notebook.metadata = {}
        notebook.cells = [cell | {"metadata": {}} for cell in notebook.cells[::-1]]
        notebook.cells = nbformat.from_dict(notebook.cells)

    other = next(other for other in MISTAKES if other != name)
    whole = nbformat.writes(answered(generated, name)).encode()
    add("=1+1 Zoë.ipynb", "ok", edit=write_answer)
    magics = "%pip install x\n%matplotlib inline\n!ls\nsaid = !echo run\nassert not said"
    add("by student/Untitled (3).ipynb", "ok", code=magics)
    add("reversed and stripped.ipynb", "ok", edit=strip)
    add("jupytext.md", "ok", code="%%bash\nexit 1")
    add("jupytext.py", "ok")
    add("windows.ipynb.txt", "ok", raw=b"\xef\xbb\xbf" + whole.replace(b"\n", b"\r\n"))
    add("raises.ipynb", "errors", ["q1"], code=f"1 / 0\ndef {first}(*_):\n    raise SystemExit")
    add("loop in a cell.ipynb", "time limit", code="while True:\n    pass")
    loop = f"def {first}(*_):\n    while True:\n        pass"
    add("loop in an answer.ipynb", "time limit", ["q1"], code=loop)
    add("hog.ipynb", "memory limit", code="x = []\nwhile True:\n    x.append(b'1' * 10**7)")
    add("exits.ipynb", "crashed", code="import os\nos._exit(1)")
    add("blank.ipynb", "blank", everything, raw=nbformat.writes(blank(generated, name)).encode())
    add("empty.ipynb", "empty", everything, raw=b"")
    add("cut off.ipynb", "corrupt", everything, raw=whole[:2000])
    add("scan.pdf", "not a notebook", everything, raw=b"%PDF-1.4")
    wrong = nbformat.writes(answered(generated, other)).encode()
    add(f"{name}.ipynb", "wrong set", everything, raw=wrong)
    return expected
