"""From today's export to printed sheets, on the local page."""

import csv
import datetime
import re
import shlex

from conftest import carhaul
from local_page import HOSTILE, SITES, as_csv, orders, write_workbook
from page_steps import press
from playwright.sync_api import expect

pytest_plugins = ["page_steps"]

AT = datetime.datetime(2027, 3, 24, 16)


def table(server, name):
    with open(server.folder / "output" / "mine-tomorrow" / f"{name}.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def todays_export(path):
    """The cars of the last week still wait, and the others took a day."""
    header, *rows = orders()
    gone = lambda ready: (ready + datetime.timedelta(hours=2), ready + datetime.timedelta(days=1))  # noqa: E731
    rows = [(*row, *(gone(row[1]) if row[1] < AT - datetime.timedelta(days=6) else (None, None))) for row in rows]
    return write_workbook(path, Sites=SITES, Orders=[(*header, "Loaded", "Delivered"), *rows])


def test_from_todays_export_to_printed_sheets_with_one_car_held(page, server, scenario, tmp_path):
    carhaul(server.folder, "tomorrow mine --at 2027-03-01T07:00 --futures 0")
    truck = table(server, "trucks")[0]["carrier"]
    (tmp_path / "trucks.csv").write_text(as_csv([("truck", "at", "free"), (truck, "Berlin", "24/03/2027 18:00")]))
    page.goto(f"{server.origin}/ask?file=mine/scenario.toml")
    press(page, "Tomorrow")
    with page.expect_navigation():
        page.locator("input[type=file]").set_input_files(
            [todays_export(tmp_path / "today.xlsx"), tmp_path / "trucks.csv"]
        )
    page.get_by_label("The state at").fill(f"{AT:%Y-%m-%dT%H:%M}")
    press(page, "Plan the loads")
    report = page.frame_locator("iframe.report")
    expect(report.locator("#finding")).to_contain_text("Thursday 25 March 2027")
    expect(report.locator("#yards")).to_contain_text("Wolfsburg")
    before = table(server, "loads")
    assert min(car["ready_at"] for car in before) >= "2027-03-18"
    assert table(server, "trucks")[0]["site"] == "Berlin"

    page.get_by_label("Car", exact=True).fill("nothing")
    press(page, "Plan again")
    expect(page.locator(".problem")).to_contain_text("is no car of the orders")
    press(page, "Take back")
    held = before[0]["car"]
    page.get_by_label("Car", exact=True).fill(held)
    press(page, "Plan again")
    expect(report.locator("#waiting tr", has_text=held)).to_contain_text("you have held it")
    trucks_of = lambda cars: {car["car"]: car["carrier"] for car in cars}  # noqa: E731
    assert trucks_of(table(server, "loads")) == trucks_of(before[1:])

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open the drivers' sheets").click()
    sheets = opened.value
    expect(sheets.locator("article").first).to_be_visible()
    text = sheets.inner_text("main")
    assert all(car["car"] in text for car in before[1:]) and held not in text and HOSTILE in text
    for paper in ["A4", "Letter"]:
        assert len(re.findall(rb"/Type\s*/Page\b", sheets.pdf(format=paper))) == len(table(server, "trips"))

    # The command that the page shows makes the same loads.
    loads = table(server, "loads")
    _, *words = shlex.split(page.locator(".command code").inner_text())
    carhaul(server.folder, " ".join([*words, "--futures", "0"]))
    assert table(server, "loads") == loads
