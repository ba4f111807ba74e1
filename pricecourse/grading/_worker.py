"""The process that runs one submission. It is started as a script, in an empty folder.

It reads its steps from one file, and appends a line to another as each starts and ends, so that the
grader can tell which step to leave out if it has to stop this process and start again.
"""

import contextlib
import inspect
import itertools
import json
import os
import random
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any

Step = dict[str, Any]
# How the outcome of a self-check starts when it names the student's slip.
SLIP = "LikelySlipError"


def main(plan_file: str, log_file: str) -> None:
    import numpy as np
    from IPython.core.interactiveshell import InteractiveShell
    from IPython.utils.text import SList
    from traitlets.config import Config

    with open(plan_file, encoding="utf-8") as file:
        plan = json.load(file)
    student = types.ModuleType("__main__")
    shell = InteractiveShell.instance(
        user_module=student, config=Config(HistoryManager={"enabled": False})
    )
    # A student's installs would change the instructor's environment, and plots need no window.
    shell.system = lambda *_: None  # type: ignore[method-assign]
    shell.getoutput = lambda *_, **__: SList()  # type: ignore[method-assign]
    for magic in ("bash", "sh", "cmd", "script"):
        shell.register_magic_function(lambda *_: None, "cell", magic)
    for magic in ("pip", "conda", "mamba", "uv", "matplotlib"):
        shell.register_magic_function(lambda _: None, magic_name=magic)
    sys.path.insert(0, os.getcwd())
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002, for answers that use the global stream
    log, process = os.open(log_file, os.O_WRONLY | os.O_APPEND), os.getpid()

    def record(key: str, outcome: str | None) -> None:
        if os.getpid() != process:  # a step forked
            os._exit(0)
        os.write(log, json.dumps([key, outcome]).encode() + b"\n")

    run_statements(plan["statements"], vars(student), record)
    Checker(plan, vars(student), record).check_all()
    record("finished", "")
    os._exit(0)  # without waiting for any thread that a student left running


def run_statements(
    waiting: list[Step], answers: dict[str, Any], record: Callable[[str, str | None], None]
) -> None:
    """Cells may be out of order, so those that lacked a name are tried again after the others."""

    def execute(step: Step) -> str:
        record(step["id"], None)
        record(step["id"], outcome := _outcome(exec, step["code"], answers))
        return outcome

    while len(early := [x for x in waiting if execute(x).startswith("NameError")]) < len(waiting):
        waiting = early


def _outcome(action: Callable[..., Any], *arguments: Any) -> str:
    try:
        action(*arguments)
    except BaseException as error:
        return f"{type(error).__name__}: {error}"[:600]
    return ""


class Checker:
    """Runs a plan's checks on a notebook's `answers`. A check passes if it does so on any try.

    `record` hears of each check as it starts, with None, and as it ends, with its error or "".
    """

    def __init__(
        self,
        plan: dict[str, Any],
        answers: dict[str, Any],
        record: Callable[[str, str | None], None],
    ) -> None:
        self.plan, self.answers, self.record = plan, answers, record
        self.outcomes: dict[str, str] = {}
        self.ours: dict[str, Any] = {}

    def check_all(self) -> None:
        wrong = list(self.plan["wrong"])
        for question, own in itertools.groupby(self.plan["checks"], lambda step: step["question"]):
            steps = list(own)
            if not self._check(question, steps, wrong):
                wrong += steps[0]["functions"]

    def _check(self, question: str, steps: list[Step], wrong: list[str]) -> bool:
        """One slip is not charged twice, so ours stand in for earlier answers that were wrong."""
        with self._ours_for(wrong) as called:
            right = self._try(steps)
        if called:
            self.record(f"{question}/given", ", ".join(sorted(called)))
            # The answer may allow for the slip in the earlier one.
            right = right or self._try(steps)
        if right or "pandas" not in sys.modules:
            return right
        from pricecourse.teaching._libraries import other_pandas

        with other_pandas():
            return not any(self._attempt(x) for x in steps if not x["when"].startswith("after"))

    def _try(self, steps: list[Step]) -> bool:
        errors: list[str] = []
        for step in steps:
            due = {
                "always": True,
                "until a failure": not errors,
                "after a failure": bool(errors),
                "after a slip": any(error.startswith(SLIP) for error in errors),
            }
            if due[step["when"]] and (error := self._attempt(step)):
                errors.append(error)
        return not errors

    def _attempt(self, step: Step) -> str:
        key = step["id"]
        self.record(key, None)
        error = _outcome(run_check, step["code"], self.answers, self.plan["seed"])
        self.outcomes[key] = error and self.outcomes.get(key, error)
        self.record(key, self.outcomes[key])
        return error

    @contextlib.contextmanager
    def _ours_for(self, names: list[str]) -> Iterator[set[str]]:
        """Yields the names of those that are then called."""
        called: set[str] = set()

        def noted(name: str) -> Callable[..., Any]:
            def function(*arguments: Any, **options: Any) -> Any:
                called.add(name)
                return self.ours[name](*arguments, **options)

            return function

        for cell in self.plan["solutions"] if names and not self.ours else []:
            _outcome(exec, cell, self.ours)
        # A name that now holds data is left alone.
        names = [x for x in names if x in self.ours and callable(self.answers.get(x, noted))]
        theirs = {name: self.answers[name] for name in names if name in self.answers}
        self.answers.update({name: noted(name) for name in names})
        yield called
        for name in names:
            self.answers.pop(name, None)
        self.answers.update(theirs)


def run_check(code: str, answers: dict[str, Any], seed: int) -> None:
    """A test's arguments name what it needs from the notebook. As in Otter, `env` is all of it."""
    tests: dict[str, Any] = {}
    exec(code, tests)
    answers["grading_seed"] = seed
    for name, test in list(tests.items()):
        if name.startswith("test_"):
            needs = inspect.signature(test).parameters
            test(*(answers if need == "env" else answers.get(need) for need in needs))


if __name__ == "__main__":
    main(*sys.argv[1:])
