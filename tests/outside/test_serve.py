"""The local page in a real browser, as a user goes through it."""

import shlex
import shutil
import signal
import subprocess
from datetime import timedelta

import openpyxl
import pytest
import tomllib
from conftest import CARHAUL, carhaul, summary_in
from local_page import HOSTILE, SITES, as_csv, orders, write_workbook
from page_steps import field, fill, press
from playwright.sync_api import expect

pytest_plugins = ["page_steps"]


def run_shown_command(page, folder):
    """In a copy of the folder that lacks its results, so that nothing is taken from a store."""
    copy = folder.with_name("copy")
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("output"))
    subprocess.run([CARHAUL, *shlex.split(page.locator(".command code").inner_text())[1:]], cwd=copy, check=True)
    return copy


def assert_report_is_the_commands(page, folder, name):
    finding = page.frame_locator("iframe.report").locator("#finding").inner_text()
    summary = summary_in(run_shown_command(page, folder) / "output" / name)
    assert summary_in(folder / "output" / name) == summary
    assert finding == summary["finding"]
    return summary


def test_from_a_workbook_with_a_wrong_column_to_a_brief_and_a_what_if(page, server, tmp_path):
    assert "token" not in page.url
    # With a second column of sites, their values cannot tell which is the destination.
    header, *rows = orders(to_header="Field 7")
    rows = [(*header, "Field 8")] + [(*row, "Wolfsburg") for row in rows]
    workbook = write_workbook(tmp_path / "our export.xlsx", Sites=SITES, Orders=rows)
    page.locator("input[type=file]").set_input_files(workbook)
    table = page.locator('[data-table="demand.orders"]')
    expect(table.locator(".problem")).to_contain_text('there is no column "to"')
    expect(table.locator("th.marked")).to_have_text(["Field 7", "Field 8"])
    expect(page.get_by_role("button", name="Make the scenario")).to_have_count(0)
    page.get_by_label("Meaning of Field 7").select_option(label="to")
    press(page, "Apply corrections")
    expect(page.locator(".problem")).to_have_count(0)
    by_command = run_shown_command(page, server.folder) / "our export" / "scenario.toml"
    press(page, "Make the scenario")
    file = server.folder / "our export" / "scenario.toml"
    assert file.read_bytes() == by_command.read_bytes()

    expect(page.locator("svg.map .site")).to_have_count(4)
    expect(page.locator("svg.map > text", has_text=HOSTILE)).to_have_count(1)
    press(page, "Next: the fleet and the rules")
    fill(page, "fleet.own.count", "4")
    fill(page, "fleet.own.cost_per_km", "1.35")
    field(page, "operations.driver_rules").locator("select").select_option("eu")
    press(page, "Save and go on")
    saved = tomllib.loads(file.read_text(encoding="utf-8"))
    assert (saved["fleet"][0]["cost_per_km"], saved["operations"]["driver_rules"]) == (1.35, "eu")

    page.get_by_label("On time (%)").fill("90")
    page.get_by_label("Replications").fill("2")
    press(page, "The brief")
    brief = assert_report_is_the_commands(page, server.folder, "our export-brief")
    assert (brief["on_time_target"], brief["replications"]) == (0.9, 2)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the workbook").click()
    download.value.save_as(tmp_path / "got.xlsx")
    assert "fleet" in openpyxl.load_workbook(tmp_path / "got.xlsx").sheetnames

    press(page, "What if")
    fill(page, "scale.cost_per_km", "110")
    fill(page, "fleet.own.count", "5")
    press(page, "Compare")
    what_if = assert_report_is_the_commands(page, server.folder, "our export-what-if-compare")
    assert {change["key"]: change["value"] for change in what_if["changes"]} == {
        "scale.cost_per_km": 1.1,
        "fleet.own.count": 5,
    }


def test_csv_files_are_told_apart_and_a_bad_row_has_its_problem_beside_it(page, tmp_path):
    rows = orders()
    rows[40] = (*rows[40][:3], "Berlim", "small")
    for name, table in [("a.csv", rows), ("b.csv", SITES)]:
        (tmp_path / name).write_text(as_csv(table), encoding="utf-8")
    page.locator("input[type=file]").set_input_files([tmp_path / "a.csv", tmp_path / "b.csv"])
    row = page.locator("tr:has(td.marked)")
    expect(row.locator("td.marked")).to_have_text("Berlim")
    expect(row.locator("td").first).to_have_text("41")
    expect(page.locator("tr:has(td.marked) + tr")).to_contain_text('did you mean "Berlin"')
    press(page, "Set demand.orders.skip_bad_rows=true")
    expect(page.locator(".success")).to_be_visible()
    expect(page.locator("tr:has(td.marked) + tr")).to_contain_text("Left out")
    press(page, "Undo demand.orders.skip_bad_rows=true")
    expect(page.locator(".success")).to_have_count(0)


def test_a_value_that_looks_like_a_mend_gets_no_button(page, tmp_path):
    rows = orders()
    rows[40] = (*rows[40][:3], "add --set x=y or allow_implausible", "small")
    page.locator("input[type=file]").set_input_files(write_workbook(tmp_path / "export.xlsx", Sites=SITES, Orders=rows))
    expect(page.locator("tr:has(td.marked) + tr")).to_contain_text("add --set x=y or allow_implausible")
    expect(page.locator("p button[name=set]")).to_have_text(["Set demand.orders.skip_bad_rows=true"])


def test_choices_made_together_do_not_undo_each_other_and_are_shown_before_they_count(page, server, tmp_path):
    header, *rows = orders()
    table = [(*header, "Field 8", "promised_at")]
    table += [(*row, row[1] + timedelta(days=3), row[1] + timedelta(days=9)) for row in rows]
    sites = [*SITES, ("St. Port", "port", 53.54, 8.58)]
    page.locator("input[type=file]").set_input_files(write_workbook(tmp_path / "x.xlsx", Sites=sites, Orders=table))
    page.get_by_label("Meaning of Field 8").select_option(label="promised_at")
    page.get_by_label("Meaning of promised_at").select_option(label="not used")
    page.get_by_label("St. Port", exact=True).select_option(label="Distribution centre")
    press(page, "Make the scenario")
    assert not (server.folder / "x").exists()
    press(page, "Make the scenario")
    saved = tomllib.loads((server.folder / "x" / "scenario.toml").read_text(encoding="utf-8"))
    assert (saved["demand"]["outbound"]["promise_days"], saved["network"]["kinds"]) == (3, {"St. Port": "dc"})


def test_rows_are_left_out_by_a_warnings_button_and_by_a_columns_values(page, server, tmp_path):
    header, *rows = orders()
    states = ["Cancelled", "Sample", HOSTILE] + ["Open"] * (len(rows) - 3)
    listed = [[*header, "Status"], *([*row, state] for row, state in zip(rows, states, strict=True))]
    workbook = write_workbook(tmp_path / "export.xlsx", Sites=SITES, Orders=listed)
    page.locator("input[type=file]").set_input_files(workbook)
    press(page, "Set demand.orders.drop_rows.Status=['Cancelled']")
    for value in ["Sample", HOSTILE]:
        table = page.locator('[data-table="demand.orders"]')
        table.get_by_text("Leave out some rows").click()
        table.get_by_text("By Status").click()
        press(page, f"Leave out Status {value}")
    press(page, "Make the scenario")
    written = tomllib.loads((server.folder / "export" / "scenario.toml").read_text())
    assert written["demand"]["orders"]["drop_rows"] == {"Status": ["Cancelled", "Sample", HOSTILE]}


def test_a_file_that_is_no_table_is_named(page, tmp_path):
    (tmp_path / "orders.pdf").write_bytes(b"%PDF-1.7")
    page.locator("input[type=file]").set_input_files(tmp_path / "orders.pdf")
    expect(page.locator(".problem", has_text="is a PDF")).to_be_visible()


def test_a_scenario_that_is_dropped_can_be_completed_and_has_results_of_its_own(page, server, scenario):
    page.locator("input[type=file]").set_input_files(scenario)
    expect(page.locator(".problem").first).to_contain_text("there is no such file")
    page.locator("input[type=file]").set_input_files(scenario.parent / "inputs" / "export.xlsx")
    expect(page.locator("svg.map .site")).to_have_count(4)
    press(page, "Ask")
    press(page, "Run once")
    assert_report_is_the_commands(page, server.folder, "uploads-scenario")


def test_a_short_history_leads_to_generated_cars(page, server, scenario, tmp_path):
    carhaul(
        server.folder, f"init short --from {write_workbook(tmp_path / 's.xlsx', Sites=SITES, Orders=orders()[:50])}"
    )
    page.goto(f"{server.origin}/ask?file=mine/scenario.toml")
    expect(page.get_by_text("under four weeks")).to_have_count(0)
    page.goto(f"{server.origin}/ask?file=short/scenario.toml")
    press(page, "Go on with that")
    expect(page.locator("nav .scenario")).to_have_text("short/generated.toml")


def test_a_doubtful_site_is_ringed(page, server, scenario, tmp_path):
    sites = [*SITES, ("Far", "dc", 36.72, -24.42)]
    (server.folder / "mine" / "sites.csv").write_text(as_csv(sites), encoding="utf-8")
    page.goto(f"{server.origin}/network?file=mine/scenario.toml")
    expect(page.locator(".doubt")).to_have_count(0)
    variant = 'extends = "scenario.toml"\nallow_implausible = true\nnetwork.sites = "sites.csv"\n'
    scenario.with_name("far.toml").write_text(variant)
    page.goto(f"{server.origin}/network?file=mine/far.toml")
    expect(page.locator(".doubt")).to_have_text("Far")


def test_the_form_changes_only_what_was_touched_and_marks_guesses_until_they_are_confirmed(page, server, scenario):
    before = scenario.read_text(encoding="utf-8").replace("\ncount = ", "\n# leased until May\ncount = ")
    scenario.write_text(before, encoding="utf-8")
    page.goto(f"{server.origin}/settings?file=mine/scenario.toml")
    guesses = page.locator(".guess").count()
    press(page, "Save")
    assert scenario.read_text(encoding="utf-8") == before

    for text, message in [
        ("1,5", "is no number"),
        ("1.200", "thousands"),
        ("+2", "a change"),
        ("-3", "-3"),
        ("", "is empty"),
    ]:
        fill(page, "fleet.own.cost_per_stop", text)
        press(page, "Save")
        expect(field(page, "fleet.own.cost_per_stop").locator(".problem")).to_contain_text(message)
        assert scenario.read_text(encoding="utf-8") == before
    fill(page, "fleet.own.cost_per_stop", "40")
    field(page, "operations.speed_kmh").get_by_label("It is right").check()
    press(page, "Save")
    expect(page.locator(".guess")).to_have_count(guesses - 2)
    after = before.replace("cost_per_stop = 25\n", "cost_per_stop = 40\n").replace(" cost_per_stop = 25.0,", "")
    assert scenario.read_text(encoding="utf-8") == after.replace("speed_kmh = 65   # a guess", "speed_kmh = 65")


def test_each_kind_of_input_reaches_the_file(page, server, scenario):
    page.goto(f"{server.origin}/settings?file=mine/scenario.toml")
    field(page, "operations.working_days").get_by_label("sun").uncheck()
    field(page, "operations.driving_bans").get_by_label("from").fill("sun 00:00")
    field(page, "operations.driving_bans").get_by_label("to").fill("sun 22:00")
    field(page, "fleet.own.slots").get_by_label("medium").fill("7")
    field(page, "fleet.own.home").locator("select").select_option(HOSTILE)
    for key, text in [
        ("operations.dispatch_at", "07:00, 13:00"),
        ("operations.max_stops", ""),
        ("policy.late_cost", "300"),
    ]:
        fill(page, key, text)
    page.get_by_label("To add a type of carrier").fill("spot")
    press(page, "Save")
    field(page, "fleet.spot.hired").get_by_label("Hired").check()
    for key, text in [("fleet.spot.count", "3"), ("fleet.spot.cost_per_day", "0")]:
        fill(page, key, text)
    page.get_by_label("Remove these carriers").first.check()
    press(page, "Save")
    saved = tomllib.loads(scenario.read_text(encoding="utf-8"))
    operations, (spot,) = saved["operations"], saved["fleet"]
    assert (spot["id"], spot["home"], spot["count"], spot["slots"][1], spot["hired"]) == ("spot", HOSTILE, 3, 7, True)
    assert spot["guessed"] == {"cost_per_km": 1.2, "cost_per_stop": 25, "cost_per_trip": 100}
    assert operations["working_days"] == ["mon", "tue", "wed", "thu", "fri", "sat"]
    assert operations["driving_bans"] == [{"from": "sun 00:00", "to": "sun 22:00"}]
    assert (operations["dispatch_at"], operations.get("max_stops")) == (["07:00", "13:00"], None)
    assert saved["policy"]["late_cost"] == 300


def test_an_edit_made_outside_is_not_overwritten_without_asking(page, server, scenario):
    page.goto(f"{server.origin}/settings?file=mine/scenario.toml")
    fill(page, "operations.speed_kmh", "70")
    edited = scenario.read_text(encoding="utf-8").replace("max_stops = 6", "max_stops = 4")
    scenario.write_text(edited, encoding="utf-8")
    press(page, "Save")
    expect(page.locator(".problem")).to_contain_text("changed outside this page")
    assert scenario.read_text(encoding="utf-8") == edited
    press(page, "Save")
    operations = tomllib.loads(scenario.read_text(encoding="utf-8"))["operations"]
    assert (operations["speed_kmh"], operations["max_stops"]) == (70, 4)


def stored_runs(server):
    runs = (server.folder / "output" / "mine-compare" / ".carhaul" / "runs").glob("[0-9a-f]*")
    return {path.name: path.stat().st_mtime_ns for path in runs}


def test_long_work_survives_a_reload_can_be_cancelled_and_resumes_after_a_restart(page, server, scenario):
    page.goto(f"{server.origin}/ask?file=mine/scenario.toml")
    page.get_by_label("Replications").fill("100000")
    press(page, "Joint or separate")
    expect(page.locator("#progress")).to_contain_text("left")
    page.reload()
    expect(page.locator("#progress")).to_contain_text("left")
    press(page, "Cancel")
    expect(page.get_by_role("status")).to_contain_text("Cancelled")
    # Only one is worked on at a time, so this could not end while the other went on.
    press(page, "Ask")
    press(page, "Run once")
    expect(page.locator("iframe.report")).to_be_visible()

    page.goto(f"{server.origin}/results/mine-compare")
    press(page, "Go on")
    for how, status in [(signal.SIGINT, 0), (signal.SIGKILL, -signal.SIGKILL)]:
        expect(page.locator("#progress")).to_contain_text("left")
        page.goto("about:blank")
        assert server.stop(how) == status
        before = stored_runs(server)
        server.start()
        page.goto(f"{server.origin}/results/mine-compare?token={server.token}")
        expect(page.locator("#progress")).to_contain_text("left")
        assert before.items() < stored_runs(server).items()


def test_a_what_if_shows_a_marked_estimate_that_firms_up(page, server, scenario):
    # Each real run then takes seconds, and a rough one a moment.
    scenario.write_text(scenario.read_text(encoding="utf-8") + "\n[planner]\neffort = 20\n", encoding="utf-8")
    page.goto(f"{server.origin}/what-if?file=mine/scenario.toml")
    press(page, "Compare")
    expect(page.locator(".problem")).to_contain_text("Change at least one figure")
    fill(page, "scale.volume", "150")
    press(page, "Compare")
    for stage in ["with rough planning", "of 10 replications"]:
        expect(page.locator(".estimate .warning")).to_contain_text(stage)
        expect(page.locator(".estimate")).to_contain_text("Cost per car")
    assert not (server.folder / "output" / "mine-what-if-compare" / "summary.json").exists()


def test_a_run_is_played_on_the_map_as_worked_out_on_paper(page, server):
    # Three cars are ready at 06:00 and leave at 08:00. The 120 km take two hours each way.
    (server.folder / "sites.csv").write_text("id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\n")
    (server.folder / "orders.csv").write_text("id,ready_at,from,to,class,count\nV,2027-03-01 06:00,W,A,small,3\n")
    (server.folder / "paper.toml").write_text("""
network.sites = "sites.csv"
demand.orders = "orders.csv"
operations = { speed_kmh = 60, minutes_per_stop = 0, minutes_per_car = 0 }
urgency.outbound.base = 5000
fleet = [{ id = "own", home = "W", slots = [4, 0, 0] }]
""")
    page.goto(f"{server.origin}/ask?file=paper.toml")
    press(page, "Run once")
    page.get_by_role("link", name="Play it on the map").click()
    slider, home = page.get_by_role("slider"), page.locator("rect.site")
    middle = (float(home.get_attribute("x")) + 6 + float(page.locator("circle.site").get_attribute("cx"))) / 2
    for steps, clock, loaded, empty, waiting in [(14, "07:00", 0, 0, 3), (4, "09:00", 1, 0, 0), (4, "11:00", 0, 1, 0)]:
        for _ in range(steps):
            slider.press("ArrowRight")
        expect(page.locator("#clock")).to_contain_text(clock)
        expect(page.locator("#tally")).to_have_text(
            f"Loaded carriers: {loaded}. Empty: {empty}. Cars waiting: {waiting}."
        )
        assert (page.locator("#yards circle").first.get_attribute("r") != "0") == (waiting > 0)
        for carrier in page.locator("#carriers g").all():
            assert float(carrier.get_attribute("transform").split("(")[1].split()[0]) == pytest.approx(middle)
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#clock")).to_contain_text("2 Mar 2027, 00:00")

    press(page, "Back to the report")
    expect(page.locator("main > .warning")).to_have_count(0)
    (server.folder / "sites.csv").write_text("id,kind,x,y\nW,warehouse,0,0\nA,dc,130,0\n")
    page.reload()
    expect(page.locator("main > .warning")).to_contain_text("have changed since")


def tab_to(page, label):
    for _ in range(200):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent") == label:
            return
    pytest.fail(f"the keyboard does not reach {label}")


def test_the_whole_way_works_by_keyboard_in_a_narrow_window(page):
    page.set_viewport_size({"width": 360, "height": 700})
    way = ["A haulier's workbook", "Make the scenario", "Next: the fleet and the rules", "Save and go on", "Run once"]
    for label in [*way, "Play it on the map", "What if", "carhaul"]:
        page.get_by_text(label, exact=True).first.wait_for()
        page.wait_for_load_state()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, label
        unnamed = "inputs => inputs.filter(input => !input.labels.length && !input.ariaLabel).map(input => input.name)"
        assert page.locator("input:not([type=hidden]), select").evaluate_all(unnamed) == []
        tab_to(page, label)
        with page.expect_navigation():
            page.keyboard.press("Enter")
