"""Credit for the right parts of an answer, and self-checks that blame only what is to blame."""

import contextlib
import io
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from otter.test_files import ExceptionTestFile
from remembering import remembered
from submissions import MISTAKES, SETS, SOURCES, blank, problem_set, run_checks, solutions

from pricecourse.grading._marking import mark_question
from pricecourse.grading._runner import check_steps
from pricecourse.publishing._requirements import BuildError
from pricecourse.publishing._set_sources import read_set
from pricecourse.teaching import compare
from pricecourse.teaching._compare import Trial

pytestmark = pytest.mark.usefixtures("remembered_models")
every_set = pytest.mark.parametrize("name", SETS)

# A set, a question, an edit to its solution, and words of the cause that its self-check must name.
# Where there are none, the slip is not one that the check knows, and it must name no cause.
SLIPS = [
    (1, "q1", "/ len(pairs)", "/ changes.size", "every pair of months"),
    (1, "q1", "moves.var()", "moves.var(ddof=1)", "n - 1"),
    (1, "q1", "np.abs(moves).mean()", "np.median(np.abs(moves))", ""),
    (1, "q3", "1.5 * K", "3 * K", ""),
    (1, "q4", "1.0, lam)", "1.0 + lam, lam)", "counts a firm twice"),
    (1, "q6", "x = x - g + sigma", "x = x + sigma", "leaves out inflation"),
    (1, "q2", "np.full(len(prices), np.nan)", "np.zeros(len(prices))", "first spell"),
    (1, "q6", "np.transpose(prices[100:])", "np.array(prices[100:])", "months by firms"),
    (1, "q6", "np.transpose(gaps[100:])", "np.transpose(gaps)", "extra months"),
    (2, "q1", "np.diff(levels)", "-np.diff(levels)", "wrong sign"),
    (2, "q2", "return -np", "return np", "Return minus them"),
    (2, "q3", 'np.log(panel["price"])', 'panel["price"]', "not in logs"),
    (2, "q4", "- gamma * dh", "", "does not subtract hours"),
    (2, "q5", "b[0] - b[1]", "b[1] - b[0]", "beta1 - alpha1"),
    (2, "q6", "years - k - 1", "years - k", "forgets the constant"),
    (2, "q1", "np.diff(levels)", "levels[1:]", "price levels"),
    (2, "q2", "reshape(2, 6)", "reshape(2, 6)[::-1]", "positive shocks first"),
    (2, "q2", "reshape(2, 6)", "reshape(2, 6)[:, ::-1]", "highest sextile"),
    (3, "q1", "np.abs(changes) > 0", "changes > 0", "ignores cuts"),
    (3, "q2", "(changes > 0)", "(np.abs(changes) > 0)", "cuts as well"),
    (3, "q3", "np.diag(sds) / 2", "np.diag(sds)", "whole deviation"),
    (3, "q4", "(theta - 1) / 2", "theta - 1", "not half of it"),
    (3, "q5", "a[0] /= np.sqrt(1 - model.rho**2)", "pass", "starts from one shock"),
    (3, "q6", "inflation[1:]", "inflation[:-1]", "a month late"),
    (3, "q7", "x.var() ** 2", "x.var() ** 2 - 3", "excess kurtosis"),
    (4, "q1", "return minimize", "return 1 - minimize", "chance of no change"),
    (4, "q2", "export[~home].mean()", "export.mean()", "no condition"),
    (4, "q3", "- 2 * correlation", "- correlation", "covariance once"),
    (4, "q3", "(theta - 1)", "theta", ""),
    (4, "q4", '["up", "down"]', '["down", "up"]', "falls first"),
    (4, "q5", "rowvar=False", "rowvar=False, ddof=0", "not n - 1"),
    (4, "q6", "inside[0] or inside[-1]", "inside[0]", "upper end"),
    (4, "q4", ".to_numpy()", ".to_numpy().T", "transposed"),
    (4, "q5", "logpdf", "pdf", "not its log"),
    (5, "q1", "t % 12 == 0", "t == 0", "only in month 0"),
    (5, "q1", "t % 12 == 0", "t % 12 == 1", "month 1 for January"),
    (5, "q2", " * (np.abs(distance) > dead_band)", "", "ignores the dead band"),
    (5, "q3", "changes[::12]", "changes[1::12]", "February"),
    (5, "q4", "density = n * ", "density = ", "the n ways"),
    (5, "q5", "worst, exact[worst]", "worst, reported[worst]", "the reported mean"),
    (5, "q6", "return (1 - ratio)", "return 1 - (1 - ratio)", "closed, not left"),
    (5, "q7", "(1 + 1 / R) * ", "", "simulation's error"),
    (5, "q2", "np.array(changes)", "np.cumsum(changes, axis=0)", "price levels"),
    (6, "q1", "/ (sigma_f - 1)", "/ (sigma_u - 1)", "sigma_u between firms"),
    (6, "q2", "(sigma_f - 1) * share", "sigma_f * share", ""),
    (6, "q3", "-(sigma_f - 1) * markup", "(sigma_f - 1) * markup", "wrong sign"),
    (6, "q5", "b1 * s\n", "b1 * s / (1 - b1 * s)\n", "delta, not r"),
    (6, "q6", "return 1 - demand", "return -demand", "sigma_u - 1"),
    (6, "q3", "np.transpose(columns) - np.mean(columns, axis=1)", "columns", "transposed"),
    (7, "q1", "1 / (weights @ lams) - 1", "1 / lams.mean() - 1", "unweighted"),
    (7, "q2", "leaving.sum(), kurtosis", "leaving.sum(), kurtosis - 3", "excess kurtosis"),
    (7, "q3", "intensive = A.mean()", "intensive = A_hit.mean()", "new frequency"),
    (7, "q4", "np.ceil(", "np.floor(", "rounds down"),
    (7, "q5", ".drop_duplicates()", "", "counts the copies"),
    (7, "q6", "* kurtosis /", "* (kurtosis - 3) /", "excess kurtosis"),
    (7, "q6", "len(own) / len(changes)", "(own != 0).sum() / (changes != 0).sum()", "pooled"),
    (8, "q1", "shares @ gaps\n", "shares[:-1] @ gaps[:-1]\n", "at the reset gap"),
    (8, "q1", "shares @ (gaps - mean) ** 2", "shares @ gaps**2", "subtract the mean"),
    (8, "q1", "shares[-1], mean", "lam, mean", "only the free"),
    (8, "q2", "b * median / unit_median, median", "median / unit_median, b * median", "b first"),
    (8, "q3", "behind @ ahead", "(behind @ ahead).T", "transposed"),
    (8, "q3", "beta ** np.arange(len(padded)) * padded", "padded", "does not discount"),
    (8, "q4", "range(1, T)", "range(0)", "That is F"),
    (8, "q4", "return psi", "return psi.T", "transposed"),
    (8, "q5", "np.diff(prices[:n], axis=0, prepend=0)", "prices[:n]", "price level"),
    (9, "q4", "np.arange(months) + 1", "np.arange(months)", "a month late"),
    (9, "q1", "time_at @ ages / spell", "wait / 2", "young prices outnumber"),
    (9, "q2", "moved / taxed", "moved", "every good as taxed"),
    (9, "q2", "pushed <= 0.5", "True", "triangle's peak"),
    (9, "q3", "(1 - np.eye(len(shares))) *", "np.ones((len(shares), 1)) *", "its own rivals"),
    (9, "q4", "elapsed = np", "beta, elapsed = 0, np", "myopic"),
    (9, "q4", "/ (1 - f) / (1 + gamma)", "/ (1 + gamma)", ""),
    (9, "q5", "(cov[e, e] + cov[e, z])", "cov[e, e]", "ignores the covariance"),
    (9, "q6", ", shuffled]", ", observed - shuffled + own.mean() ** 2]", "less its placebo"),
    (10, "q1", "(-technology)", "(-technology / alpha)", "power on technology"),
    (10, "q1", "** (1 / alpha)", "** alpha", "faster than output"),
    (10, "q2", "omega * menu_cost", "menu_cost / omega", "smaller cost"),
    (10, "q3", "(moves - moves.mean())", "moves", "about the mean"),
    (10, "q3", "(firms - 1) / firms * misses.T @ misses", "np.cov(left_out.T)", "np.cov"),
    (10, "q4", "return estimates, errors,", "return estimates, errors**2,", "variances"),
    (10, "q4", "(covariance, MOMENTS,", "(covariance * np.eye(4), MOMENTS,", "ignore the cov"),
    (10, "q5", "- index", "- share @ log_price", "mean log price"),
    (10, "q5", "-theta / alpha", "-theta", "constant returns"),
    (10, "q6", "costs(0)", "costs(model.inflation)", "own rate"),
]


def function_of(question):
    return question.functions[0]


def mark(question, answers, seed=1):
    return mark_question(question, run_checks(check_steps(question), answers, seed))


def self_check(question, answers):
    (step,) = (step for step in check_steps(question) if step["when"] == "after a failure")
    return run_checks([step | {"when": "always"}], answers, 0)[step["id"]]


@pytest.mark.parametrize(("number", "q", "old", "new", "cause"), SLIPS)
def test_a_slip_earns_a_part_and_is_named_only_if_known(number, q, old, new, cause):
    name = SETS[number - 1]
    (question,) = (x for x in problem_set(name).questions if x.name == q)
    answers = solutions(name)
    assert question.solution[0].count(old) == 1
    exec(question.solution[0].replace(old, new), answers)
    result = mark(question, answers)
    assert 0 < result.earned < question.points
    hidden, hint = result.reason.split("\n    Given back")[0].split("The self-check says: ")
    said = re.fullmatch(r".* yours is .*, and we expected .*?[\d\]f]\.(?: (.*))?", hint)
    assert cause in said[1] if cause else said[1] is None
    assert "we expected" not in hidden


def first_result(question, answer, seed):
    results = []

    def once(*arguments):
        results.append(answer(*arguments))
        raise AssertionError

    run_checks(check_steps(question)[:1], {function_of(question): once}, seed)
    return results[0]


@every_set
def test_constants_earn_nothing_though_they_were_right_for_another_seed(name):
    answers = solutions(name)
    for question in problem_set(name).automatic:
        function = function_of(question)
        pasted = first_result(question, answers[function], seed=5)
        zeros = tuple(map(np.zeros_like, pasted)) if isinstance(pasted, tuple) else 0 * pasted
        for constant in (pasted, zeros):
            assert mark(question, answers | {function: lambda *_, x=constant: x}).earned == 0


@every_set
def test_an_answer_that_runs_the_packages_own_earns_nothing(name):
    for question in problem_set(name).automatic:
        function = function_of(question)
        if forbidden := re.search(rf'own_work\({function}, "([\w.]+)"', question.checks[0].code):
            package = {"__name__": f"pricecourse.{forbidden[1]}"}
            exec("def borrowed(*_):\n    return 1", package)
            result = mark(question, {function: package["borrowed"]})
            assert result.earned == 0
            assert f"Lost {question.points}. borrowed calls the package's own" in result.reason


def as_pandas(value):
    """With labels that are not positions, which is what breaks `result[0]`."""
    if isinstance(value, tuple):
        return pd.Series([as_pandas(x) for x in value], list("wxyz")[: len(value)])
    if np.ndim(value) == 1:
        return pd.Series(value, np.arange(len(value)) + 1)
    if np.ndim(value) == 2:
        return pd.DataFrame(value).rename(index=lambda i: i + 1, columns=lambda j: j + 1)
    return value


def as_nested(kind):
    def convert(value):
        if isinstance(value, tuple) or np.ndim(value) > 1:
            return kind(map(convert, value))
        return kind(value.tolist()) if np.ndim(value) else value

    return convert


FORMS = {"pandas": as_pandas, "list": as_nested(list), "tuple": as_nested(tuple)}


def in_form(answer, form):
    return lambda *arguments: FORMS[form](answer(*arguments))


@every_set
def test_a_right_answer_passes_every_check_in_any_form(name):
    answers = solutions(name)
    for question in problem_set(name).automatic:
        function = function_of(question)
        answer = remembered(answers[function])
        for form in FORMS:
            converted = {function: in_form(answer, form)}
            assert self_check(question, converted) == "", (question.name, form)
        for form in ("pandas", "list"):
            converted = {function: in_form(answer, form)}
            assert mark(question, converted).earned == question.points, (question.name, form)


@pytest.mark.e2e
@every_set
def test_the_cells_that_we_supply_take_an_answer_in_any_form(name):
    problems, answers = problem_set(name), solutions(name)
    ours = {x: remembered(answers[x]) for x in problems.functions}
    claims = Path(__file__).parents[1] / "claims"
    for form in ("pandas", "list"):
        cells = answers | {x: in_form(ours[x], form) for x in ours}
        with contextlib.redirect_stdout(io.StringIO()):
            for cell in problems.code:
                exec(cell, cells)
        # The tables must hold the same numbers too, which are those that the claims assert.
        cells |= ours
        for path in (claims / "_helpers.py", claims / f"{name}.py"):
            if path.is_file():
                exec(path.read_text(encoding="utf-8"), cells)
        tables = [x for x in cells.values() if isinstance(x, pd.DataFrame)]
        assert any(table.notna().any(axis=None) for table in tables), form


@pytest.mark.parametrize("name", SETS[1:])
def test_old_and_new_notebooks_self_checks_pass_under_otter(generated, name):
    editions = [(blank(generated, name), solutions(name))]
    for released in Path(__file__).parents[1].glob(f"released/{name}/*.ipynb"):
        old, answers = json.loads(released.read_text(encoding="utf-8")), solutions(name)
        for cell in old["cells"]:
            if "".join(cell["source"]).startswith("def ") and "# BEGIN SOLUTION" in str(cell):
                exec("".join(cell["source"]), answers)
        editions.append((old, answers))
    for notebook, functions in editions:
        for q, source in notebook["metadata"]["otter"]["tests"].items():
            checks = ExceptionTestFile.from_string(source)
            checks.run(functions)
            assert checks.passed_all and checks.grade == 1, (q, checks.summary())


def edited_set(tmp_path, old, new):
    source = tmp_path / "ps7.md"
    text = (SOURCES / "ps7_monetary_policy.md").read_text(encoding="utf-8")
    source.write_text(text.replace(old, new, 1), encoding="utf-8")
    return read_set(source)


def test_an_instructor_can_make_a_question_all_or_nothing(tmp_path):
    question = edited_set(tmp_path, "name: q1\n", "name: q1\nall_or_nothing: true\n").questions[0]
    answers = solutions("ps7_monetary_policy")
    assert mark(question, answers).earned == 10
    exec(question.solution[0].replace(*MISTAKES["ps7_monetary_policy"]["q1"]), answers)
    assert mark(question, answers).earned == 0


def test_parts_worth_more_than_their_question_are_refused(tmp_path):
    with pytest.raises(BuildError, match="has 9 points, but its tests have 10"):
        edited_set(tmp_path, "name: q1\npoints: 10", "name: q1\npoints: 9")


def test_a_right_answer_earns_the_easier_cases_without_trying_them():
    trial = Trial(lambda x: 1 / x, case=lambda k, x=2: ((x,), 1 / x if x else np.inf))
    with pytest.raises(AssertionError, match="raised ZeroDivisionError"):
        trial.part("the limit", x=0)
    trial.whole()
    trial.part("the limit", x=0)


@pytest.mark.parametrize(
    ("found", "expected", "message"),
    [
        (2, 1, "yours is 2, and we expected 1. Doubled."),
        (3, 1, "yours is 3, and we expected 1."),
        (4, 1, "yours is 4, and we expected 1."),
        (1.00002, 1, "yours is 1.00002, and we expected 1."),
        (..., 1, "yours is Ellipsis, and we expected 1."),
        (1, [1, 1], "yours is 1, and we expected [1, 1]. Your shape is (), and ours is (2,)."),
        (
            np.eye(5),
            np.ones((5, 5)),
            "20 of 25 entries differ. At [0, 1] yours is 0, and we expected 1.",
        ),
    ],
)
def test_compare_shows_both_values_and_only_a_cause_that_fits(found, expected, message):
    with pytest.raises(AssertionError) as error:
        compare("It", found, expected, {"Doubled.": 2, "Squared twice.": 4, "Three more.": 4})
    assert str(error.value) == f"It: {message}"
