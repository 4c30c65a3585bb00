"""Workers that are forked. Each case has a Python of its own, as pytest's has long since used polars."""

import subprocess
import sys

import polars as pl
import pytest
from conftest import TRIP_COST, files_in

SCRIPT = """
import multiprocessing, carhaul

def job(out):
    {job}

job("parent")
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(job, ["worker"]).get(120))
"""


def in_parent_and_worker(job):
    return subprocess.run([sys.executable, "-c", SCRIPT.format(job=job)], capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    "job",
    [
        "carhaul.run('random.toml').save(out)",
        "carhaul.compare('random.toml', replications=2, out=out)",
        "carhaul.run('listed.toml', set={'demand.orders': 'orders.parquet'}).save(out)",
        "carhaul.size_fleet('listed.toml', set={'demand.orders': 'orders.parquet'}, replications=2).save(out)",
        "carhaul.backtest('listed.toml', set={'demand.orders': 'orders.parquet'}).save(out)",
    ],
)
def test_a_forked_worker_saves_what_its_parent_does(job):
    # Polars reads several groups of rows on its threads.
    orders = pl.read_csv("orders.csv").with_columns(delivered_at=pl.lit("2027-03-02 12:00"))
    orders.write_parquet("orders.parquet", row_group_size=1)
    done = in_parent_and_worker(job)
    assert done.returncode == 0, done.stderr
    assert "summary.json" in files_in("worker") and files_in("worker") == files_in("parent")


def test_a_forked_worker_has_frames_if_its_parent_has_only_saved():
    job = "r = carhaul.run('listed.toml'); r.save(out); return out == 'worker' and r.trips['cost'].sum()"
    assert float(in_parent_and_worker(job).stdout) == TRIP_COST


@pytest.mark.parametrize(
    "job",
    [
        "carhaul.run('listed.toml').trips",
        "import pandas; carhaul.run('listed.toml', set={'demand.orders': pandas.read_csv('orders.csv')})",
    ],
)
def test_frames_in_both_fail_at_once_and_name_spawn(job):
    last = in_parent_and_worker(job).stderr.splitlines()[-1]
    assert last.startswith("carhaul.CarhaulError") and 'get_context("spawn")' in last
