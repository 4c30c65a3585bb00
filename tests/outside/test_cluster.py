"""Studies on a real Dask cluster, all of it on this machine's loopback."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from conftest import CARHAUL, COMMANDS, carhaul
from distributed import Client

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
WITH_DASK = {**os.environ, "CARHAUL_PYTHON": sys.executable}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def start_cluster(tmp_path):
    """Takes each worker's carhaul command, and gives the address and the workers' processes."""
    processes, contact = [], tmp_path / "scheduler.json"

    def dask(arguments, **settings):
        line = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", contact]
        processes.append(subprocess.Popen(line, cwd=tmp_path, env={**os.environ, **settings}))
        return processes[-1]

    def start(*commands):
        dask(["scheduler", "--port", "0"])
        workers = [dask(["worker", "--no-nanny", "--nthreads", "1"], CARHAUL_WORKER=str(one)) for one in commands]
        with Client(scheduler_file=str(contact), timeout=120) as client:
            client.wait_for_workers(len(commands), timeout=120)
        return json.loads(contact.read_text())["address"], workers

    yield start
    for process in processes:
        process.kill()
        process.wait()


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_a_study_survives_a_killed_worker_and_needs_no_shared_files(project, start_cluster, tmp_path):
    folder, study = tmp_path / "mine", "compare . --replications 8"
    folder.mkdir()
    for name in ["scenario.toml", "sites.csv"]:
        shutil.copy(project / name, folder)
    carhaul(folder, f"{study} --out here")

    # From its third job on this worker hangs, so it is certain to be killed with work in hand.
    hanging = '[ "$2" ] || echo >> jobs; [ "$2" ] || [ $(wc -l < jobs) -lt 3 ] || exec tail --pid=$PPID -f /dev/null'
    address, workers = start_cluster(script(tmp_path / "doomed", f'{hanging}\nexec "{CARHAUL}" "$@"'), CARHAUL)
    line = [CARHAUL, *f"{study} --cluster {address} --out there".split()]
    with subprocess.Popen(line, cwd=folder, env=WITH_DASK) as running:
        try:
            wait_for(lambda: (tmp_path / "jobs").exists() and (tmp_path / "jobs").stat().st_size >= 3)
            (folder / "sites.csv").unlink()
            assert running.poll() is None
            workers[0].kill()
            assert running.wait(timeout=300) == 0
        finally:
            running.kill()
    for name in ["runs.csv", "runs.parquet", "summary.json"]:
        assert (folder / "there" / name).read_bytes() == (folder / "here" / name).read_bytes()


@pytest.mark.parametrize("kind", ["lines", "size-fleet"])
def test_a_local_cluster_gives_the_same_runs_and_fills_the_same_store(project, kind):
    line = f"{COMMANDS[kind]} --out {kind}-on-dask"
    carhaul(project, f"{line} --cluster local:2", env=WITH_DASK, timeout=600)
    assert (project / f"{kind}-on-dask" / "runs.csv").read_bytes() == (project / kind / "runs.csv").read_bytes()
    assert "and simulated 0" in carhaul(project, line).stderr


def test_a_worker_with_another_version_is_refused(project, start_cluster, tmp_path):
    address, _ = start_cluster(CARHAUL, script(tmp_path / "old", "echo 0.0.1+abc"))
    done = carhaul(project, f"compare . --cluster {address} --out refused", check=False, env=WITH_DASK, timeout=120)
    assert done.returncode == 1 and "has 0.0.1+abc" in done.stderr and "install the same carhaul" in done.stderr


def test_a_failed_run_is_reported_and_no_mean_is_written(project, start_cluster, tmp_path):
    # The first replication has the scenario's own seed.
    failing = f"""[ "$2" ] && exec "{CARHAUL}" "$@"
job=$(cat)
case "$job" in *'"seed": 1,'*) echo out of memory >&2; exit 1;; esac
printf %s "$job" | "{CARHAUL}" job"""
    address, _ = start_cluster(script(tmp_path / "failing", failing))
    line = "sweep . --vary policy.mix=joint --replications 3 --out failed"
    done = carhaul(project, f"{line} --cluster {address}", check=False, env=WITH_DASK, timeout=120)
    assert done.returncode == 1 and "1 run(s) failed" in done.stderr
    assert "replication 1 (seed 1): out of memory" in done.stderr
    assert not (project / "failed" / "means.csv").exists()
    assert "Took 2 finished runs from the store, and simulated 1" in carhaul(project, line).stderr
