import io
import json
import re
import shutil
import subprocess
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from unittest.mock import Mock

import jupytext
import psutil
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from pricecourse.cli import main
from pricecourse.publishing import (
    _book,
    _cache,
    _downloads,
    _execution,
    _requirements,
    _student_copies,
)
from pricecourse.publishing._book import _write_student_notebooks
from pricecourse.publishing._repository import launch_settings

# These tests share two builds.
on_one_worker = pytest.mark.xdist_group("small book")


def write_small_course(course, folder):
    """The book's own configuration around one page, whose cell runs the file `book/cell.py`."""
    shutil.copytree(course / "book" / "_static", folder / "book" / "_static")
    shutil.copy(course / "_config.yml", folder)
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/a\nchapters:\n- file: book/b\n")
    (folder / "book" / "a.md").write_text("# Some text\n")
    cell = new_code_cell("exec(open('../book/cell.py').read())")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    page = new_notebook(
        cells=[new_markdown_cell("# A page\n\nSee [this](a.md#some-text)."), cell], metadata=kernel
    )
    jupytext.write(page, folder / "book" / "b.md", fmt="myst")
    return folder


@pytest.fixture
def small_course(course, tmp_path, monkeypatch):
    monkeypatch.chdir(folder := write_small_course(course, tmp_path / "my course"))
    return folder


def build(folder, repository=""):
    """Build with the claims. Returns the exit status, and all that was printed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setenv("PRICECOURSE_CLAIMS", "claims")
        patch.setenv("PRICECOURSE_REPOSITORY", repository)
        with redirect_stdout(said := io.StringIO()), redirect_stderr(said):
            return main(["build"]), said.getvalue().replace(str(folder), "")


@pytest.fixture(scope="module")
def builds(course, tmp_path_factory):
    """By repository, a built course and what was printed. The second is the first, reworded."""
    first = write_small_course(course, tmp_path_factory.mktemp("first") / "my course")
    cell = "import time; answer = 6 * 7; print('at', time.time_ns())"
    (first / "book" / "cell.py").write_text(cell)
    (first / "claims").mkdir()
    (first / "claims" / "_helpers.py").write_text("")
    (first / "claims" / "b.py").write_text("assert answer == 42, f'our own claim: {answer}'\n")
    status, said = build(first, "someone/prices")
    assert status == 0, said
    second = shutil.copytree(first, tmp_path_factory.mktemp("second") / "my course")
    with (second / "book" / "b.md").open("a") as page:
        page.write("\nA new sentence.\n")
    status, said_again = build(second)
    assert status == 0, said_again
    return {"someone/prices": (first, said), "": (second, said_again)}


@pytest.fixture
def built_course(builds, tmp_path):
    return shutil.copytree(builds[""][0], tmp_path / "my course")


def built_page(folder):
    return (folder / "_build" / "html" / "book" / "b.html").read_text(encoding="utf-8")


@pytest.mark.e2e
@on_one_worker
def test_a_failing_cell_or_claim_fails_every_build_and_keeps_the_last_book(built_course):
    before = built_page(built_course)
    # The page's source stays the same, as it does when the package breaks under it.
    for fault, message in [
        ("1 / 0", "ZeroDivisionError"),
        ("1 / 0", "ZeroDivisionError"),
        ("answer = 42; import warnings; warnings.warn('stale')", "UserWarning: stale"),
        ("answer = 41", "our own claim: 41"),
    ]:
        (built_course / "book" / "cell.py").write_text(fault)
        status, said = build(built_course)
        assert status == 1 and message in said
    assert built_page(built_course) == before


@pytest.fixture
def pages_run(small_course, tmp_path, monkeypatch, no_data):
    """A function that builds two pages, with no kernel and no Sphinx, and lists those that ran."""
    ran, page = [], (small_course / "book" / "b.md").read_text()
    (small_course / "book" / "a.md").write_text(page)
    (tmp_path / "package").mkdir()
    monkeypatch.setattr(_cache, "PACKAGE", tmp_path / "package")
    monkeypatch.setattr("nbclient.NotebookClient.execute", lambda *_, **__: None)
    monkeypatch.setattr(_book, "_run_sphinx", lambda stage: (stage / "_build" / "html").mkdir())
    execute = _execution._execute
    monkeypatch.setattr(
        _execution, "_execute", lambda *x: ran.append(x[0].path.stem) or execute(*x)
    )

    def run(*options):
        ran.clear()
        assert main(["build", *options]) == 0
        return sorted(ran)

    assert run() == ["a", "b"] and run() == []
    return run


def test_an_edit_reruns_its_own_page_if_it_touches_the_code(pages_run, small_course):
    page = small_course / "book" / "b.md"
    page.write_text(page.read_text().replace("A page", "Another title"))
    assert pages_run() == []
    page.write_text(page.read_text().replace("exec(", "print("))
    assert pages_run() == ["b"] and pages_run() == []
    assert pages_run("--fresh") == ["a", "b"]
    (kept,) = small_course.glob("_build/executed/*/book/a")
    kept.write_bytes(kept.read_bytes()[:-5])
    assert pages_run() == ["a"]


@pytest.mark.parametrize("file", ["package/model.py", "data/fred_md.csv", "my course/book/own.csv"])
def test_a_change_in_the_package_or_the_data_reruns_every_page(pages_run, tmp_path, file):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    for text in ("1", "2"):
        (tmp_path / file).write_text(text)
        assert pages_run() == ["a", "b"] and pages_run() == []
    assert len(list(tmp_path.glob("my course/_build/executed/*"))) == 1


def test_a_new_version_of_a_library_reruns_every_page(pages_run, tmp_path, monkeypatch):
    record = tmp_path / "site" / "library-1.dist-info" / "METADATA"
    record.parent.mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path / "site")
    for version in ("1.0", "1.1"):
        record.write_text(f"Name: library\nVersion: {version}\n")
        assert pages_run() == ["a", "b"]


@pytest.mark.e2e
@on_one_worker
def test_a_kept_page_shows_its_outputs(builds):
    (first, said), (second, said_again) = builds.values()
    (stamp,) = re.findall(r"at \d{19}", built_page(first))
    assert stamp in built_page(second) and "A new sentence." in built_page(second)
    assert "[1/1] Ran b.md" in said and "Ran" not in said_again
    assert tempfile.gettempdir() not in said + said_again


@pytest.mark.e2e
@on_one_worker
def test_a_broken_link_is_named_by_its_page_and_no_temporary_path(built_course):
    with (built_course / "book" / "b.md").open("a") as page:
        page.write("\nA [broken link](nowhere.md).\n")
    status, said = build(built_course)
    assert status == 1 and "\nbook/b.md:" in said and "Ran" not in said
    assert tempfile.gettempdir() not in said


@pytest.mark.e2e
def test_the_worked_solutions_can_be_left_out(small_course, course):
    name, site = "ps7_monetary_policy", small_course / "_build" / "html"
    (small_course / "exercises").mkdir()
    shutil.copy(course / "exercises" / f"{name}.md", small_course / "exercises")
    shutil.copytree(course / "exams", small_course / "exams")
    part = f"parts:\n- caption: Sets\n  chapters:\n  - file: exercises/{name}\n"
    part += "  - file: exams/question_bank\n"
    (small_course / "_toc.yml").write_text(f"format: jb-book\nroot: book/a\n{part}")

    def shown(text):
        return any(x.is_file() and text in x.read_bytes() for x in site.rglob("*"))

    solutions = site / "solutions" / f"{name}.html"
    for options in ([], ["--no-solutions"]):
        assert main(["build", *options]) == 0
        assert (site.with_name("notebooks") / "exercises" / f"{name}.ipynb").is_file()
        assert "_set_up_course" not in (site / "exercises" / f"{name}.html").read_text("utf-8")
        assert shown(b"weights @ lams") == solutions.exists() == (not options)
        assert b"Which gaps are costly?" in (site / "exams" / "question_bank.html").read_bytes()
        assert shown(b"So A loses nothing") == (not options)
        if not options:  # the model answer speaks of this table's rows
            assert "Your model, λ = 0.14</th>" in solutions.read_text("utf-8")


@pytest.mark.e2e
def test_an_edit_to_one_set_generates_that_set_alone(course, tmp_path, monkeypatch):
    sources = [tmp_path / "exercises" / f"{x}.md" for x in ("ps4_exports", "ps5_thresholds")]
    sources[0].parent.mkdir()
    for source in sources:
        shutil.copy(course / "exercises" / source.name, source)
    assign = Mock(wraps=_student_copies._assign)
    monkeypatch.setattr(_student_copies, "_assign", assign)

    def notebooks(stage):
        (tmp_path / stage).mkdir()
        _write_student_notebooks(tmp_path, tmp_path / stage, tmp_path / "cache")
        return [x.read_text("utf-8") for x in sorted((tmp_path / stage).glob("exercises/*"))]

    before = notebooks("first")
    assert notebooks("unchanged") == before
    text = sources[1].read_text("utf-8")
    sources[1].write_text(text.replace("# Problem set 5", "# Edited set 5"), "utf-8")
    kept, edited = notebooks("edited")
    assert kept == before[0] and "# Edited set 5" in edited
    assert [call.args[0] for call in assign.call_args_list] == [sources, sources[1:]]


@pytest.mark.e2e
@on_one_worker
@pytest.mark.parametrize("repository", ["someone/prices", ""])
def test_downloads_set_themselves_up_and_hold_no_claims(builds, repository):
    folder, _ = builds[repository]
    site, notebooks = folder / "_build" / "html", folder / "_build" / "notebooks"
    published = [x for x in [*site.rglob("*"), *notebooks.rglob("*")] if x.is_file()]
    assert [x for x in published if b"our own claim" in x.read_bytes()] == []

    page = built_page(folder)
    binder = "mybinder.org/v2/gh/someone/prices/main?urlpath=lab/tree/book/b.md"
    assert (binder in page) == bool(repository)
    assert "_sources/book/b.ipynb" in page and "_set_up_course" not in page
    links = re.findall(r"colab.research.google.com/github/someone/prices/blob/([^\"]*)", page)
    assert links == ["notebooks/book/b.ipynb"] * bool(repository)
    for path in [notebooks / "book/b.ipynb", *site.glob("_sources/book/b.*")]:
        set_up, own = (x.source for x in jupytext.read(path).cells if x.cell_type == "code")
        assert set_up.endswith("_set_up_course()") and own.startswith("exec(")
        assert ("someone/prices/archive/refs/heads/main.zip" in set_up) == bool(repository)
    cells = json.loads((notebooks / "book/b.ipynb").read_text())["cells"]
    assert [x["outputs"] for x in cells if x["cell_type"] == "code"] == [[], []]
    link = "https://someone.github.io/prices/book/a.html" if repository else "a.md"
    assert f"[this]({link}#some-text)" in (notebooks / "book/b.ipynb").read_text()


def test_a_missing_tool_for_slides_is_named_before_any_page_runs(small_course, monkeypatch, capsys):
    monkeypatch.setattr(_requirements, "find_spec", lambda name: name != "sphinx_revealjs" or None)
    monkeypatch.setattr(_book, "execute_pages", Mock(side_effect=RuntimeError("the pages ran")))
    (small_course / "slides").mkdir()
    (small_course / "slides" / "b.md").write_text("# A deck")
    assert main(["build"]) == 1 and "the pages ran" in capsys.readouterr().err
    (small_course / "_toc.yml").write_text("format: jb-book\nroot: lectures/b\n")
    assert main(["build"]) == 1
    assert "needs sphinx_revealjs, from the extra pricecourse[book]" in capsys.readouterr().err


def test_the_notebook_cache_is_closed_before_its_folder_goes(small_course, tmp_path):
    """Windows cannot delete a file that is open."""
    page = _execution._read(small_course / "book" / "b.md", None)
    _execution._hand_over([page], tmp_path / "outputs")
    assert list((tmp_path / "outputs").glob("*.db"))
    assert [x.path for x in psutil.Process().open_files() if x.path.endswith(".db")] == []


def test_publishing_runs_none_of_our_checks_and_pushes_colabs_notebooks(course):
    jobs = yaml.safe_load((course / ".github/workflows/pages.yml").read_text())["jobs"]
    assert not re.search(r"\.ci/run|pytest|make (test|lint)|PRICECOURSE_CLAIMS", json.dumps(jobs))
    assert f"HEAD:refs/heads/{_downloads.BRANCH}" in json.dumps(jobs)


@pytest.mark.parametrize(
    ("remote", "url"),
    [
        ("git@github.com:some-one/prices.git", "https://github.com/some-one/prices"),
        ("https://me:secret@github.com/some-one/prices/", "https://github.com/some-one/prices"),
        ("https://example.org/some-one/prices", None),
    ],
)
def test_the_binder_button_follows_a_github_remote(tmp_path, monkeypatch, remote, url):
    monkeypatch.delenv("PRICECOURSE_REPOSITORY", raising=False)
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    subprocess.run(["git", "-C", tmp_path, "remote", "add", "origin", remote], check=True)
    assert launch_settings(tmp_path).get("repository", {}).get("url") == url


@pytest.mark.parametrize("command", ["build", "exercises"])
def test_the_wrong_folder_is_explained(tmp_path, monkeypatch, capsys, command):
    monkeypatch.chdir(tmp_path)
    assert main([command]) == 1
    assert "course's folder" in capsys.readouterr().err
