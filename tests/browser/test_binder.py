"""JupyterLab, set up by the files in .binder, as a reader on Binder meets it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from environments import borrowed_environment, jupyterlab
from playwright.sync_api import expect

from pricecourse.data._download import SOURCES

pytestmark = [pytest.mark.e2e, pytest.mark.xdist_group("binder")]


@pytest.fixture(scope="module")
def lab(course, tmp_path_factory):
    """Run postBuild on a copy of the course, then serve it. Yields the address of a file."""
    home = tmp_path_factory.mktemp("binder")
    repo = shutil.copytree(
        course, home / "repo", ignore=shutil.ignore_patterns(".[!b]*", "_build", "*.ipynb")
    )
    # CI supplies an environment with Binder's requirements alone. Otherwise borrow this one's.
    venv = Path(os.environ.get("PRICECOURSE_BINDER_VENV") or borrowed_environment(home / "venv"))
    env = {key: value for key, value in os.environ.items() if not key.startswith("JUPYTER")}
    env |= {"HOME": str(home), "REPO_DIR": str(repo), "PATH": f"{venv / 'bin'}:{env['PATH']}"}
    env |= {"JUPYTER_RUNTIME_DIR": str(home / "runtime")}
    if "PRICECOURSE_BINDER_VENV" not in env:
        env |= {"JUPYTER_PATH": f"{sys.prefix}/share/jupyter"}
        env |= {"JUPYTER_CONFIG_PATH": f"{sys.prefix}/etc/jupyter"}
        env |= {"JUPYTERLAB_DIR": f"{sys.prefix}/share/jupyter/lab"}
        env["PATH"] = f"{venv / 'bin'}:{sys.prefix}/bin:{os.environ['PATH']}"
    # With these in place, postBuild has nothing to download.
    env["PRICECOURSE_DATA"] = str(home)
    for source in SOURCES.values():
        (home / source.folder).mkdir(exist_ok=True)
        (home / source.folder / source.name).touch()
    subprocess.run([".binder/postBuild"], cwd=repo, env=env, check=True)
    assert not list(repo.glob("exercises/*.md"))

    with jupyterlab([".binder/start", "python"], repo, env) as address:
        yield address


def open_notebook(page, address):
    # Tall enough that JupyterLab draws every cell.
    page.set_viewport_size({"width": 1300, "height": 16000})
    page.goto(address)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
    return page.locator(".jp-Notebook:visible")


def run_all(page):
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()


def test_a_lecture_reads_properly_and_its_widget_is_live(page, lab):
    notebook = open_notebook(page, lab("lectures/02_menu_costs.md"))
    run_all(page)
    picture = notebook.locator(".widget-html img")
    expect(picture).to_be_visible()
    before = picture.get_attribute("src")
    notebook.locator(".noUi-handle").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", before)

    assert notebook.locator("mjx-container").count() > 50
    assert notebook.locator("mjx-merror, [data-mime-type$='stderr']").count() == 0
    prose = "".join(notebook.locator(".jp-MarkdownOutput").all_inner_texts())
    assert "selection effect" in prose
    assert not re.findall(r"\$|\\[a-z]{2,}|\{[a-z]+\}|</?details", prose)
    assert page.faults == []


def test_the_problem_set_opens_and_its_checks_run(page, lab):
    notebook = open_notebook(page, lab("exercises/ps1_foundations.ipynb"))
    run_all(page)
    expect(notebook).to_contain_text("price_statistics returns nothing yet")
