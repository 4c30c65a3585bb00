"""Quotes and customers' reports on the local page."""

import pytest
from conftest import carhaul, summary_in
from local_page import HOSTILE, SITES, orders, write_workbook
from page_steps import press
from playwright.sync_api import expect

pytest_plugins = ["page_steps"]


@pytest.fixture
def with_customers(server, tmp_path):
    header, *rows = orders()
    rows = [(*header, "Customer", "Price"), *[(*row, HOSTILE if row[3] == "Köln" else "Beech", 250) for row in rows]]
    carhaul(server.folder, f"init mine --from {write_workbook(tmp_path / 'export.xlsx', Sites=SITES, Orders=rows)}")


def open_the_form(page, server):
    page.goto(f"{server.origin}/ask?file=mine/scenario.toml")
    press(page, "Quote")


def summary_shown(page, server):
    finding = page.frame_locator("iframe.report").locator("#finding").inner_text()
    summary = summary_in(server.folder / "output" / page.url.rpartition("/")[2])
    assert summary["finding"] == finding
    return summary


def test_a_dropped_tender_gets_the_quote_of_the_command(page, server, scenario, tmp_path):
    lanes = [("Origin", "Destination", "Cars per week"), ("Berlin", "Wolfsburg", 5), ("Wolfsburg", "Köln", 10)]
    tender = write_workbook(tmp_path / "tender.xlsx", Lanes=lanes)
    open_the_form(page, server)
    with page.expect_navigation():
        page.locator("input[type=file]").set_input_files(tender)
    page.get_by_label("Price per car").fill("200")
    press(page, "Quote for its lanes and volumes")
    shown = summary_shown(page, server)
    expect(page.frame_locator("iframe.report").locator("#lanes tbody tr")).to_have_count(2)
    carhaul(server.folder, f"quote mine --lanes {tender} --price 200 --out {tmp_path / 'command'}")
    assert shown["gain_a_year"] == summary_in(tmp_path / "command")["gain_a_year"]


def test_a_typed_lane_is_checked_and_keeps_what_was_typed(page, server, scenario):
    open_the_form(page, server)
    page.get_by_label("From", exact=True).select_option("Berlin")
    page.get_by_label("To", exact=True).select_option(HOSTILE)
    page.get_by_label("Cars a week").fill("1,5")
    press(page, "Quote for this lane")
    expect(page.locator(".problem")).to_contain_text("Cars a week")
    page.get_by_label("Cars a week").fill("7")
    press(page, "Quote for this lane")
    assert summary_shown(page, server)["cars_a_year"] == pytest.approx(365, rel=0.05)
    expect(page.frame_locator("iframe.report").locator("#lanes tbody")).to_contain_text(HOSTILE)


def test_a_customer_gets_a_page_of_their_own_and_may_be_lost(page, server, with_customers):
    page.goto(f"{server.origin}/ask?file=mine/scenario.toml")
    press(page, "Run once")
    expect(page.frame_locator("iframe.report").locator("main")).to_contain_text("Beech")
    page.get_by_label("For one customer").select_option(HOSTILE)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download their report").click()
    text = download.value.path().read_text(encoding="utf-8")
    assert "Köln" in text and "Beech" not in text and HOSTILE not in text

    open_the_form(page, server)
    page.get_by_label("Customer").select_option(HOSTILE)
    press(page, "Find what losing them would save")
    assert summary_shown(page, server)["customer"] == HOSTILE
