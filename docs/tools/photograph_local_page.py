"""Takes the local page's pictures again, on its examples. It needs what refresh_tutorial.py does."""

import os
import shutil
import subprocess
import tempfile

from playwright.sync_api import Page, sync_playwright
from refresh_tutorial import PICTURES, QUIET, WIDTH, photograph
from tutorial_page import REPOSITORY

# Half hours from the start of the run to an afternoon in its sixth week.
MOMENT = 2 * (38 * 24 + 13)


def press(page: Page, label: str) -> None:
    page.get_by_text(label, exact=True).click(timeout=120_000)


def go_through(page: Page) -> None:
    press(page, "A haulier's workbook")
    photograph(page, "section.preview h2", "section.preview .scroll", PICTURES / "columns.png")
    for label in ["carhaul", "A ready scenario in central China", "Ask", "Run once", "Play it on the map"]:
        press(page, label)
    page.wait_for_selector("#clock:not(:empty)")
    page.locator("#time").evaluate(f"slider => (slider.stepUp({MOMENT}), slider.dispatchEvent(new Event('input')))")
    photograph(page, "nav a", "svg.map", PICTURES / "local-page.png")


def main() -> None:
    carhaul = os.environ.get("CARHAUL", str(REPOSITORY / "target" / "release" / "carhaul"))
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([carhaul, "serve", folder, "--no-open"], stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            assert server.stdout is not None
            program = os.environ.get("CHROMIUM") or shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=program, args=QUIET)
            page = browser.new_page(viewport={"width": WIDTH, "height": 1400})
            page.goto(server.stdout.readline().strip())
            go_through(page)
        finally:
            server.kill()


if __name__ == "__main__":
    main()
