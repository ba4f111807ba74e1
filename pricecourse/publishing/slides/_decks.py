"""Turning ``slides/NAME.md`` into a deck. This is also a Sphinx extension, for the link to it."""

import re
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Template

from pricecourse.publishing._requirements import BuildError, require
from pricecourse.publishing.slides._quotes import quote
from pricecourse.teaching._markdown import markdown_parser

_HERE = Path(__file__).parent
_REVEAL = ("LICENSE", "dist/reveal.css", "dist/reveal.js", "plugin/notes/notes.js")
_QUOTE = re.compile(r"!\[\]\((output|code):(.*)\)")


def check_slide_tools(course: Path, pages: list[str]) -> None:
    """Raise, and say what to install, if one of `pages` has slides that cannot be built."""
    if any(f"lectures/{x.stem}" in pages for x in course.glob("slides/*.md")):
        require("book", "sphinx_revealjs")


def write_decks(course: Path, notebooks: dict[str, Any], site: Path) -> None:
    """Write a deck for each lecture that has slides, and is among the executed `notebooks`."""
    sources = [x for x in sorted(course.glob("slides/*.md")) if f"lectures/{x.stem}" in notebooks]
    if not sources:
        return
    folder = site / "slides"
    reveal = Path(find_spec("sphinx_revealjs").origin).with_name("_static")  # type: ignore
    for name in _REVEAL:
        (folder / "reveal" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(reveal / "revealjs" / name, folder / "reveal" / name)
    for name in ("deck.css", "deck.js"):
        shutil.copy(_HERE / name, folder)
    for source in sources:
        lecture = notebooks[f"lectures/{source.stem}"]
        try:
            page = deck(source.read_text(encoding="utf-8-sig"), source.stem, lecture)
        except (LookupError, UnicodeError) as error:
            raise BuildError(f"slides/{source.name} did not build: {error}") from None
        (folder / f"{source.stem}.html").write_text(page, encoding="utf-8")


def deck(text: str, name: str, lecture: Any) -> str:
    """A heading starts a slide, ``. . .`` a step, and ``Notes:`` what the speaker alone sees."""
    from markdown_it.tree import SyntaxTreeNode

    parser = markdown_parser()
    slides: list[dict[str, Any]] = []
    lines = text.splitlines()
    for block in SyntaxTreeNode(parser.parse(text)).children:
        source = "\n".join(lines[slice(*block.map or (0, 0))]).strip()
        html = parser.renderer.render(block.to_tokens(), parser.options, {})
        if block.tag in ("h1", "h2"):
            slides.append({"title": html, "cover": block.tag == "h1", "steps": [[]], "notes": []})
        elif not slides:
            raise LookupError("it must start with its title, as in '# 2. Menu costs'")
        elif slides[-1]["notes"] or source.startswith("Notes:"):
            slides[-1]["notes"].append(html.replace("<p>Notes:", "<p>", 1))
        elif source == ". . .":
            slides[-1]["steps"].append([])
        elif found := _QUOTE.fullmatch(source):
            slides[-1]["steps"][-1].append(quote(lecture, found[1], found[2]))
        elif _QUOTE.search(source) or re.search(r"^(\. \. \.$|Notes:)", source, re.M):
            raise LookupError(f"leave a blank line around each quotation, step and note: {source}")
        else:
            slides[-1]["steps"][-1].append(html)
    page = Template((_HERE / "deck.html").read_text(encoding="utf-8"), autoescape=True)
    return page.render(title=text.partition("\n")[0].lstrip("# "), name=name, slides=slides)


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-resolved", _link_to_deck)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _link_to_deck(app: Any, doctree: Any, page: str) -> None:
    from docutils import nodes

    folder, _, name = page.partition("/")
    if folder == "lectures" and Path(app.outdir, "slides", f"{name}.html").is_file():
        link = nodes.reference(text="Slides for this lecture", refuri=f"../slides/{name}.html")
        title = next(doctree.findall(nodes.title))
        title.parent.insert(title.parent.index(title) + 1, nodes.paragraph("", "", link))
