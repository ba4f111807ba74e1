"""The built slides, on a projector of 1280 by 720."""

import io
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

LECTURES = [path.stem for path in sorted(Path(__file__).parents[2].glob("lectures/*.md"))]
FAULTS = Path(__file__).with_name("slide_faults.js").read_text(encoding="utf-8")
pytestmark = pytest.mark.e2e


@pytest.mark.parametrize("name", LECTURES)
def test_every_slide_fits_and_needs_no_other_host(page, site, name):
    page.set_viewport_size({"width": 1280, "height": 720})
    assert page.goto(f"{site}/slides/{name}.html").ok
    assert page.evaluate(FAULTS) == page.faults == []


def test_a_lecture_leads_to_its_deck_which_steps_and_prints(page, site):
    page.goto(f"{site}/lectures/24_cost_of_inflation.html")
    page.get_by_role("link", name="Slides for this lecture").click()
    page.wait_for_function("window.Reveal?.isReady()")
    step, slides = page.locator(".fragment").first, page.locator(".sheet").count()
    page.keyboard.press("ArrowRight")
    expect(step).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(step).to_be_visible()

    page.goto(f"{site}/slides/24_cost_of_inflation.html?print-pdf")
    expect(page.locator(".pdf-page")).to_have_count(slides)
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(printed) == slides and "How much less" in printed[1].extract_text()
    assert page.faults == []
