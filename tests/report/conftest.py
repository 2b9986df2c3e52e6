from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

import tools

expect.set_options(timeout=60_000)


@pytest.fixture
def browse():
    """Opens a file in Chromium. The test fails if it asks for anything else, or shows a dialog."""
    executable = tools.program("chromium", "chromium-browser", "google-chrome")
    # No name resolves, so not even the browser itself can call out.
    quiet = ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-background-networking"]

    @contextmanager
    def opened(path):
        page, trouble = browser.new_page(), []
        page.route("http*://**", lambda route: route.abort())
        local = ("file:", "data:", "blob:")
        page.on("request", lambda r: r.url.startswith(local) or trouble.append(r.url))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("pageerror", lambda error: trouble.append(error.message))
        page.goto(path.as_uri())
        yield page
        assert trouble == []

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=quiet)
        yield opened
        browser.close()
