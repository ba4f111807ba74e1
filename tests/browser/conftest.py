import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from pricecourse.publishing._pdf import CHROMIUM_NAMES

PATIENCE = 120_000  # milliseconds, since other tests may have the cores
DESKTOP = {"width": 1300, "height": 900}
# No other host can be reached. Playwright's own way of refusing a request turns the caches off.
OFFLINE = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@pytest.fixture(scope="session")
def need():
    """Skip for want of something, except in CI, where every test must run."""

    def check(present, message):
        if not present:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(message)

    return check


@pytest.fixture(scope="module")
def site(need):
    folder = Path(__file__).parents[2] / "_build" / "html"
    need(folder.is_dir(), "the book is not built: run make book")
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="session")
def chromium(need):
    program = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    need(program, "Chromium is not installed")
    return program


# Playwright's event loop would break the notebook tests if it outlived these modules.
@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(scope="module")
def tab(browser):
    """One for all of a module's tests, since compiling MathJax anew doubles the time of a visit."""
    context = browser.new_context(reduced_motion="reduce")
    context.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    return context.new_page()


@pytest.fixture
def page(tab):
    """A blank page. Its `faults` list its script errors, and its requests to other hosts."""

    def note_error(error):
        tab.faults.append(str(error))

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            tab.faults.append(request.url)

    tab.faults = []
    tab.set_viewport_size(DESKTOP)
    tab.emulate_media(media="screen", color_scheme="light")
    tab.on("pageerror", note_error)
    tab.context.on("request", note_request)
    yield tab
    tab.remove_listener("pageerror", note_error)
    tab.context.remove_listener("request", note_request)
    if tab.url.startswith("http"):
        tab.evaluate("localStorage.clear(); sessionStorage.clear()")
    tab.goto("about:blank")
