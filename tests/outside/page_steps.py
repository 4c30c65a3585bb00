"""A browser on the local page, and the steps that its tests share."""

import pytest
from conftest import carhaul
from local_page import SITES, Server, orders, write_workbook
from playwright.sync_api import expect

PATIENCE = 300_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path / "served")
    yield server
    server.stop()


@pytest.fixture
def page(browser, server):
    """The first page. The test fails if any page logs an error, opens a dialog or asks another host for anything."""
    context, faults = browser.new_context(viewport={"width": 1200, "height": 900}), []
    page = context.new_page()
    page.set_default_timeout(PATIENCE)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (dialog.type == "beforeunload" or faults.append(dialog.message), dialog.accept()))
    page.on("request", lambda sent: sent.url.startswith((server.origin, "data:", "blob:")) or faults.append(sent.url))
    page.goto(server.address)
    yield page
    context.close()
    assert faults == []


@pytest.fixture
def scenario(server, tmp_path):
    """The file of the scenario `mine`, as init writes it."""
    workbook = write_workbook(tmp_path / "export.xlsx", Sites=SITES, Orders=orders())
    carhaul(server.folder, f"init mine --from {workbook}")
    return server.folder / "mine" / "scenario.toml"


def press(page, label):
    """A button or a link that leads to another page."""
    with page.expect_navigation():
        page.get_by_role("button", name=label, exact=True).or_(page.get_by_role("link", name=label, exact=True)).click()


def field(page, key):
    return page.locator(f'[data-key="{key}"]')


def fill(page, key, text):
    field(page, key).locator("input").first.fill(text)
