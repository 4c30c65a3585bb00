"""The tutorial, followed as a reader would, and the manual's links. docs/tools/refresh_tutorial.py renews the page."""

import csv
import difflib
import os
import re
import runpy
import shutil
from types import SimpleNamespace
from urllib.parse import unquote

import openpyxl
import pytest
from conftest import CARHAUL, REPOSITORY, summary_in

tutorial = SimpleNamespace(**runpy.run_path(str(REPOSITORY / "docs" / "tools" / "tutorial_page.py")))
PROGRAM = os.path.abspath(shutil.which(CARHAUL) or CARHAUL)
TEXT = tutorial.PAGE.read_text(encoding="utf-8")
PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
FENCED = re.compile(r"^```.*?^```$", re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    return SimpleNamespace(page=tutorial.followed(TEXT, PROGRAM, folder), folder=folder)


def changes(shown, real):
    return "\n".join(difflib.unified_diff(shown.splitlines(), real.splitlines(), "shown", "real", n=1, lineterm=""))


def rows_of(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))


def test_the_commands_print_what_the_page_shows(followed):
    commands = {line.split()[2] for line in TEXT.splitlines() if line.startswith("$ ")}
    assert commands >= {"init", "validate", "run", "backtest", "compare", "brief"}
    if difference := changes(TEXT, followed.page):
        pytest.fail(f"Run docs/tools/refresh_tutorial.py if this is meant:\n{difference}", pytrace=False)


def test_the_figures_in_the_sentences_are_those_of_the_output():
    assert len(tutorial.prose_figures(TEXT)) > 20
    assert tutorial.unfounded_figures(TEXT) == []


def test_the_results_still_support_the_decision(followed):
    """What the page says in words and small numbers. If this fails, its argument needs rewriting."""
    results = followed.folder / "output"
    backtest = summary_in(results / "haulier-backtest")
    assert (backtest["verdict"], backtest["calibrated"]) == ("fit_to_compare", None)
    assert backtest["simulated"]["cost_per_car"] < backtest["actual"]["cost_per_car"]

    rows = rows_of(results / "haulier-compare" / "differences.csv")
    change = {row["kpi"]: row for row in rows if row["baseline"] == "separate"}
    assert all(float(change[kpi]["high"]) < 0 for kpi in ["cost_per_car", "empty_rate"])

    brief = summary_in(results / "haulier-brief")
    assert (brief["recommended"]["policy"], brief["types"][0]["recommended"]) == ("joint", 8)
    ends = rows_of(results / "haulier-brief" / "sensitivity.csv")
    assert [end["setting"] for end in ends if end["conclusion"] != "holds"] == ["20% more cars"]

    busier = summary_in(results / "busier")
    nine, eight = (side["kpis"] for side in busier["sides"].values())
    assert eight["on_time_rate"]["mean"] < 0.95 < nine["on_time_rate"]["low"]
    assert eight["cost_per_car"]["mean"] < nine["cost_per_car"]["mean"]
    assert eight["on_time_rate"]["high"] - eight["on_time_rate"]["low"] > 0.1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("9 rows", "8 rows"),
        ("No problems found.\n", ""),
        ("No problems found.\n", '[... lines that start with "Result"]\n'),
        ('[... lines that start with "Read"]\n', ""),
    ],
)
def test_a_changed_or_missing_line_is_noticed(tmp_path, old, new):
    start = TEXT[: TEXT.index("```console\n$ carhaul run")]
    stale = start.replace(old, new)
    assert stale != start
    assert changes(stale, tutorial.followed(stale, PROGRAM, tmp_path))


def test_a_failing_command_a_change_that_does_not_fit_and_a_stale_figure_are_noticed(tmp_path):
    with pytest.raises(ValueError, match="status 1"):
        tutorial.followed("```console\n$ carhaul run nowhere\n```", PROGRAM, tmp_path)
    with pytest.raises(ValueError, match="has them 0 times"):
        tutorial.followed("```toml\n# a.toml\nseed = 12\n```\n```diff\n# a.toml\n-seed = 1\n```", PROGRAM, tmp_path)
    page = "## One\nIt is 2.5%, as in step 7.\n## Two\n```console\n$ x\n2.5% of 1,200\n```\n2.5% of 200, or 1,200."
    assert tutorial.unfounded_figures(page) == ["2.5% under '## One'", "200 under '## Two'"]


def test_the_workbook_is_what_its_script_generates():
    generated = runpy.run_path(str(tutorial.WORKBOOK.with_name("make_workbook.py")))["sheets"]()
    stored = openpyxl.load_workbook(tutorial.WORKBOOK)
    assert {sheet.title: [list(row) for row in sheet.values] for sheet in stored} == generated


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", FENCED.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    """The file and the anchor of each link or picture within the repository."""
    targets = re.findall(r"\]\(([^)\s]+)\)", FENCED.sub("", page.read_text(encoding="utf-8")))
    parts = [unquote(target).partition("#") for target in targets if not re.match(r"\w+:", target)]
    return [((page.parent / path).resolve() if path else page.resolve(), anchor) for path, _, anchor in parts]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_picture_leads_somewhere(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links_of(page)
        if not file.exists() or (anchor and anchor not in anchors_of(file))
    ]
    assert broken == []


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert {page.resolve() for page in PAGES[1:]} <= {file for file, _ in links_of(PAGES[0])}
    shown = {file for page in PAGES for file, _ in links_of(page)}
    assert {picture.resolve() for picture in (REPOSITORY / "docs").rglob("*.png")} <= shown
