"""Student notebooks and autograders, generated from each problem set's one source."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from pricecourse.teaching._tools import BuildError, entry_point, require


def write_problem_sets(course: Path, notebooks: Path, autograders: Path | None = None) -> list[str]:
    """Generate every set in ``course/exercises``, and report on each file.

    An existing student notebook may hold someone's work, so it is always kept.
    """
    require("notebooks", "jupytext", "otter")
    sources = sorted((course / "exercises").glob("*.md"))
    if not sources:
        raise BuildError(f"{course} has no exercises/*.md: run this in the course's folder")
    report = []
    for source in sources:
        with tempfile.TemporaryDirectory() as scratch:
            student, autograder = _assign(source, Path(scratch))
            notebooks.mkdir(parents=True, exist_ok=True)
            target = notebooks / student.name
            if target.exists():
                report.append(f"kept {target}, which already exists")
            else:
                report.append(f"wrote {shutil.copyfile(student, target)}")
            if autograders is not None:
                autograders.mkdir(parents=True, exist_ok=True)
                target = autograders / f"{source.stem}.zip"
                report.append(f"wrote {shutil.copyfile(autograder, target)}")
    return report


def _assign(source: Path, scratch: Path) -> tuple[Path, Path]:
    """Have Otter split a source into the student's notebook and the autograder."""
    import jupytext

    master = scratch / f"{source.stem}.ipynb"
    notebook = jupytext.read(source)
    # Without this, JupyterLab would treat the student's copy as paired with the solutions.
    notebook.metadata.pop("jupytext", None)
    jupytext.write(notebook, master)
    command = [*entry_point("otter.cli", "cli"), "assign", "--no-pdfs", "--no-run-tests"]
    done = subprocess.run(
        [*command, master.name, "dist"], cwd=scratch, capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise BuildError(f"Otter could not read {source}:\n{done.stderr}")
    (autograder,) = (scratch / "dist" / "autograder").glob("*.zip")
    return scratch / "dist" / "student" / master.name, autograder
