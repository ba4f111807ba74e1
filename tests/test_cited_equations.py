"""Students keep old copies of the problem sets, so an equation that one cites keeps its number.

`released/equations.json` has the left side of each. Add a line when a set cites another.
"""

import json
import re
from pathlib import Path

from pricecourse.publishing._equation_links import _LABEL

ROOT = Path(__file__).parents[1]
RECORD = json.loads((ROOT / "tests" / "released" / "equations.json").read_text(encoding="utf-8"))


def left_sides():
    """Of the lectures' equations, by number."""
    found = {}
    for path in ROOT.glob("lectures/*.md"):
        for block in re.findall(r"\$\$(.*?)\$\$", path.read_text(encoding="utf-8"), re.DOTALL):
            for number in _LABEL.findall(block):
                found[number] = re.sub(r"\s|\\[,;]", "", block.partition("=")[0])
    return found


def test_a_cited_equation_keeps_its_number():
    now = left_sides()
    assert {number: now.get(number) for number in RECORD} == RECORD


def test_every_equation_that_a_set_cites_is_recorded():
    sets = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("exercises/*.md"))
    cited = set(re.findall(r"(?<![\w\]])\((\d+\.\d+)\)", sets)) & left_sides().keys()
    assert cited and cited <= RECORD.keys()
