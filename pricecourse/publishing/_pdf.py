"""The built book as one PDF: Chromium prints each page, and pypdf binds them."""

import io
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urldefrag

from pricecourse.publishing._requirements import BuildError, require

# The first draws no window of its own, and so loads a page in half the time.
CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_OLDEST_CHROMIUM = 131  # the first to print in a page's margins
_INSTALL = "Install Chromium or Chrome, or run: python -m playwright install chromium"
_SIDEBAR = """() => [...document.querySelectorAll(".bd-links :is(.caption, a.internal)")]
    .map(x => [x.textContent.trim(), x.href?.split("#")[0]])"""
# Chromium records where an anchor falls only if its own page links to it.
_SECTIONS = """() => {
    for (const { id } of document.querySelectorAll("article :is(section, .math, span)[id]"))
        document.body.append(Object.assign(document.createElement("a"), { href: `#${id}` }));
    return [...document.querySelectorAll("article section > h2")]
        .map(x => [x.textContent.replace(/#$/, ""), x.parentElement.id]);
}"""
_MARGINS = """
@page {{
  @bottom-left {{ content: {title}; font: 8pt sans-serif; }}
  @bottom-right {{ content: counter(page); font: 9pt sans-serif; }}
}}
@page :first {{ counter-increment: page {first}; }}
#jb-print-toc {{ display: none !important; }}
"""
_CONTENTS = """<style>
@page {{ margin: 2cm 2.5cm; }}
body {{ font: 10.5pt/1.5 sans-serif; }}
header {{ break-after: page; padding-top: 8cm; text-align: center; font-size: 1.5em; }}
h3 {{ break-after: avoid; font-size: 1em; margin: 1em 0 0.2em; }}
a {{ color: inherit; display: flex; gap: 0.5em; align-items: baseline; text-decoration: none; }}
i {{ border-bottom: 1px dotted; flex: 1; }}
</style><header><h1>{title}</h1>{author}</header><h2>Contents</h2>{rows}"""


@dataclass(frozen=True)
class _Chapter:
    """`first` is the number printed on its first page, and `sections` are titles and anchors."""

    part: str
    title: str
    url: str
    first: int
    pdf: Any
    sections: list[list[str]]


def check_pdf_tools() -> None:
    """Raise, and say what to install, unless a PDF can be written."""
    with _chromium():
        pass


def write_pdf(course: Path) -> Path:
    """Print the pages that the built book's sidebar lists to ``_build/book.pdf``."""
    import yaml

    config = yaml.safe_load((course / "_config.yml").read_text(encoding="utf-8"))
    title, author = (str(config.get(key, "")) for key in ("title", "author"))
    site, target = course / "_build" / "html", course / "_build" / "book.pdf"
    chapters: list[_Chapter] = []
    with _chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(300_000)
        page.goto((site / "index.html").resolve().as_uri(), wait_until="commit")
        page.wait_for_selector("article")  # the index sends us on to the first page
        part, first = "", 1
        for name, url in page.evaluate(_SIDEBAR):
            if not url:
                part = name
                continue
            print(f"Printing {name}", flush=True)
            page.goto(url)
            page.evaluate("window.mathsFitted")
            sections = page.evaluate(_SECTIONS)
            footer = json.dumps(name, ensure_ascii=False)
            page.add_style_tag(content=_MARGINS.format(title=footer, first=first))
            chapters.append(_Chapter(part, name, url, first, _printed(page), sections))
            first += len(chapters[-1].pdf.pages)
        page.goto("about:blank")
        rows = "".join(_contents(chapters))
        page.set_content(_CONTENTS.format(title=escape(title), author=escape(author), rows=rows))
        front = _printed(page)
    book = _bind(front, chapters)
    book.add_metadata({"/Title": title, "/Author": author})
    book.write(target)
    return target


@contextmanager
def _chromium() -> Iterator[Any]:
    """The system's browser if there is one, and otherwise Playwright's own, or Chrome."""
    require("pdf", "playwright", "pypdf")
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        found = map(shutil.which, (*CHROMIUM_NAMES, playwright.chromium.executable_path))
        program = next(filter(None, found), None)
        try:
            channel = None if program else "chrome"
            browser = playwright.chromium.launch(executable_path=program, channel=channel)
        except Error as error:
            cause = error.message.splitlines()[0]
            raise BuildError(f"the PDF needs a browser. {_INSTALL}\n({cause})") from None
        if int(browser.version.split(".")[0]) < _OLDEST_CHROMIUM:
            raise BuildError(f"the PDF needs Chromium {_OLDEST_CHROMIUM} or later: update yours")
        try:
            yield browser
        except Error as error:
            raise BuildError(f"Chromium could not print the book: {error.message}") from None


def _printed(page: Any) -> Any:
    from pypdf import PdfReader

    return PdfReader(io.BytesIO(page.pdf(format="A4", print_background=True)))


def _contents(chapters: list[_Chapter]) -> Iterator[str]:
    part = ""
    for x in chapters:
        if x.part != part:
            yield f"<h3>{escape(part := x.part)}</h3>"
        yield f'<a href="{escape(x.url)}">{escape(x.title)}<i></i>{x.first}</a>'


def _bind(front: Any, chapters: list[_Chapter]) -> Any:
    """One document, with bookmarks, whose links lead to its own pages."""
    from pypdf import PdfWriter
    from pypdf.constants import PageLabelStyle
    from pypdf.generic import Fit

    book, sources = PdfWriter(), []
    places: dict[tuple[str, str], tuple[int, Any]] = {}
    for url, pdf in [("", front), *((x.url, x.pdf) for x in chapters)]:
        places[url, ""] = len(book.pages), Fit.xyz(top=pdf.pages[0].mediabox.top)
        for name, place in pdf.named_destinations.items():
            number = len(book.pages) + pdf.get_destination_page_number(place)
            places[url, unquote(name.lstrip("/"))] = number, Fit.xyz(top=place.top)
        for page in pdf.pages:
            book.add_page(page, excluded_keys=["/Annots"])
            sources.append((url, page))
    for number, (url, page) in enumerate(sources):
        for annotation in page.get("/Annots", []):
            if link := _relink(annotation.get_object(), url, places):
                book.add_annotation(number, link)

    parts: dict[str, Any] = {"": None}
    for x in chapters:
        start, _ = places[x.url, ""]
        if x.part not in parts:
            parts[x.part] = book.add_outline_item(title=x.part, page_number=start)
        parent = book.add_outline_item(
            title=x.title, page_number=start, parent=parts[x.part], is_open=False
        )
        for name, anchor in x.sections:
            number, fit = places.get((x.url, anchor), places[x.url, ""])
            book.add_outline_item(title=name, page_number=number, parent=parent, fit=fit)
    book.set_page_label(0, len(front.pages) - 1, style=PageLabelStyle.LOWERCASE_ROMAN)
    book.set_page_label(len(front.pages), len(book.pages) - 1, style=PageLabelStyle.DECIMAL)
    return book


def _relink(old: Any, url: str, places: dict[tuple[str, str], tuple[int, Any]]) -> Any:
    """A link to a file that was not printed, such as a deck of slides, is dropped."""
    from pypdf.annotations import Link

    address = old["/A"]["/URI"] if "/A" in old else f"{url}#{old['/Dest'].lstrip('/')}"
    if not address.startswith("file:"):
        return Link(rect=old["/Rect"], url=address)
    page, anchor = urldefrag(address)
    if place := places.get((page, unquote(anchor))) or places.get((page, "")):
        return Link(rect=old["/Rect"], target_page_index=place[0], fit=place[1])
    return None
