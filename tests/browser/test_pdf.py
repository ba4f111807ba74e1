"""The whole book as one PDF, made here from a book of three short pages."""

import shutil

import pytest
from pypdf import PdfReader

from pricecourse.cli import main
from pricecourse.publishing import _requirements

CONTENTS = """\
format: jb-book
root: book/welcome
parts:
- caption: Foundations
  chapters: [{file: lectures/01_long}, {file: lectures/02_short}]
"""
PAGES = {
    "book/welcome": "# Welcome\n\nStart with (1.1), at [Python](https://www.python.org/).",
    "lectures/01_long": "# 1. Long\n\n" + "A line.\n\n" * 50 + "## Late\n\n$$\nx \\tag{1.1}\n$$",
    "lectures/02_short": "# 2. Short\n\n<details><summary>Why</summary>\n\nBecause.\n\n</details>",
}


@pytest.mark.e2e
@pytest.mark.usefixtures("chromium")
def test_the_pdf_has_contents_page_numbers_and_its_own_links(course, tmp_path, monkeypatch):
    folder = tmp_path / "my course"
    shutil.copytree(course / "book" / "_static", folder / "book" / "_static")
    shutil.copy(course / "_config.yml", folder)
    (folder / "_toc.yml").write_text(CONTENTS)
    (folder / "lectures").mkdir()
    for name, text in PAGES.items():
        (folder / f"{name}.md").write_text(text + "\n")
    monkeypatch.chdir(folder)
    assert main(["build", "--pdf"]) == 0

    pdf = PdfReader(folder / "_build" / "book.pdf")
    texts = (page.extract_text(extraction_mode="layout") for page in pdf.pages)
    cover, contents, *pages = (" ".join(text.split()) for text in texts)
    assert "How Firms Set Prices" in cover
    assert contents == "Contents Welcome 1 Foundations 1. Long 2 2. Short 4"
    footers = ["Welcome 1", "1. Long 2", "1. Long 3", "2. Short 4"]
    assert all(page.endswith(footer) for footer, page in zip(footers, pages, strict=True))
    assert "Because." in pages[-1]
    assert pdf.page_labels == ["i", "ii", "1", "2", "3", "4"]
    assert [x.title for x in pdf.outline if not isinstance(x, list)] == ["Welcome", "Foundations"]
    equation, outside = (x.get_object() for x in pdf.pages[2]["/Annots"])
    assert equation["/Dest"][0] == pdf.pages[4].indirect_reference
    assert outside["/A"]["/URI"] == "https://www.python.org/"


def test_a_missing_library_is_named_before_the_build_starts(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_requirements, "find_spec", lambda name: name != "pypdf" or None)
    assert main(["build", "--pdf"]) == 1
    assert "needs pypdf, from the extra pricecourse[pdf]" in capsys.readouterr().err


@pytest.mark.e2e
def test_a_browser_that_does_not_start_gives_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(shutil, "which", lambda _: str(tmp_path / "chromium"))
    assert main(["build", "--pdf"]) == 1
    assert "python -m playwright install chromium" in capsys.readouterr().err
