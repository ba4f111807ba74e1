"""The `pricecourse` command."""

import argparse
import sys
import textwrap
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except (ValueError, RuntimeError, OSError) as error:
        print(f"pricecourse: {error}", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pricecourse", description="An executable graduate course on how firms set prices."
    )
    parser.add_argument("--version", action="version", version=version("pricecourse"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    build = commands.add_parser("build", help="execute every lecture and build _build/html")
    build.set_defaults(run=_build)

    exercises = commands.add_parser(
        "exercises", help="write the student notebooks to exercises/, keeping any already there"
    )
    exercises.add_argument(
        "--autograders", type=Path, metavar="DIR", help="also write Otter's autograders to DIR"
    )
    exercises.set_defaults(run=_exercises)

    replicate = commands.add_parser("replicate", help="set our numbers beside the published ones")
    replicate.add_argument("paper", nargs="?", help="such as midrigan; by default, every paper")
    replicate.add_argument(
        "--csv", type=Path, metavar="FILE", help="also write FILE: new, or an earlier scorecard"
    )
    replicate.set_defaults(run=_replicate)
    return parser


def _build(_: argparse.Namespace) -> None:
    from pricecourse.teaching._book import build_book

    print(f"The book is at {build_book(Path.cwd()) / 'index.html'}")


def _exercises(arguments: argparse.Namespace) -> None:
    from pricecourse.teaching._problem_sets import write_problem_sets

    print("\n".join(write_problem_sets(Path.cwd(), Path("exercises"), arguments.autograders)))


def _replicate(arguments: argparse.Namespace) -> None:
    from pricecourse.replication import citation, scorecard

    if arguments.csv is not None:
        _check_scorecard_file(arguments.csv)
    card = scorecard(arguments.paper)
    for paper, rows in card.groupby("paper", sort=False):
        reasons = [reason for reason in rows["reason"].unique() if reason]
        notes = rows["reason"].map({text: f"[{n}]" for n, text in enumerate(reasons, start=1)})
        shown = rows[["table", "row", "column", "published", "ours", "se", "verdict"]].assign(
            se=rows["se"].where(rows["se"] > 0), note=notes
        )
        formats = {"published": "{:g}".format, "ours": "{:.4f}".format, "se": "{:.4f}".format}
        print(textwrap.fill(citation(paper), 100), end="\n\n")
        print(shown.to_string(index=False, na_rep="", formatters=formats), end="\n\n")
        for n, text in enumerate(reasons, start=1):
            print(textwrap.fill(f"[{n}] {text}", 100, subsequent_indent="    "))
    print("\nOurs come from the model; se is the error of a simulated number.")
    if arguments.csv is not None:
        card.to_csv(arguments.csv, index=False)


def _check_scorecard_file(path: Path) -> None:
    """Refuse, before the slow part, a place that cannot be written or that holds something else."""
    if path.is_dir():
        raise ValueError(f"--csv needs a file's name, but {path} is a folder")
    if not path.parent.is_dir():
        raise ValueError(f"--csv cannot write {path}: there is no folder {path.parent}")
    if path.is_file():
        with path.open("rb") as file:
            header = file.readline(200).strip()
        if header and not (header.startswith(b"paper,table,row,") and header.endswith(b",where")):
            raise ValueError(f"--csv would overwrite {path}, which is not a scorecard")
