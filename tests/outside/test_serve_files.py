"""The local page keeps what the user has done to their files, and takes next month's."""

import csv
from datetime import timedelta

import tomllib
from local_page import SITES, as_csv, orders, write_workbook
from page_steps import fill, press
from playwright.sync_api import expect

pytest_plugins = ["page_steps"]


def drop(page, *files):
    with page.expect_navigation():
        page.locator("input[type=file]").set_input_files(files)


def next_month():
    """The same 125 cars, five weeks later and under other ids."""
    header, *rows = orders()
    return [header, *((f"N{row[0]}", row[1] + timedelta(weeks=5), *row[2:]) for row in rows)]


def test_two_monthly_exports_give_one_pack_with_nothing_typed_twice(page, server, scenario, tmp_path):
    page.goto(f"{server.origin}/settings?file=mine/scenario.toml")
    fill(page, "operations.speed_kmh", "58")
    press(page, "Save")
    press(page, "Next month")
    sites = [*SITES, ("Bremen", "dc", 53.08, 8.80)]
    drop(page, write_workbook(tmp_path / "april.xlsx", Sites=sites, Orders=next_month()))
    expect(page.locator("#changes")).to_contain_text("250 cars from 2027-03-01 to 2027-05-07")
    expect(page.locator("#changes")).to_contain_text('New sites: "Bremen"')
    press(page, "Replace the old orders instead")
    expect(page.locator("#changes")).to_contain_text("125 cars from 2027-04-05")
    press(page, "Add to the old orders instead")
    assert "april" not in scenario.read_text(encoding="utf-8")
    press(page, "Update the scenario")
    assert tomllib.loads(scenario.read_text(encoding="utf-8"))["operations"]["speed_kmh"] == 58
    press(page, "Run once")
    expect(page.locator("iframe.report")).to_be_visible()
    with (server.folder / "output" / "mine" / "periods.csv").open(encoding="utf-8-sig") as file:
        months = [row for row in csv.DictReader(file) if (row["period"], row["by"]) == ("month", "all")]
    # Five cars on each weekday: 23 of those in March, 22 in April and 5 in May.
    assert [row["cars_created"] for row in months] == ["115", "110", "25"]


def test_a_bad_row_in_next_months_orders_can_be_left_out(page, server, scenario, tmp_path):
    rows = next_month()
    rows[3] = (*rows[3][:3], "Berlim", "small")
    (tmp_path / "april.csv").write_text(as_csv(rows), encoding="utf-8")
    page.goto(f"{server.origin}/update?file=mine/scenario.toml")
    drop(page, tmp_path / "april.csv")
    expect(page.locator(".problem").last).to_contain_text("april.csv:4")
    press(page, "Set demand.orders.skip_bad_rows=true")
    press(page, "Update the scenario")
    assert tomllib.loads(scenario.read_text(encoding="utf-8"))["demand"]["orders"]["skip_bad_rows"]


def test_two_files_of_orders_are_both_read_and_corrections_stay_with_the_files(page, server, tmp_path):
    for name, table in [("a.csv", orders()), ("b.csv", next_month()), ("c.csv", SITES)]:
        (tmp_path / name).write_text(as_csv(table), encoding="utf-8")
    drop(page, *(tmp_path / name for name in ["a.csv", "b.csv", "c.csv"]))
    expect(page.locator('[data-table="demand.orders"] h2')).to_contain_text("250 rows")
    page.get_by_text("Change the kind of a site").click()
    page.get_by_label("Berlin", exact=True).select_option(label="Warehouse")
    press(page, "Apply corrections")
    press(page, "carhaul")
    press(page, "a")
    press(page, "Make the scenario")
    expect(page.locator(".doubt")).to_have_count(0)
    saved = tomllib.loads((server.folder / "a" / "scenario.toml").read_text(encoding="utf-8"))
    assert saved["network"]["kinds"] == {"Berlin": "warehouse"}
    assert len(saved["demand"]["orders"]["more_files"]) == 1
    page.goto(f"{server.origin}/import/a")
    press(page, "Update a from these")
    expect(page.locator("#changes")).to_contain_text("250 cars")


def test_a_mended_workbook_under_a_new_name_can_take_the_firsts_place(page, server, tmp_path):
    drop(page, write_workbook(tmp_path / "export.xlsx", Sites=SITES[:-1], Orders=orders()))
    expect(page.locator(".success")).to_have_count(0)
    drop(page, write_workbook(tmp_path / "mended.xlsx", Sites=SITES, Orders=orders()))
    press(page, "Use mended.xlsx in its place")
    expect(page.locator(".success")).to_be_visible()
    assert (server.folder / "uploads" / "export" / ".removed" / "export.xlsx").is_file()


def test_swapped_coordinates_a_homeless_truck_and_bad_rows_each_have_a_way_on(page, server, tmp_path):
    sites = [*SITES, ("Bremen", "dc", 8.80, 53.08)]
    trucks = [("id", "home", "slots"), ("t1", "Wolfsburg", "3 3 2"), ("t2", "Nowhere", "3 3 2")]
    rows = [(*row[:3], "Berlim", "small") if line in (5, 9, 30) else row for line, row in enumerate(orders(), 1)]
    drop(page, write_workbook(tmp_path / "x.xlsx", Sites=sites, Orders=rows, Trucks=trucks))
    for mend in ["network.swap_lat_and_lon", "fleet.drop_rows", "demand.orders.skip_bad_rows"]:
        with page.expect_navigation():
            page.get_by_role("button", name=f"Set {mend}").click()
    expect(page.locator(".left-out td.number")).to_have_text(["5", "9", "30"])
    press(page, "Make the scenario")
    saved = tomllib.loads((server.folder / "x" / "scenario.toml").read_text(encoding="utf-8"))
    assert (saved["network"]["swap_lat_and_lon"], [entry["count"] for entry in saved["fleet"]]) == (["Bremen"], [1])
