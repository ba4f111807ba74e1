"""A self-check and the hidden checks must agree, on every small fault that can be made by rule."""

import ast
import warnings

import pytest
from submissions import SETS, problem_set, run_checks, solutions

from pricecourse.grading._marking import mark_question
from pricecourse.grading._runner import check_steps
from pricecourse.grading._worker import SLIP, run_check

OPPOSITE = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Lt: ast.LtE, ast.Gt: ast.GtE}
OPPOSITE |= {ast.LtE: ast.Lt, ast.GtE: ast.Gt}
# Each fault in these costs a second or more, and SLIPS has their likely ones.
SLOW = {"match_frequency", "calvo_plus"}
# These leave an answer that returns a constant or its argument, which earns nothing.
EMPTY = {"y for y * lower", "x for x * density"}


def faults(node):
    """Other expressions that a student might have written in place of this one."""
    if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.MatMult):
        yield node.left
        if isinstance(node.op, ast.Add | ast.Mult | ast.BitOr | ast.BitAnd):
            yield node.right
        if type(node.op) in OPPOSITE:
            yield ast.BinOp(node.left, OPPOSITE[type(node.op)](), node.right)
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in OPPOSITE:
        yield ast.Compare(node.left, [OPPOSITE[type(node.ops[0])]()], node.comparators)
    elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        name, owner = node.func.attr, node.func.value
        if name in ("var", "std", "cov"):
            ddof = ast.keyword("ddof", ast.Constant(int(name != "cov")))
            yield ast.Call(node.func, node.args, [*node.keywords, ddof])
        elif name in ("abs", "log", "sqrt", "exp", "sort") and node.args:
            yield node.args[0]
        elif name in ("drop_duplicates", "sort_values"):
            yield owner
        elif name == "mean" and not node.args:
            yield ast.Call(ast.Attribute(ast.Name("np"), "median"), [owner], node.keywords)
        elif name == "median":
            yield ast.Call(ast.Attribute(owner, "mean"), node.args, node.keywords)


def faulty_versions(source):
    text = source.encode()
    starts = [0, *(k + 1 for k, byte in enumerate(text) if byte == ord("\n"))]
    for node in ast.walk(ast.parse(source)):
        for fault in map(ast.unparse, faults(node)):
            before = text[: starts[node.lineno - 1] + node.col_offset].decode()
            after = text[starts[node.end_lineno - 1] + node.end_col_offset :].decode()
            yield f"{fault} for {ast.unparse(node)}", f"{before}({fault}){after}"


def failure(check, answers):
    try:
        with warnings.catch_warnings(action="ignore"):
            run_check(check.code, answers, 1)
    except Exception as error:
        return type(error).__name__
    return ""


@pytest.mark.e2e
@pytest.mark.usefixtures("remembered_models")
@pytest.mark.parametrize("name", SETS)
def test_the_two_checks_agree_and_a_named_slip_earns_something(name):
    disputed, unpaid, tried = [], [], 0
    for question in problem_set(name).automatic:
        if SLOW & set(question.functions):
            continue
        for change, source in faulty_versions(question.solution[0]):
            exec(source, answers := solutions(name))
            said, tried = failure(question.checks[0], answers), tried + 1
            if said == SLIP:
                mark = mark_question(question, run_checks(check_steps(question), answers, 1))
                if (0 < mark.earned < question.points) == (change in EMPTY):
                    unpaid.append((question.name, change, mark.earned))
            elif said in ("", "AssertionError"):  # an answer that raises fails both
                hidden = failure(question.checks[1], answers)
                disputed += [(question.name, change, said)] * (bool(said) != bool(hidden))
    assert tried > 20 and (disputed, unpaid) == ([], [])
