"""The local page's forms lose no input, and do what they seem to."""

import pytest
import tomllib
from page_steps import field, fill, press
from playwright.sync_api import expect

pytest_plugins = ["page_steps"]


def open_settings(page, server, file="mine/scenario.toml"):
    page.goto(f"{server.origin}/settings?file={file}")


def keys_of(file):
    return tomllib.loads(file.read_text(encoding="utf-8"))


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_changes_to_one_list_from_two_sides_are_both_kept(page, server, scenario):
    open_settings(page, server)
    field(page, "operations.working_days").get_by_label("sun").uncheck()
    field(page, "operations.driving_bans").get_by_label("from").fill("sun 00:00")
    field(page, "operations.driving_bans").get_by_label("to").fill("sun 22:00")
    field(page, "fleet.own.slots").get_by_label("medium").fill("7")
    small, medium, large = keys_of(scenario)["fleet"][0]["slots"]
    edit(scenario, f"slots = [{small}, {medium}, {large}]", f"slots = [9, {medium}, {large}]")
    edit(scenario, '"fri", "sat", "sun"]', '"fri", "sun"]')
    edit(scenario, "driving_bans = []", 'driving_bans = [{ from = "sat 07:00", to = "sat 20:00" }]')
    press(page, "Save")
    press(page, "Save")
    saved = keys_of(scenario)
    assert saved["fleet"][0]["slots"] == [9, 7, large]
    assert saved["operations"]["working_days"] == ["mon", "tue", "wed", "thu", "fri"]
    assert [ban["from"] for ban in saved["operations"]["driving_bans"]] == ["sat 07:00", "sun 00:00"]


def test_a_filled_form_outlives_a_broken_file_and_a_restart(browser, server, scenario):
    # The refused request is logged as an error, which the usual page would not forgive.
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(server.address)
        open_settings(page, server)
        fill(page, "operations.speed_kmh", "58")
        edit(scenario, "format = 1", "format = = 1")
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.locator(".problem")).to_contain_text("not valid TOML")
        edit(scenario, "format = = 1", "format = 1")
        server.stop()
        (half_upload := server.folder / ".carhaul" / "temporary" / ".tmp1").write_text("id,")
        server.start()
        assert not half_upload.exists()
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.locator(".problem")).to_contain_text("restarted")
        context.new_page().goto(server.address)
        press(page, "Save")
    assert keys_of(scenario)["operations"]["speed_kmh"] == 58


def test_a_what_if_asks_about_odd_percentages_is_made_once_and_guards_its_carriers(page, server, scenario):
    page.goto(f"{server.origin}/what-if?file=mine/scenario.toml")
    for text, advice in [("1.2", "write 120"), ("-10", "write 90"), ("", "write 100")]:
        fill(page, "scale.volume", text)
        press(page, "Compare")
        expect(field(page, "scale.volume").locator(".problem")).to_contain_text(advice)
        expect(field(page, "scale.volume").locator("input").first).to_have_attribute("aria-invalid", "true")
    fill(page, "scale.volume", "100")
    fill(page, "fleet.own.count", "9")
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request.url))
    with page.expect_navigation():
        page.get_by_role("button", name="Compare").dblclick(delay=5)
    expect(page.locator("iframe.report")).to_be_visible()
    assert len(sent) == 1

    open_settings(page, server)
    page.get_by_label("To add a type of carrier").fill("new")
    page.get_by_label("Remove these carriers").check()
    press(page, "Save")
    expect(page.locator(".problem")).to_contain_text("mine/what-if.toml")
    page.get_by_label("Remove them all the same").check()
    press(page, "Save")
    assert [entry["id"] for entry in keys_of(scenario)["fleet"]] == ["new"]


def test_hiring_settles_the_daily_cost_and_a_mistake_is_shown_at_its_field(page, server, scenario):
    open_settings(page, server)
    page.get_by_label("To add a type of carrier").fill("spot")
    fill(page, "operations.dc_hours", "07:00-18:00")
    press(page, "Save")
    field(page, "fleet.spot.hired").get_by_label("Hired").check()
    press(page, "Save")
    page.get_by_label("To add a type of carrier").fill("second")
    press(page, "Save")
    saved = keys_of(scenario)
    assert saved["operations"]["dc_hours"] == ["07:00", "18:00"]
    assert [entry["cost_per_day"] for entry in saved["fleet"]] == [150, 0, 150]
    assert "cost_per_day" in saved["fleet"][2]["guessed"]
    page.get_by_label("Remove these carriers").first.check()
    fill(page, "fleet.second.cost_per_stop", "-3")
    press(page, "Save")
    expect(field(page, "fleet.second.cost_per_stop").locator(".problem")).to_contain_text("-3")


def test_a_line_break_in_a_home_and_a_payload_that_a_variant_takes_back(page, server):
    (server.folder / "sites.csv").write_text('id,kind,x,y\n"Plant\nNorth",warehouse,0,0\nA,dc,200,0\n')
    (server.folder / "base.toml").write_text("""
network.sites = "sites.csv"
demand.outbound.per_day = 8
sizes.kg = [1400, 1750, 2300]
fleet = [{ id = "t", home = "Plant\\nNorth", slots = [3, 3, 2], payload_kg = 14000 }]
""")
    (server.folder / "variant.toml").write_text('extends = "base.toml"\n')
    open_settings(page, server, "variant.toml")
    fill(page, "fleet.t.payload_kg", "")
    press(page, "Save")
    expect(page.locator(".success")).to_be_visible()
    expect(field(page, "fleet.t.payload_kg").locator("input").first).to_have_value("")
    assert keys_of(server.folder / "variant.toml")["fleet"] == [{"id": "t", "payload_kg": "none"}]


def test_a_fleet_from_a_table_is_changed_in_a_variant(page, server):
    (server.folder / "sites.csv").write_text("id,kind,x,y\nW,warehouse,0,0\nA,dc,200,0\n")
    (server.folder / "fleet.csv").write_text("id,home,count,slots\nt,W,2,3 3 2\n")
    keys = 'network.sites = "sites.csv"\nfleet = "fleet.csv"\ndemand.outbound.per_day = 8\n'
    (server.folder / "base.toml").write_text(keys)
    open_settings(page, server, "base.toml")
    press(page, "Change the fleet in a variant")
    fill(page, "fleet.t.count", "5")
    press(page, "Save")
    assert keys_of(server.folder / "other-fleet.toml")["fleet"] == [{"id": "t", "count": 5}]


def test_an_optional_time_can_be_given_and_taken_back(page, server, scenario):
    for until, home_by in [("15:00", "fri 20:00"), ("", "")]:
        open_settings(page, server)
        fill(page, "operations.dispatch_until", until)
        fill(page, "fleet.own.home_by", home_by)
        field(page, "fleet.own.roams").get_by_role("checkbox").set_checked(bool(until))
        press(page, "Save")
        saved = keys_of(scenario)
        assert saved["operations"].get("dispatch_until", "") == until
        assert (saved["fleet"][0].get("home_by", ""), saved["fleet"][0]["roams"]) == (home_by, bool(until))


def test_a_site_that_was_placed_by_its_town_is_moved_by_a_click_on_the_map(page, server):
    (server.folder / "sites.csv").write_text("id,kind,town\nP,warehouse,Leeds\nN,dc,Newport\nB,dc,Birmingham\n")
    keys = (
        'network.sites = "sites.csv"\ndemand.outbound.per_day = 5\nfleet = [{id = "a", home = "P", slots = [3, 3, 3]}]'
    )
    (server.folder / "towns.toml").write_text(keys)
    page.goto(f"{server.origin}/network?file=towns.toml")
    expect(page.locator(".warning", has_text='"N" is put at Newport')).to_be_visible()
    # Birmingham is at 52.48 north and 1.90 west.
    page.locator("circle.site", has_text="B").click(force=True)
    press(page, "Save its place")
    row = next(line for line in (server.folder / "places.csv").read_text().splitlines() if line.startswith("N,"))
    assert [float(cell) for cell in row.split(",")[1:3]] == pytest.approx([52.48, -1.90], abs=0.02)
    assert keys_of(server.folder / "towns.toml")["network"]["places"] == "places.csv"
    expect(page.locator(".warning", has_text="wrong place")).to_have_count(0)
