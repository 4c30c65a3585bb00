"""One small scenario with awkward names, and a result of each kind. `cargo test` or `cargo build` must have run."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

pytest.register_assert_rewrite("page_steps")

REPOSITORY = Path(__file__).parents[2]
CARHAUL = os.environ.get("CARHAUL", str(REPOSITORY / "target" / "debug" / "carhaul"))
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
AWKWARD_NAMES = ["</script><b>", "=1+1", "武汉", "Köln"]

SITES = """id,kind,lat,lon
武汉,warehouse,30.6,114.3
</script><b>,dc,32.1,118.8
=1+1,dc,34.3,108.9
Köln,dc,28.2,113.0
"""
SCENARIO = """name = "=SUM(1) <i>title</i>"
currency = "EUR"
horizon = { warmup_days = 7, days = 28 }
network.sites = "sites.csv"
demand.outbound = { per_day = 9, promise_days = 5 }
demand.transfer = { per_day = 2, promise_days = 8 }
planner.effort = 0.5

[[fleet]]
id = "<b>own</b>"
home = "武汉"
count = 9
slots = [3, 3, 2]
cost_per_day = 100
"""
PRICES = """extends = "scenario.toml"
name = "=SUM(1) <i>title</i>"
policy.dispatch = "promises"
demand.outbound.customers = { "<b>Ash</b>" = { price_per_car = 300 }, "=Beech" = { price_per_car_km = 1.2 } }
subcontractors = [{ id = "<i>Over</i>land", price_per_car = 60, price_per_car_km = 0.3, days = 2 }]
"""
COMMANDS = {
    "run": "run . --save-days",
    "prices": "run prices.toml",
    "hindsight": "hindsight . --iterations 2000",
    "compare": "compare . --replications 4",
    "sensitivity": "compare . --sensitivity --replications 2",
    "equal-service": "compare . --equal-service --replications 2",
    "promises": "compare . --equal-service --replications 2 --set policy.dispatch=promises --set fleet.0.count=20",
    "backtest": "backtest . --set demand.orders=run/cars.parquet --set operations.speed_kmh=80",
    "size-fleet": "size-fleet . --on-time 0.8 --replications 3",
    "design-fleet": "design-fleet . --on-time 0.8 --replications 3",
    "lines": "sweep . --vary demand.outbound.per_day=6:12:3 --vary policy.mix=joint,separate --replications 2",
    "heat-map": "sweep . --vary demand.outbound.per_day=6,9 --vary urgency.scale=1:5:1 --replications 2",
}


def carhaul(folder, line, check=True, **options):
    done = subprocess.run([CARHAUL, *line.split()], cwd=folder, capture_output=True, encoding="utf-8", **options)
    assert not check or done.returncode == 0, done.stderr
    return done


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "sites.csv").write_text(SITES, encoding="utf-8")
    (folder / "scenario.toml").write_text(SCENARIO, encoding="utf-8")
    (folder / "prices.toml").write_text(PRICES, encoding="utf-8")
    for name, line in COMMANDS.items():
        carhaul(folder, f"{line} --out {name}")
    return folder


@pytest.fixture(scope="module")
def browser():
    # The environment of the oldest Dask has no Playwright.
    from playwright.sync_api import sync_playwright

    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert program, "install chromium, or name it in CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)
