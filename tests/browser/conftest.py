"""Real Chromium, and the checks that every kind of page must pass."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
_RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]


# Playwright keeps an event loop running in this thread, so it must not outlive the module.
@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no chromium on PATH.")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        yield launched
        launched.close()


@pytest.fixture
def open_page(browser):
    """`open_page(site, width=360, javascript=False)` gives a tab for paths of that site.

    The test fails if the tab asks another site for anything, throws, or breaks the content policy.
    """
    contexts, faults = [], []

    def opened(site, *, width=1280, javascript=True, locale="en-US"):
        context = browser.new_context(
            base_url=site,
            viewport={"width": width, "height": 800},
            java_script_enabled=javascript,
            locale=locale,
        )
        contexts.append(context)
        page = context.new_page()
        page.on("request", lambda sent: sent.url.startswith(site) or faults.append(sent.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="session")
def check_page():
    """`check_page(page)`: axe finds no violation, and nothing scrolls sideways."""
    axe = Axe()

    def check(page):
        options = {"runOnly": _RULES, "resultTypes": ["violations"]}
        violations = axe.run(page, options=options).response["violations"]
        found = [(each["id"], node["html"]) for each in violations for node in each["nodes"]]
        assert found == [], page.url
        width = page.evaluate("document.documentElement.scrollWidth")
        assert width <= page.viewport_size["width"], page.url

    return check
