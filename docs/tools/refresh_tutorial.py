"""Brings docs/tutorial.md up to date: its output, the figures that its sentences quote, and docs/pictures.

    cargo build --release
    .venv/bin/python docs/tools/refresh_tutorial.py

It needs Chromium and the packages of .ci/requirements.txt. CARHAUL and CHROMIUM name other programs to use.
Read the page's diff afterwards: no script knows whether "sooner" or "cheaper" is still the right word.
"""

import difflib
import html
import os
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from datetime import datetime
from pathlib import Path

import openpyxl  # type: ignore[import-untyped, unused-ignore]
from playwright.sync_api import Page, sync_playwright
from tutorial_page import BLOCK, FIGURE, PAGE, REPOSITORY, WORKBOOK, followed, prose_figures, unfounded_figures

PICTURES = REPOSITORY / "docs" / "pictures"
WIDTH, MARGIN = 900, 8
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

# For each picture, the sheets that it shows and the most rows of each.
SHEETS = {"orders": (["Orders"], 9), "other-sheets": (["Sites", "Models", "Trucks"], 5)}
# For each picture, its report's folder under output/, and the first and the last element that it shows.
VIEWS = {
    "map": ("first", "section:has(.map) .chart", "section:has(.map) .chart"),
    "carriers": ("haulier", "h2:text('What the carriers did') + *", "section:has-text('What the carriers did') figure"),
    "compare": ("haulier-compare", "figure", "figure"),
    "pack": ("haulier", "h2:text('Week by week')", "section:has(h2:text('Week by week'))"),
    "saving": ("haulier-compare", "h2:text('Where the difference')", "section:has(h2:text('Where the difference'))"),
    "brief": ("haulier-brief", "header", "main > :last-child"),
}
SHEET_STYLE = """
body { display: inline-flex; flex-wrap: wrap; align-items: start; gap: 12px 20px; margin: 0; padding: 8px;
       font: 13px sans-serif; }
table { border-collapse: collapse; }
caption { padding: 4px 0; color: #17633a; font-weight: bold; text-align: left; }
td, th { padding: 3px 8px; border: 1px solid #d0d4d8; white-space: nowrap; }
th { background: #f0f2f4; color: #55616e; font-weight: normal; }
tr:nth-child(2) td { font-weight: bold; }
"""


def successors(old: str, new: str) -> dict[str, set[str]]:
    """For each figure in the old page's blocks, the figures that now stand in its places."""
    found = defaultdict(set)
    for blocks in zip(BLOCK.finditer(old), BLOCK.finditer(new), strict=True):
        before, after = (re.findall(rf"{FIGURE.pattern}|[^\W\d]+", block["body"]) for block in blocks)
        shape, new_shape = ([FIGURE.sub("0", word) for word in words] for words in (before, after))
        alike = difflib.SequenceMatcher(None, shape, new_shape, autojunk=False)
        for start, new_start, length in alike.get_matching_blocks():
            for step in range(length):
                found[before[start + step]].add(after[new_start + step])
    return found


def with_new_figures(old: str, new: str) -> tuple[str, list[str]]:
    """The new page with its sentences' figures carried over, and the figures that a person must look at."""
    found, doubts = successors(old, new), []
    for figure in reversed(prose_figures(new)):
        now = found.get(figure[0], set())
        # A whole number is as likely to be a fact of the story, or a size on which the argument turns.
        if len(now) == 1 and not figure[0].isdigit():
            new = new[: figure.start()] + min(now) + new[figure.end() :]
        elif now - {figure[0]}:
            line = new.count("\n", 0, figure.start()) + 1
            doubts.append(f"{figure[0]} on line {line} is now {' or '.join(sorted(now))}")
    return new, doubts[::-1]


def sheets_as_html(names: list[str], most_rows: int) -> str:
    """The top of these sheets, laid out as a spreadsheet shows them."""

    def cell(value: object) -> str:
        text = f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00") if isinstance(value, datetime) else str(value)
        return f"<td align={'left' if isinstance(value, str) else 'right'}>{html.escape(text)}"

    workbook, parts = openpyxl.load_workbook(WORKBOOK), [f"<!doctype html><style>{SHEET_STYLE}</style>"]
    for name in names:
        rows = list(workbook[name].values)
        letters = "".join(f"<th>{chr(ord('A') + column)}" for column in range(len(rows[0])))
        parts.append(f"<table><caption>{name}</caption><tr><th>{letters}")
        parts += [f"<tr><th>{at}{''.join(map(cell, row))}" for at, row in enumerate(rows[:most_rows], start=1)]
        parts.append(f"<tr><th>…{'<td>' * len(rows[0])}</table>" if len(rows) > most_rows else "</table>")
    return "".join(parts)


def photograph(page: Page, first: str, last: str, file: Path) -> None:
    """The page's whole width, from the top of one element to the bottom of another."""
    top, bottom = (page.locator(selector).first.bounding_box() for selector in (first, last))
    if top is None or bottom is None:
        raise ValueError(f"{file.name}: {first} or {last} is not visible")
    start, end = top["y"] - MARGIN, bottom["y"] + bottom["height"] + MARGIN
    page.screenshot(path=file, full_page=True, clip={"x": 0, "y": start, "width": WIDTH, "height": end - start})


def take_pictures(results: Path) -> None:
    with sync_playwright() as playwright:
        program = os.environ.get("CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        page = browser.new_context(offline=True, viewport={"width": WIDTH, "height": 900}).new_page()
        for name, (sheets, most_rows) in SHEETS.items():
            page.set_content(sheets_as_html(sheets, most_rows))
            page.locator("body").screenshot(path=PICTURES / f"{name}.png")
        for name, (folder, first, last) in VIEWS.items():
            page.goto((results / folder / "report.html").as_uri())
            page.wait_for_selector("body[data-ready]")
            photograph(page, first, last, PICTURES / f"{name}.png")


def main() -> None:
    carhaul = os.environ.get("CARHAUL", str(REPOSITORY / "target" / "release" / "carhaul"))
    old = PAGE.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        program = os.path.abspath(shutil.which(carhaul) or carhaul)
        new, doubts = with_new_figures(old, followed(old, program, Path(folder)))
        take_pictures(Path(folder) / "output")
    PAGE.write_text(new, encoding="utf-8", newline="\n")
    doubts += [f"{figure} is in no output" for figure in unfounded_figures(new)]
    print(f"Remade the pictures. {PAGE.name} {'was up to date' if new == old else 'has changed: read its diff'}.")
    if doubts:
        sys.exit("\n  ".join(["Mend these figures by hand:", *doubts]))


if __name__ == "__main__":
    main()
