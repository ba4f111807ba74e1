"""Time each lecture in a fresh kernel, as Binder runs it, beside a notebook that only imports."""

import sys
import time
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

SECONDS, MEGABYTES = 60, 1000
IMPORTS = "import pricecourse as pc, pricecourse.teaching; pc.SingleProductModel().solve()"
# The kernel reports its own peak, which macOS counts in bytes and Linux in kibibytes.
PEAK = """
import resource, sys
unit = 1 if sys.platform == "darwin" else 1024
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit)
"""


def measure(notebook: nbformat.NotebookNode) -> tuple[float, float]:
    """Seconds from starting the kernel to its last cell, and its peak memory in MB."""
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
    start = time.perf_counter()
    NotebookClient(notebook, timeout=600, kernel_name="python3").execute()
    return time.perf_counter() - start, int(notebook.cells[-1].outputs[0].text) / 1e6


def main() -> int:
    taken, peak = measure(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(IMPORTS)]))
    print(f"{'Baseline: imports and one solve':42}{taken:6.0f} s{peak:7.0f} MB")
    missed = False
    for path in sorted((Path(__file__).parents[1] / "lectures").glob("*.md")):
        taken, peak = measure(jupytext.read(path))
        fits = taken < SECONDS and peak < MEGABYTES
        missed |= not fits
        print(f"{path.stem:42}{taken:6.0f} s{peak:7.0f} MB   {'met' if fits else 'missed'}")
    print(f"Targets: {SECONDS} s and {MEGABYTES} MB a lecture")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
