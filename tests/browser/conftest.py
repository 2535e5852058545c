import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server") / "log") as running:
        yield running


# Playwright keeps an event loop running in this thread, which must not outlive the browser tests.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, server):
    """Open a query or a whole address as a new visitor. The test fails on any error or foreign request."""
    visitors, logged = [], len(server.log)

    def open_link(link="", **options):
        visitors.append(Visitor(browser, link if "://" in link else f"{server.url}?{link}", **options))
        return visitors[-1]

    yield open_link
    problems = [problem for visitor in visitors for problem in (*visitor.errors, *visitor.foreign)]
    for visitor in visitors:
        visitor.close()
    assert not problems
    assert "Traceback" not in server.log[logged:], server.log[logged:]
