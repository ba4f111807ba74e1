"""Grading a folder of submissions to one problem set."""

import hashlib
import os
import re
import signal
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from pricecourse._checks import check_choice, check_count, check_number
from pricecourse._progress import progress_bar
from pricecourse.teaching._grade_file import (
    FORMAT,
    Row,
    as_cell,
    read_grades,
    restore_names,
    write_grades,
)
from pricecourse.teaching._runner import CRASH, MEMORY, TIME, Limits, run
from pricecourse.teaching._sets import ProblemSet, read_set, set_sources
from pricecourse.teaching._submissions import (
    Submission,
    UnreadableError,
    find_submissions,
    read_submission,
)
from pricecourse.teaching._tools import require

# Python's parser can fail when two threads use it at once.
_PARSING = threading.Lock()
# Fewer characters than a spreadsheet's cell holds.
_CELL = 30_000


def grade_folder(
    course: Path, name: str, folder: Path, csv: Path, seed: int, limits: Limits, jobs: int | None
) -> str:
    """Grade whatever `csv` does not already hold, and return a summary."""
    require("notebooks", "jupytext")
    sources = {source.stem: source for source in set_sources(course)}
    name = re.sub(r"\.(ipynb|md)$", "", name)
    check_choice("SET", name, sources)
    check_count("--seed", seed, at_least=0)
    check_number("--timeout", limits.seconds, above=0)
    check_number("--memory", limits.megabytes, above=0)
    jobs = min(os.cpu_count() or 1, 4) if jobs is None else check_count("--jobs", jobs)
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    rows, delimiter = read_grades(csv, name, seed)
    feedback = csv.with_name(f"{csv.stem}-feedback")
    files = {
        path.relative_to(folder).as_posix(): path
        for path in find_submissions(folder, [csv, feedback])
    }
    if not files:
        raise ValueError(f"{folder} has no submissions")

    sets = {stem: read_set(source) for stem, source in sources.items()}
    prints = {label: _fingerprint(path, sources[name]) for label, path in files.items()}
    if restore_names(rows, prints):
        write_grades(csv, rows, delimiter)
    todo = [x for x in files if rows.get(as_cell(x), {}).get("fingerprint") != prints[x]]
    stop = threading.Event()
    # Being told to end must clean up as Ctrl-C does.
    in_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if in_main else None
    with ThreadPoolExecutor(jobs) as pool, progress_bar("Grading", len(todo)) as bar:
        try:
            labels = {
                pool.submit(_grade, files[x], name, sets, seed, limits, stop): x for x in todo
            }
            for future in as_completed(labels):
                label, (row, text) = labels[future], future.result()
                note = feedback / f"{label}.txt"
                note.parent.mkdir(parents=True, exist_ok=True)
                note.write_text(f"{name}: {label}\n\n{text}\n", encoding="utf-8", errors="replace")
                row = {"submission": as_cell(label), **row, "set": name, "seed": str(seed)}
                rows[as_cell(label)] = _merge(row, rows.get(as_cell(label), {}), sets[name])
                rows[as_cell(label)]["fingerprint"] = prints[label]
                write_grades(csv, rows, delimiter)
                bar.update()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
            if in_main:
                signal.signal(signal.SIGTERM, before)
    tally = Counter(rows[as_cell(label)].get("status", "") for label in files)
    summary = (
        f"Graded {len(todo)}, and kept {len(files) - len(todo)} from before: "
        f"{', '.join(f'{n} {status}' for status, n in tally.most_common())}.\n"
        f"Marks are in {csv}, and feedback in {feedback}. Written answers are left for you to mark."
    )
    unmatched = sorted(rows.keys() - set(map(as_cell, files)))
    if strays := [rows[key]["submission"] for key in unmatched if rows[key]["submission"]]:
        summary += f"\nThese rows were kept, but match no file: {', '.join(strays)}"
    return summary


def _fingerprint(submission: Path, source: Path) -> str:
    """Changes when the student's file or the set does."""
    try:
        with submission.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    except OSError:
        digest = hashlib.sha256()
    digest.update(source.read_text(encoding="utf-8").encode())
    return f"{FORMAT}-{digest.hexdigest()[:16]}"


def _merge(new: Row, old: Row, problems: ProblemSet) -> Row:
    """A regraded row keeps the marks and columns that a person added."""
    marks = {q.name: old[q.name] for q in problems.questions if q.written and old.get(q.name)}
    if marks and old.get("written answers") != new["written answers"]:
        new["note"] = f"The written answers changed after they were marked. {new['note']}".strip()
    return new | marks | {column: text for column, text in old.items() if column not in new}


def _grade(
    path: Path,
    name: str,
    sets: dict[str, ProblemSet],
    seed: int,
    limits: Limits,
    stop: threading.Event,
) -> tuple[Row, str]:
    """A submission's row, and its feedback."""
    problems, work, outcomes = sets[name], Submission(), dict[str, str]()
    try:
        with _PARSING:
            work = read_submission(path, problems)
            status, note = _recognise(work, name, sets)
    except UnreadableError as error:
        status, note = error.args
    except OSError as error:
        status, note = "corrupt", f"the file cannot be opened: {error.strerror}"
    if status == "wrong set":
        work.written = ""
    if not status:
        outcomes = run(work.statements, problems, seed, limits, stop)
    faults = [
        f"cell {statement.cell}: {outcomes[str(k)]}"
        for k, statement in enumerate(work.statements)
        if outcomes.get(str(k))
    ]
    if not status:
        stopped = [cause for cause in (TIME, MEMORY, CRASH) if cause in outcomes.values()]
        status, note = [*stopped, "errors" if faults else "ok"][0], "; ".join(faults[:3])
        if not work.written and any(question.written for question in problems.questions):
            note = f"No written answer was found. {note}".strip()

    marks, lines, total = {}, [], 0.0
    for question in problems.questions:
        if question.written:
            marks[question.name] = ""
            lines.append(f"{question.name}: marked by a person, out of {question.points:g}")
            continue
        results = [outcomes.get(f"{question.name}/{k}") for k in range(len(question.checks))]
        failed = next((k for k, result in enumerate(results) if result != ""), None)
        earned = question.points if failed is None else 0
        marks[question.name], total = f"{earned:g}", total + earned
        reason = "" if failed is None else _reason(question.checks[failed], results[failed])
        lines.append(f"{question.name}: {earned:g} of {question.points:g}. {reason}".strip())
    row = marks | {"total": f"{total:g}", "status": status, "note": as_cell(note[:300])}
    most = sum(question.points for question in problems.automatic)
    sections = {
        f"Status: {status}": faults or [note],
        f"Automatic marks: {total:g} of {most:g}": lines,
        "Written answers, as found": [work.written or "None."],
    }
    text = "\n\n".join("\n".join([title, *filter(None, body)]) for title, body in sections.items())
    cut = " [The rest is in the feedback file.]" * (len(work.written) > _CELL)
    return row | {"written answers": as_cell(work.written[:_CELL] + cut)}, text


def _recognise(work: Submission, name: str, sets: dict[str, ProblemSet]) -> tuple[str, str]:
    """A status and its reason if there is nothing to run. The file's name plays no part."""
    defined = work.functions.union(*(statement.defines for statement in work.statements))
    shares = {
        stem: len(x.functions & defined) / max(len(x.functions), 1) for stem, x in sets.items()
    }
    likeliest = max(shares, key=shares.__getitem__)
    if shares[likeliest] > max(2 * shares[name], 0.3):
        return "wrong set", f"this looks like {likeliest}"
    if not defined:
        return "empty", "the notebook has no code"
    if not shares[name]:
        return "wrong set", "it defines none of this set's functions"
    if not any(statement.defines & sets[name].functions for statement in work.statements):
        return "blank", "no function has been filled in"
    return "", ""


def _reason(check: str, result: str | None) -> str:
    if result is None:
        return "Not run."
    if result in (TIME, MEMORY, CRASH):
        return f"The check was stopped: {result}."
    kind = "A hidden check" if check.startswith("# HIDDEN") else "The self-check"
    message = result.removeprefix("AssertionError:").strip()
    return f"{kind} failed. {message or 'The answer is wrong for other parameters.'}"
