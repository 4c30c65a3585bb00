"""Tests of an installed wheel. `.ci/wheel` runs them outside the checkout, with no Rust and no pyarrow."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
COMMAND = Path(sys.executable).with_name("carhaul")

# W to A is 120 km, A to B 160 and B to W 200.
SITES = "id,kind,x,y\nW,warehouse,0,0\nA,dc,120,0\nB,dc,120,160\n"
ORDERS = """id,ready_at,from,to,class
007,2027-03-01 06:00,W,A,small
008,2027-03-01 06:30,W,B,large
009,2027-03-01 07:00,A,B,small
"""
COMMON = """currency = "EUR"
network.sites = "sites.csv"
operations = { speed_kmh = 60, driving_hours_per_day = 24, minutes_per_stop = 0, minutes_per_car = 0 }

[[fleet]]
id = "own"
home = "W"
count = 4
slots = [2, 1, 1]
cost_per_km = 2
cost_per_stop = 10
cost_per_trip = 50
cost_per_day = 100
"""
LISTED = """horizon = { start = 2027-03-01, warmup_days = 0, days = 7 }
demand.orders = "orders.csv"
urgency = { outbound.base = 5000, transfer.base = 5000 }
"""
RANDOM = """name = "<b>$5</b> & co"
horizon = { start = 2027-03-01, warmup_days = 7, days = 21 }
demand = { outbound.per_day = 5, transfer.per_day = 1.5 }
"""
# One trip around the triangle, with two stops.
TRIP_COST = 480 * 2 + 2 * 10 + 50


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::carhaul.CarhaulWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, with the scenarios listed.toml and random.toml."""
    files = {"sites.csv": SITES, "orders.csv": ORDERS, "listed.toml": LISTED + COMMON, "random.toml": RANDOM + COMMON}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def command(line, check=True):
    """With no PATH, as in an environment that was not activated."""
    done = subprocess.run(
        [COMMAND, *line.split()], capture_output=True, encoding="utf-8", env=os.environ | {"PATH": ""}
    )
    assert not check or done.returncode == 0, done.stderr
    return done


def files_in(folder):
    """A workbook has the time at which it was made, so only its presence counts."""
    paths = [path for path in Path(folder).rglob("*") if path.is_file() and ".carhaul" not in path.parts]
    return {path.relative_to(folder).as_posix(): path.suffix == ".xlsx" or path.read_bytes() for path in paths}
