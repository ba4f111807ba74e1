"""The built book, as a reader's browser shows it."""

import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

COURSE = Path(__file__).parents[2]
PAGES = re.findall(r"(?:root|file): (\S+)", (COURSE / "_toc.yml").read_text(encoding="utf-8"))
PAGES += [name.replace("exercises/", "solutions/") for name in PAGES if "exercises/" in name]
LECTURES = [name for name in PAGES if name.startswith("lectures/")]
PHONE = {"width": 390, "height": 800}
pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("nothing_missing")]

# A page of maths has tens of thousands of elements, all of which a locator searches on each use. So
# the tests that run on every page hold on to elements, and ask the page's own JavaScript.
PROSE = """() => {
    const code = document.querySelectorAll("article p code");
    code.forEach(x => (x.style.display = "none"));
    const prose = [...document.querySelectorAll("article p")].map(x => x.innerText).join("");
    code.forEach(x => (x.style.display = ""));
    return prose;
}"""
PIXELS = """async image => {
    await image.decode();
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0, image.width, image.height);
    const pixels = canvas.getImageData(0, 0, image.width, image.height).data;
    return new Uint32Array(await crypto.subtle.digest("SHA-1", pixels)).join();
}"""
SWEEP = """lab => {
    const slider = lab.querySelector("input");
    return Array.from({ length: Number(slider.max) + 1 }, (_, value) => {
        slider.value = value;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        return [lab.querySelectorAll("svg").length, lab.querySelector("code.pc-now").textContent];
    });
}"""
SOLUTIONS = """() => [...document.querySelectorAll("details > summary")]
    .filter(x => x.textContent.trim() == "Solution")"""
ANSWER_SHOWN = """summary => [...summary.parentElement.querySelectorAll(":scope > p, .cell_output")]
    .map(x => x.checkVisibility({ visibilityProperty: true }) && x.offsetWidth * x.offsetHeight > 0)
"""


@pytest.fixture
def nothing_missing(page):
    """A file that the server lacks is a fault too."""

    def note(response):
        if response.status >= 400:
            page.faults.append(f"{response.status} {response.url}")

    page.on("response", note)
    yield
    page.remove_listener("response", note)


def visit(page, site, name):
    page.goto(f"{site}/{name}.html")
    page.evaluate("window.mathsFitted")


def count(page, selector):
    return page.evaluate("x => document.querySelectorAll(x).length", selector)


def elements(page, script):
    return [x.as_element() for x in page.evaluate_handle(script).get_properties().values()]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_renders_from_its_own_server_and_its_controls_work(page, site, name):
    """Each check is made on the one visit, since a lecture takes seconds to typeset."""
    file = COURSE / "_build" / "html" / f"{name}.html"
    if name.startswith("solutions/") and not file.parent.exists():
        pytest.skip("the book was built without solutions")
    assert file.stat().st_size < 3e6
    desktop = page.viewport_size
    page.set_viewport_size(PHONE)
    visit(page, site, name)
    assert count(page, "article :is(.math:not(:has(mjx-container)), mjx-merror)") == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert not re.findall(r"\$|\\[a-z]{2,}|\*\*\w", page.evaluate(PROSE))
    if name.startswith("exercises/"):
        assert page.text_content("article").strip().startswith("Problem set")
    if name in LECTURES:
        for lab in page.query_selector_all(".pc-lab"):
            sweep_every_parameter(page, lab)
        page.set_viewport_size(desktop)
        check_maths_and_alt_text(page)
        move_every_slider(page, name)
        open_every_solution(page)
    assert page.faults == []


def sweep_every_parameter(page, lab):
    """On a phone. Every stored value has a picture and a line of code of its own.

    A key draws the whole page again, so keys choose each parameter and reach only its first value.
    """
    menu, slider = map(lab.query_selector, ("select", "input"))
    menu.press("Home")
    for k in range(menu.evaluate("menu => menu.length")):
        assert menu.evaluate("menu => menu.selectedIndex") == k
        charts, lines = zip(*lab.evaluate(SWEEP), strict=True)
        assert min(charts) >= 2 and len(set(lines)) == len(lines)
        slider.press("Home")
        assert lab.evaluate("lab => lab.querySelector('code.pc-now').innerText") == lines[0]
        menu.press("ArrowDown")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def check_maths_and_alt_text(page):
    assert count(page, "mjx-container") >= count(page, "article .math") > 0
    pictures = page.locator("article img, article .pc-trial svg")
    alts = pictures.evaluate_all("pictures => pictures.map(x => x.alt ?? x.ariaLabel)")
    assert alts and all(" " in alt for alt in alts)


def move_every_slider(page, name):
    source = (COURSE / f"{name}.md").read_text(encoding="utf-8")
    wanted = len(re.findall(r"^ *(?:\w+ = |display\()?(?:explore|laboratory)\(", source, re.M))
    assert count(page, ".pc-widget, .pc-lab") == wanted
    for widget in page.query_selector_all(".pc-widget"):
        picture = widget.query_selector("img")
        assert picture.is_visible()
        for slider in widget.query_selector_all("input"):
            before = picture.evaluate(PIXELS)
            slider.press("End" if slider.input_value() == "0" else "Home")
            assert picture.evaluate(PIXELS) != before


def open_every_solution(page):
    summaries = elements(page, SOLUTIONS)
    assert len(summaries) >= 2
    for summary in summaries:
        assert set(summary.evaluate(ANSWER_SHOWN)) == {False}
        summary.click()
        assert set(summary.evaluate(ANSWER_SHOWN)) == {True}


def test_the_api_index_leads_to_a_page_and_to_the_source_of_an_inherited_method(page, site):
    page.set_viewport_size(PHONE)
    visit(page, site, "book/api")
    assert page.locator(".bd-sidebar-primary a[href*='api/']").count() == 0
    page.locator("article").get_by_role("link", name="CalvoPlusSolution", exact=True).click()
    page.locator("dt[id$='.phillips_curve']").get_by_role("link", name="[source]").click()
    expect(page.locator(":target")).to_contain_text("def phillips_curve(")
    assert page.faults == []


def test_the_menu_works_on_a_phone(page, site):
    page.set_viewport_size(PHONE)
    visit(page, site, PAGES[0])
    link = page.locator(".bd-sidebar-primary a", has_text="3. Collocation")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("Collocation")


def built(pattern):
    """The first page of the book whose name matches."""
    return next(name for name in PAGES if re.search(pattern, name))


def test_a_reference_in_a_set_leads_to_its_equation(page, site):
    visit(page, site, built("exercises/ps8"))
    page.locator("article").get_by_role("link", name="(19.4)", exact=True).first.click()
    page.wait_for_url("**/19_phillips_curve.html#equation-19-4")
    page.evaluate("window.mathsFitted")
    expect(page.locator(":target")).to_contain_text("(19.4)")
    expect(page.locator(":target")).to_be_in_viewport()


def test_on_a_phone_code_and_equations_scroll_and_stay_legible(page, site):
    page.set_viewport_size(PHONE)
    visit(page, site, built("lectures/19"))
    code = page.locator(".cell_input pre:visible").evaluate_all(
        """all => all.map(x => [x.clientHeight / parseFloat(getComputedStyle(x).lineHeight)
            - x.textContent.trimEnd().split("\\n").length, x.scrollWidth > x.clientWidth])"""
    )
    # Each block is as high as its lines and the same padding, so no line has wrapped.
    assert max(extra for extra, _ in code) - min(extra for extra, _ in code) < 0.9
    assert any(scrolls for _, scrolls in code)
    page.set_viewport_size(PHONE | {"width": 280})  # so that some equation cannot fit
    equations = page.locator("div.math[id]:visible").evaluate_all(
        """all => all.map(x => [parseFloat(getComputedStyle(x.firstElementChild).fontSize),
            x.scrollWidth > x.clientWidth])"""
    )
    assert min(size for size, _ in equations) >= 13
    assert any(scrolls for _, scrolls in equations)
    assert page.faults == []


@pytest.mark.parametrize(
    ("query", "lecture", "term"),
    [
        ("smooth pasting", "02", "smooth pasting"),
        ("Ito's lemma", "02", "lemma"),
        ("fake news", "19", "fake.news"),
        ("NKPC", "19", "New Keynesian Phillips curve"),
    ],
)
def test_a_search_leads_first_to_the_definition(page, site, query, lecture, term):
    page.goto(f"{site}/search.html?q={query}")
    name, _, anchor = page.locator("ul.search a").first.get_attribute("href").partition("#")
    assert name.startswith(f"lectures/{lecture}")
    html = BeautifulSoup((COURSE / "_build" / "html" / name).read_bytes(), "html.parser")
    bold = " ".join(" ".join(x.text for x in html.find(id=anchor)("strong")).split())
    assert re.search(term, bold, re.IGNORECASE)


@pytest.mark.parametrize("pattern", ["lectures/02", "solutions/ps8"])
def test_printing_gives_the_whole_page_in_black_and_then_puts_it_back(page, site, pattern):
    if not (COURSE / "_build" / "html" / f"{built(pattern)}.html").exists():
        pytest.skip("the book was built without solutions")
    page.emulate_media(color_scheme="dark")
    visit(page, site, built(pattern))
    values = page.locator(".pc-slider output")
    opening = values.all_inner_texts()
    for slider in page.locator(".pc-slider input:visible").all():
        slider.press("End" if slider.input_value() == "0" else "Home")
    moved = values.all_inner_texts()
    assert moved != opening or pattern.startswith("solutions")

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    answers = page.locator("article details:not([class]) > :not(summary)")
    assert answers.locator("visible=true").count() > 2
    assert page.locator("article details:not([class]):not([open])").count() == 0
    assert page.locator("details.hide > summary:visible, article input:visible").count() == 0
    assert (
        page.locator(".cell:visible:not(:has(:is(pre, img, table, svg, p):visible))").count() == 0
    )
    expect(page.locator("article section > p").first).to_have_css("color", "rgb(0, 0, 0)")
    assert values.all_inner_texts() == opening

    page.emulate_media(media="screen")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    assert page.locator("article details[open]").count() == 0
    assert values.all_inner_texts() == moved
