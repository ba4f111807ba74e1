"""Running a submission under limits on time and memory, and leaving no process behind."""

import contextlib
import itertools
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from pricecourse.grading._submissions import Statement
from pricecourse.publishing._requirements import child_environment
from pricecourse.publishing._set_sources import ProblemSet, Question

# After this many of a notebook's own statements have been stopped, only definitions are run.
MOST_STOPS = 3
TIME, MEMORY, CRASH = "time limit", "memory limit", "crashed"
_MARK = "PRICECOURSE_SUBMISSION"


@dataclass(frozen=True)
class Limits:
    """`seconds` is for each statement or check, and `megabytes` for a whole submission."""

    seconds: float = 60
    megabytes: float = 2000


def run(
    statements: list[Statement],
    problems: ProblemSet,
    seed: int,
    limits: Limits,
    stop: threading.Event,
) -> dict[str, str]:
    """Each step's error, or "" if it had none. A step that was never reached has no entry.

    A statement's key is its position, and a check's is its question and position, as "q1/0".
    "q1/given" names any of our functions that stood in for the student's.
    """
    todo = {str(k): statement for k, statement in enumerate(statements) if not statement.error}
    plan = checking_plan(problems, seed)
    outcomes = {str(k): x.error for k, x in enumerate(statements) if x.error}
    functions = {name for x in statements if x.is_definition for name in x.defines}
    stops = 0
    while plan["checks"]:
        plan["statements"] = [{"id": key, "code": x.code} for key, x in todo.items()]
        results, culprit, cause = _attempt(plan, limits, stop)
        outcomes |= results
        if not cause:
            break
        if culprit is None:
            raise RuntimeError(f"Python could not start under the limits ({cause}): raise them")
        if culprit in todo or culprit not in results:  # a check keeps what an earlier try gave
            outcomes[culprit] = cause
        if culprit in todo:
            # Other calls of the same function would probably be stopped too.
            suspects, stops = todo.pop(culprit).uses & functions, stops + 1
            todo = {
                key: x
                for key, x in todo.items()
                if x.is_definition
                or x.code.startswith(("import ", "from "))
                or not (x.uses & suspects or stops >= MOST_STOPS)
            }
        # A question that was stopped keeps what it had earned, and is not tried again.
        tried = {x["question"] for x in plan["checks"] if x["id"] in outcomes}
        failed = [x for x in plan["checks"] if outcomes.get(x["id"]) and "after" not in x["when"]]
        plan["wrong"] += [name for check in failed for name in check["functions"]]
        plan["checks"] = [x for x in plan["checks"] if x["question"] not in tried]
    return outcomes


def checking_plan(problems: ProblemSet, seed: int) -> dict[str, Any]:
    """`wrong` is for the functions of the questions that lost marks before a worker was stopped."""
    solutions = [cell for question in problems.automatic for cell in question.solution]
    return {
        "checks": [step for question in problems.automatic for step in check_steps(question)],
        "solutions": problems.code[:1] + solutions,
        "wrong": [],
        "seed": seed,
    }


def check_steps(question: Question) -> list[dict[str, Any]]:
    """A question's checks in the order to run them, each with when it is worth running.

    A self-check that carries no points comes last, and runs only to explain a failure.
    """
    name, steps = question.name, []
    for k, check in enumerate(question.checks):
        when = "always" if check.points or check.hidden else "after a failure"
        when = "until a failure" if question.all_or_nothing else when
        steps.append({"id": f"{name}/{k}", "code": check.code, "when": when})
    steps.sort(key=lambda step: step["when"] == "after a failure")
    if not question.all_or_nothing:
        code = f"def test_attempt(env):\n    env[{name + '_trial'!r}].attempted()"
        steps.append({"id": f"{name}/attempted", "code": code, "when": "after a slip"})
    return [step | {"question": name, "functions": question.functions[:1]} for step in steps]


def _attempt(
    plan: dict[str, Any], limits: Limits, stop: threading.Event
) -> tuple[dict[str, str], str | None, str]:
    """The steps that ended and, if the worker did not finish, its last step and the cause."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder, plan_file, log = (Path(scratch, name) for name in ("work", "plan.json", "log"))
        folder.mkdir()
        plan_file.write_text(json.dumps(plan), encoding="utf-8")
        log.touch()
        threads = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
        env = child_environment(**threads, **{_MARK: scratch}, MPLBACKEND="Agg", IPYTHONDIR=scratch)
        env.pop("PYTHONOPTIMIZE", None)  # it would switch every check's assert off
        worker = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("_worker.py"), plan_file, log],
            cwd=folder,
            env=env,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            cause = _watch(worker, log, limits, stop)
        finally:
            _end(worker, scratch)
        lines = [json.loads(line) for line in log.read_text(encoding="utf-8").split("\n")[:-1]]
    ended = {key: outcome for key, outcome in lines if outcome is not None}
    if ended.pop("finished", None) is not None:
        return ended, None, ""
    return ended, lines[-1][0] if lines else None, cause


def _watch(
    worker: subprocess.Popen[bytes], log: Path, limits: Limits, stop: threading.Event
) -> str:
    size, deadline = 0, time.monotonic() + max(limits.seconds, 60)
    process, children = psutil.Process(worker.pid), []
    for tick in itertools.count():
        if worker.poll() is not None:
            break
        if stop.wait(0.05):
            raise InterruptedError
        if (now := log.stat().st_size) > size:
            size, deadline = now, time.monotonic() + limits.seconds
        if time.monotonic() > deadline:
            return TIME
        if tick % 5 == 0:  # finding them means reading about every process on the machine
            with contextlib.suppress(psutil.Error):
                children = process.children(recursive=True)
        if sum(map(_memory, [process, *children])) > limits.megabytes * 1e6:
            return MEMORY
    return CRASH


def _memory(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.Error:  # it has ended
        return 0


def _end(worker: subprocess.Popen[bytes], mark: str) -> None:
    """Kill the worker's group, and any process that left it but has the worker's environment."""
    if sys.platform != "win32":
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(worker.pid, signal.SIGKILL)
    worker.kill()
    worker.wait()
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error):
            if process.environ().get(_MARK) == mark:
                process.kill()
