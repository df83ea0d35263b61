"""Real Chromium against a real `wearcast serve`. A test begins with `page.goto("/")` or `page.goto("/#parts")`."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

# Generous, for a loaded machine: only a failing test waits this long.
PATIENCE_MS = 30_000
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
# Chromium's own toolbar is made of web pages, which double the cost of each tab although nobody sees them.
UNSEEN = "InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxPopup,WebUIReloadButton"
UNUSED = "MediaRouter,OptimizationHints,PaintHolding,SpareRendererForSitePerProcess,Translate"
FLAGS = ["--disable-gpu", "--disable-software-rasterizer", "--disable-quic", f"--disable-features={UNSEEN},{UNUSED}"]
REFUSAL = re.compile(r"Failed to load resource: the server responded with a status of 4\d\d")
REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation",
    (event) => console.error(`${event.violatedDirective} blocked ${event.blockedURI}`))"""


@pytest.fixture(scope="session")
def chromium():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        give_up = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        give_up("The browser tests need Chromium. Install it, or set CHROMIUM to its path.")
    return path


# Not for the session: Playwright holds the thread's event loop, which other tests may need.
@pytest.fixture(scope="module")
def browser(chromium):
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def faults():
    """What went wrong in the browser. A test that causes a fault on purpose takes it out."""
    seen = []
    yield seen
    assert seen == []


@pytest.fixture
def make_page(browser, server, faults):
    """Makes a blank tab in a new profile, of `server` or another. Options are those of Playwright's contexts."""
    contexts = []

    def make(server=server, **options):
        origin = f"http://127.0.0.1:{server.port}"

        def on_console(message):
            # The browser logs each refusal by the API, even one that the page handles.
            refused = REFUSAL.match(message.text) and message.location["url"].startswith(f"{origin}/v1/")
            if message.type == "error" and not refused:
                faults.append(f"Console: {message.text} ({message.location['url']})")

        def on_request(request):
            if not request.url.removeprefix("blob:").startswith(f"{origin}/"):
                faults.append(f"Outside request: {request.url}")

        defaults = {"base_url": origin, "locale": "en-GB", "viewport": {"width": 1280, "height": 900}}
        context = browser.new_context(**defaults | options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", on_console)
        context.on("request", on_request)
        context.on("weberror", lambda failure: faults.append(f"Uncaught: {failure.error.stack or failure.error}"))
        return context.new_page()

    yield make
    for context in contexts:
        context.close()


@pytest.fixture
def page(make_page):
    return make_page()
