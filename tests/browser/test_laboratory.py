"""A laboratory in a browser: live in JupyterLab, and stored as the built book has it."""

import os
import sys

import nbformat
import pytest
from environments import jupyterlab
from playwright.sync_api import expect

import pricecourse as pc
from pricecourse.teaching import explore, figure, laboratory

PHONE = {"width": 390, "height": 800}
CELL = """
import pricecourse as pc
from pricecourse.teaching import laboratory
laboratory(pc.MultiProductModel(goods=1))
"""
pytestmark = [pytest.mark.e2e, pytest.mark.xdist_group("laboratory")]


@pytest.fixture
def notebook(tmp_path):
    """The address of a notebook that holds a laboratory, in a JupyterLab of its own."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = [nbformat.v4.new_code_cell(CELL.strip())]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "lab.ipynb")
    env = {k: x for k, x in os.environ.items() if not k.startswith(("JUPYTER", "PRICECOURSE"))}
    env |= {"HOME": str(tmp_path), "JUPYTER_RUNTIME_DIR": str(tmp_path / "runtime")}
    with jupyterlab([sys.executable], tmp_path, env) as address:
        yield address("lab.ipynb")


def test_a_typed_value_gives_its_own_frequency_in_jupyterlab(page, notebook):
    page.set_viewport_size({"width": 1300, "height": 1200})
    page.goto(notebook)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
    page.locator(".jp-Cell .cm-content").first.press("Control+Enter")
    now, base = (page.locator(f"tr[data-name=Frequency] .pc-{x}") for x in ("now", "base"))
    expect(now).to_be_visible()
    opening = now.inner_text()

    def enter(label, text):
        box = page.get_by_role("spinbutton", name=label)
        box.fill(text)
        box.press("Enter")

    enter("Menu cost", "0.00917")
    expect(page.locator("code.pc-now")).to_contain_text("menu_cost=0.00917")
    panel = pc.MultiProductModel(goods=1, menu_cost=0.00917).solve().simulate(1500, 240)
    simulated = 100 * pc.price_moments(panel)["frequency"]
    assert float(now.inner_text().rstrip("%")) == pytest.approx(simulated, abs=0.3)
    expect(base).to_have_text(opening)

    typed = now.inner_text()
    page.get_by_role("button", name="Pin as baseline").click()
    expect(base).to_have_text(typed)
    page.locator(".noUi-handle").nth(1).press("ArrowRight")
    expect(page.locator("code.pc-now")).to_contain_text("theta=4.1")

    page.get_by_label("Goods, at the paper's menu cost").select_option("3")
    expect(page.get_by_text("Solving…")).to_be_visible()
    expect(page.locator("code.pc-now")).to_contain_text("goods=3")

    enter("Persistence of technology", "1.2")
    expect(page.locator(".pc-error")).to_contain_text("rho must be")
    assert page.locator(".pc-trial svg").count() == 0
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(now).to_have_text(opening)
    assert page.faults == []


def test_a_stored_sweep_works_by_keyboard_on_a_phone(page, monkeypatch):
    monkeypatch.setenv("PRICECOURSE_STATIC", "1")
    page.set_viewport_size(PHONE)
    page.set_content(laboratory(pc.NestedCESModel(), start="conduct").data)
    markup = page.locator("tr[data-name^='Median markup']")
    curve, behind = (page.locator(f"svg .pc-{x} path").first for x in ("now", "base"))

    for key in ["Tab", "ArrowDown", "Tab", "Home"]:
        page.keyboard.press(key)
    shown, curves = [], set()
    for _ in range(int(page.locator("input").get_attribute("max")) + 1):
        sigma_f = float(page.locator("output").inner_text())
        shown.append(sigma_f)
        curves.add(curve.get_attribute("d"))
        margin = float(markup.locator(".pc-now").inner_text())
        assert margin == pytest.approx(1 / (sigma_f - 1), rel=0.01)
        page.keyboard.press("ArrowRight")
    assert len(set(shown)) == len(curves) >= 9
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    pinned = curve.get_attribute("d")
    for key in ["Tab", "Enter", "Shift+Tab", "Home"]:
        page.keyboard.press(key)
    expect(markup.locator(".pc-base")).to_have_text("0.143")
    assert behind.get_attribute("d") == pinned != curve.get_attribute("d")
    page.get_by_role("button", name="Reset").press("Enter")
    expect(markup.locator("td")).to_have_text(["0.345", "0.345", "0.31"])
    assert page.faults == []


def test_long_labels_and_values_leave_a_stored_slider_in_place(page, monkeypatch):
    monkeypatch.setenv("PRICECOURSE_STATIC", "1")
    sliders = {"Aggregate shock": ["Oil", "Without 1973 to 1975"]}
    page.set_viewport_size(PHONE)
    page.set_content(explore(lambda _: figure("", height=1)[0], sliders, alt="Axes").data)
    places = []
    for key in ("Home", "End"):
        page.locator("input").press(key)
        places.append((page.locator("input").bounding_box(), page.locator("output").bounding_box()))
    assert places[0] == places[1] and places[0][0]["width"] > 300
