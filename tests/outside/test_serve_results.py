"""The local page loses no result, and says truly how each stands."""

import re
import zipfile

from conftest import carhaul, summary_in
from page_steps import fill, press
from playwright.sync_api import expect

pytest_plugins = ["page_steps"]


def ask(page, server, label, replications="", file="mine/scenario.toml"):
    page.goto(f"{server.origin}/ask?file={file}")
    page.get_by_label("Replications").fill(replications)
    press(page, label)


def test_a_report_outlives_a_cancel_and_a_command_can_finish_the_work(page, server, scenario):
    ask(page, server, "Joint or separate", "0")
    expect(page.locator(".problem")).to_contain_text("above 0")
    ask(page, server, "Joint or separate", "2")
    finding = page.frame_locator("iframe.report").locator("#finding").inner_text()
    ask(page, server, "Joint or separate", "100000")
    expect(page.locator("#progress")).to_contain_text("left")
    press(page, "Cancel")
    expect(page.frame_locator("iframe.report").locator("#finding")).to_have_text(finding)
    # Only one is worked on at a time, so the cancelled one has let go of its folder after this.
    ask(page, server, "Run once")
    expect(page.locator("iframe.report")).to_be_visible()
    carhaul(server.folder, "compare mine --replications 3")
    page.goto(server.origin)
    expect(page.locator("li", has_text="mine-compare")).to_contain_text("ready")


def test_questions_of_one_name_have_results_of_their_own_and_a_change_outdates_them(page, server, scenario):
    ask(page, server, "Joint or separate", "2")
    expect(page.locator("iframe.report")).to_be_visible()
    scenario.with_name("compare.toml").write_text('extends = "scenario.toml"\n')
    ask(page, server, "Run once", file="mine/compare.toml")
    expect(page.locator("iframe.report")).to_be_visible()
    assert page.url.endswith("/mine-compare-2")
    page.goto(f"{server.origin}/settings?file=mine/scenario.toml")
    fill(page, "operations.speed_kmh", "58")
    press(page, "Save and go on")
    press(page, "Asked before: out of date")
    expect(page.locator("h1")).to_have_text("Joint or separate")


def test_the_played_run_marks_its_warm_up_and_ends_with_the_reports_waiting_cars(page, server):
    page.get_by_role("button", name="A ready scenario in central China").click()
    press(page, "Ask")
    press(page, "Run once")
    page.get_by_role("link", name="Play it on the map").click()
    expect(page.locator("#clock")).to_contain_text("warm-up")
    page.get_by_role("slider").press("End")
    waiting = summary_in(server.folder / "output" / "central-china")["kpis"]["cars_waiting"]
    expect(page.locator("#tally")).to_contain_text(f"Cars waiting: {waiting:.0f}.")
    expect(page.locator("#clock")).not_to_contain_text("warm-up")


def test_work_that_has_twice_ended_the_server_is_shown_as_failed(page, server, scenario):
    ask(page, server, "Joint or separate", "100000")
    for _ in range(2):
        expect(page.locator("#progress")).to_contain_text("left")
        page.goto("about:blank")
        server.stop()
        server.start()
        page.goto(f"{server.origin}/results/mine-compare?token={server.token}")
    expect(page.locator(".problem")).to_contain_text("twice been brought down")


def test_the_brief_prints_on_one_sheet_and_is_whole_when_forwarded(page, server, scenario, tmp_path):
    ask(page, server, "The brief", "2")
    report = page.frame_locator("iframe.report")
    report.locator("#finding").wait_for()
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 1
    with page.expect_download() as download:
        page.get_by_role("link", name="Download all, to forward").click()
    download.value.save_as(tmp_path / "brief.zip")
    zipfile.ZipFile(tmp_path / "brief.zip").extractall(tmp_path)
    links = report.locator("a[href]").evaluate_all("links => links.map(link => link.getAttribute('href'))")
    assert len(links) >= 4
    assert [link for link in links if not (tmp_path / "mine-brief" / link).is_file()] == []
    carhaul(tmp_path, "validate mine-brief")
    with page.expect_navigation():
        report.get_by_role("link", name="joint against separate trips").click()
    assert page.url.endswith("/handling/report.html")


def test_a_scenario_is_renamed_and_what_is_removed_is_kept_aside(page, server, scenario):
    ask(page, server, "Run once")
    expect(page.locator("iframe.report")).to_be_visible()
    press(page, "Map")
    page.get_by_label("Another name").fill("spring")
    press(page, "Rename")
    for name in ["spring", "mine"]:
        press(page, f"Remove {name}")
    expect(page.locator("ul.list")).to_have_count(0)
    removed = server.folder / ".carhaul" / "removed"
    assert (removed / "spring" / "scenario.toml").is_file() and (removed / "mine" / "summary.json").is_file()
