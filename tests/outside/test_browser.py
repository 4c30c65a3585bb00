"""The pages, in a real browser."""

import json
import re
import shutil
from functools import reduce
from itertools import combinations

import pyarrow.parquet
import pytest
from conftest import AWKWARD_NAMES, COMMANDS, REPOSITORY, carhaul, summary_in

# The last is the timeline's bars: level lines, where a shaded period is a closed shape.
MARKS = ".point, .js-line, .heatmaplayer image, .shapelayer [d*=H]:not([d*=Z])"


@pytest.fixture
def open_page(browser):
    """Opens a file, and fails the test if it logs an error or asks for anything else."""
    context, faults = browser.new_context(offline=True), []

    def open_file(path, width=1200):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        own = (path.as_uri(), "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_file
    context.close()
    assert faults == []


def assert_charts_have_marks(page):
    charts = page.locator(".chart").all()
    assert len(charts) >= 2
    assert [chart.get_attribute("aria-label") for chart in charts if chart.locator(MARKS).count() == 0] == []


def assert_shows(text, value):
    """The text is the value, rounded to the digits that it has."""
    if value is None:
        assert text == "n/a"
        return
    digits = re.match(r"[\d,.]+", text).group().replace(",", "")
    shown = 100 * value if "%" in text else value
    assert float(digits) == pytest.approx(shown, abs=0.51 * 10 ** -len(digits.partition(".")[2])), text


@pytest.mark.parametrize("kind", COMMANDS)
def test_a_report_draws_its_charts_and_shows_the_figures_of_its_summary(project, open_page, kind):
    page, summary = open_page(project / kind / "report.html"), summary_in(project / kind)
    assert_charts_have_marks(page)
    assert page.inner_text("h1") == "=SUM(1) <i>title</i>"
    assert page.inner_text("#finding") == summary["finding"]
    assert page.locator("main p.warning").count() == len(summary["warnings"])
    tiles = page.locator("[data-source]").all()
    assert len(tiles) >= 3
    for tile in tiles:
        steps = tile.get_attribute("data-source").split("/")[1:]
        value = reduce(lambda part, step: part[int(step) if isinstance(part, list) else step], steps, summary)
        assert_shows(tile.inner_text(), value)


@pytest.mark.parametrize("kind", COMMANDS)
def test_a_report_fits_a_phone(project, open_page, kind):
    page = open_page(project / kind / "report.html", width=360)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_chart_is_saved_as_a_picture(project, open_page):
    page = open_page(project / "run" / "report.html")
    with page.expect_download() as download:
        page.locator("#pack .save").first.click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")


def test_the_slider_shows_the_trips_of_one_day(project, open_page):
    page = open_page(project / "run" / "report.html")
    days = [
        day for day in pyarrow.parquet.read_table(project / "run" / "days.parquet").to_pylist() if not day["warmup"]
    ]
    busiest = max(range(len(days)), key=lambda day: days[day]["trips"])

    def drawn():
        return page.locator(".map .js-line").evaluate_all("lines => lines.map(line => line.getAttribute('d'))")

    overview = drawn()
    page.locator(".map input").fill(str(busiest + 1))
    assert page.locator(".trips li").count() == days[busiest]["trips"] > 0
    assert drawn() != overview
    page.locator(".map input").fill("0")
    assert drawn() == overview


def test_names_stay_text_in_tables_and_charts_and_a_click_sorts(project, open_page):
    page = open_page(project / "run" / "report.html")
    assert sorted(page.locator(".map .textpoint").all_text_contents()) == sorted(AWKWARD_NAMES)
    assert "<b>own</b>-1" in page.locator(".ytick").all_text_contents()
    assert page.locator("main b, main i").count() == 0

    served = [site for site in summary_in(project / "run")["by_dc"] if site["cars_carried"]]
    ascending = [site["site"] for site in sorted(served, key=lambda site: site["lead_time_mean_days"])]
    for expected in [ascending, ascending[::-1]]:
        page.locator(".sortable").get_by_role("button", name="Mean lead time").click()
        assert page.locator(".sortable td:first-child").all_text_contents() == expected


def test_the_dispatchers_page_has_a_sheet_for_each_trip_and_a_row_for_each_car_left(project, open_page, tmp_path):
    day = max(sorted((project / "run" / "days").iterdir()), key=lambda path: path.stat().st_size)
    shutil.copy(day, tmp_path / "day.json")
    plan = json.loads(carhaul(tmp_path, "plan day.json --iterations 500 --report plan.html").stdout)
    page = open_page(tmp_path / "plan.html")
    assert_charts_have_marks(page)
    assert page.locator(".sheets article").count() == len(plan["trips"]) > 0
    assert page.locator(".sortable tbody tr").count() == len(plan["left"]) > 0
    for sheet, trip in zip(page.locator(".sheets article").all(), plan["trips"], strict=True):
        first_leg = sheet.locator("table").nth(1).locator("td:nth-child(2)").all_text_contents()
        assert {cell.split()[0] for cell in first_leg if cell} == set(trip["stops"][0].get("load", []))


@pytest.mark.parametrize("width", [1200, 360])
def test_no_two_names_on_a_crowded_map_collide(open_page, tmp_path, width):
    scenario = REPOSITORY / "scenarios" / "germany"
    carhaul(tmp_path, f"run {scenario} --set horizon.days=2 --set horizon.warmup_days=0 --out out")
    names = open_page(tmp_path / "out" / "report.html", width=width).locator(".map .textpoint text").all()
    boxes = [name.bounding_box() for name in names]

    def overlap(one, other):
        sizes = [("x", "width"), ("y", "height")]
        return all(one[at] < other[at] + other[size] and other[at] < one[at] + one[size] for at, size in sizes)

    assert len(boxes) >= 10
    assert not any(overlap(*pair) for pair in combinations(boxes, 2))


def test_the_brief_prints_on_one_sheet_fits_a_phone_and_keeps_names_as_text(project, open_page):
    history = "--set demand.orders=run/cars.parquet --set demand.outbound.per_day=0 --set demand.transfer.per_day=0"
    ample = "--set policy.dispatch=promises --set fleet.0.count=25 --set horizon.days=28"
    carhaul(project, f"brief . {history} {ample} --on-time 0.5 --replications 3 --out brief")
    page = open_page(project / "brief" / "report.html", width=360)
    assert page.inner_text("#finding") == summary_in(project / "brief")["finding"]
    assert page.locator(".tornado .bar").count() == 6
    assert page.locator("main b, main i").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for paper in ["A4", "Letter"]:
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1


def test_the_pages_on_prices_fit_a_phone_and_keep_names_as_text(project, open_page):
    carhaul(project, "quote prices.toml --customer <b>Ash</b> --replications 2 --out quote")
    carhaul(project, "brief prices.toml --on-time 0.8 --replications 2 --out make-or-buy")
    carhaul(project, "report prices --customer <b>Ash</b>")
    (for_ash,) = project.glob("prices-for-*")
    for folder, text in [
        (project / "prices", "<i>Over</i>land"),
        (project / "quote", "Losing <b>Ash</b>"),
        (project / "make-or-buy" / "fleet", "Which lanes to keep"),
        (for_ash, "<b>Ash</b>"),
        (project / "make-or-buy", "given to subcontractors"),
    ]:
        page = open_page(folder / "report.html", width=360)
        assert text in page.inner_text("body")
        assert page.locator("main b, main i").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 1
