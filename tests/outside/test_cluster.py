"""Studies on a real Dask cluster, all of it on this machine's loopback. CI runs them with the oldest Dask too."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from importlib import metadata

import psutil
import pytest
from conftest import CARHAUL, COMMANDS, REPOSITORY, carhaul
from distributed import Client

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
WITH_DASK = {**os.environ, "CARHAUL_PYTHON": sys.executable}
STUDY = "compare . --replications 4"


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Cluster:
    """A scheduler, and workers that join when a test says so."""

    def __init__(self, folder):
        self.folder, self.processes, self.contact = folder, [], folder / "scheduler.json"

    def dask(self, arguments, **settings):
        line = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", self.contact]
        self.processes.append(subprocess.Popen(line, cwd=self.folder, env={**os.environ, **settings}))
        return self.processes[-1]

    def add_worker(self, command, **settings):
        return self.dask(["worker", "--no-nanny", "--nthreads", "1"], CARHAUL_WORKER=str(command), **settings)

    def start(self, *commands, scheduler=None, **settings):
        """Takes each worker's carhaul command, and gives the address and the workers' processes."""
        self.dask(["scheduler", "--port", "0"], **(scheduler or {}))
        workers = [self.add_worker(command, **settings) for command in commands]
        wait_for(self.contact.exists)
        with Client(scheduler_file=str(self.contact), timeout=120) as client:
            wait_for(lambda: len(client.nthreads()) == len(commands))
        return json.loads(self.contact.read_text())["address"], workers


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


@contextmanager
def study_under_way(project, address, folder, **settings):
    """Gives the process, and a function that reads what it has said so far."""
    line, log = [CARHAUL, *f"{STUDY} --cluster {address} --out {folder / 'out'}".split()], folder / "said"
    with log.open("w") as said, subprocess.Popen(line, cwd=project, env=WITH_DASK | settings, stderr=said) as running:
        try:
            yield running, log.read_text
        finally:
            running.kill()


def assert_same_runs(project, folder):
    assert (folder / "out" / "runs.csv").read_bytes() == (project / "compare" / "runs.csv").read_bytes()


def another_python(folder):
    """Settings under which the worker's code sees Python 3.99, as CI has no second Python."""
    (folder / "preload.py").write_text("import sys\nsys.version_info = (3, 99, 0, 'final', 0)\n")
    return {"DASK_DISTRIBUTED__WORKER__PRELOAD": json.dumps([str(folder / "preload.py")])}


def another_dask(folder, version):
    """Settings under which the installed Dask gives this version as its own."""
    record = folder / "packages" / f"distributed-{version}.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Name: distributed\nVersion: {version}\n")
    (record / "entry_points.txt").write_text(metadata.distribution("distributed").read_text("entry_points.txt"))
    return {"PYTHONPATH": str(record.parent)}


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_a_study_survives_a_killed_worker_and_needs_no_shared_files(project, cluster, tmp_path):
    folder, study = tmp_path / "mine", "compare . --replications 8"
    folder.mkdir()
    for name in ["scenario.toml", "sites.csv"]:
        shutil.copy(project / name, folder)
    carhaul(folder, f"{study} --out here")

    # From its third job on this worker hangs, so it is certain to be killed with work in hand.
    hanging = '[ "$2" ] || echo >> jobs; [ "$2" ] || [ $(wc -l < jobs) -lt 3 ] || exec tail --pid=$PPID -f /dev/null'
    address, workers = cluster.start(script(tmp_path / "doomed", f'{hanging}\nexec "{CARHAUL}" "$@"'), CARHAUL)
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


def test_a_worker_with_another_version_is_refused(project, cluster, tmp_path):
    address, _ = cluster.start(CARHAUL, script(tmp_path / "old", "echo 0.0.1+abc"))
    done = carhaul(project, f"compare . --cluster {address} --out refused", check=False, env=WITH_DASK, timeout=120)
    assert done.returncode == 1 and "has 0.0.1+abc" in done.stderr and "install the same carhaul" in done.stderr


def test_a_failed_run_is_reported_and_no_mean_is_written(project, cluster, tmp_path):
    # The first replication has the scenario's own seed.
    failing = f"""[ "$2" ] && exec "{CARHAUL}" "$@"
job=$(cat)
case "$job" in *'"seed": 1,'*) echo out of memory >&2; exit 1;; esac
printf %s "$job" | "{CARHAUL}" job"""
    address, _ = cluster.start(script(tmp_path / "failing", failing))
    line = "sweep . --vary policy.mix=joint --replications 3 --out failed"
    done = carhaul(project, f"{line} --cluster {address}", check=False, env=WITH_DASK, timeout=120)
    assert done.returncode == 1 and "1 run(s) failed" in done.stderr
    assert "replication 1 (seed 1): out of memory" in done.stderr
    assert not (project / "failed" / "means.csv").exists()
    assert "Took 2 finished runs from the store, and simulated 1" in carhaul(project, line).stderr


def test_a_dask_before_the_oldest_that_is_tested_and_documented_is_refused(project, tmp_path):
    oldest = (REPOSITORY / ".ci" / "requirements-oldest-dask.txt").read_text().split("distributed==")[1].split()[0]
    assert f"{oldest} or later" in (REPOSITORY / "docs" / "clusters.md").read_text(encoding="utf-8")
    with study_under_way(project, "local:1", tmp_path, **another_dask(tmp_path, "2023.12.1")) as (running, said):
        assert running.wait(timeout=120) == 1
    assert f"(distributed) 2023.12.1, and carhaul needs {oldest} or later" in said()


def test_a_worker_with_another_python_is_refused_and_lives_on(project, cluster, tmp_path):
    address, workers = cluster.start(CARHAUL, **another_python(tmp_path))
    with study_under_way(project, address, tmp_path) as (running, said):
        assert running.wait(timeout=120) == 1
    assert "has Python 3.99" in said() and f"start the worker with Python 3.{sys.version_info.minor}" in said()
    assert workers[0].poll() is None


def test_a_study_says_that_it_waits_and_sets_bad_workers_aside_until_a_good_one_joins(project, cluster, tmp_path):
    address, _ = cluster.start()
    with study_under_way(project, address, tmp_path) as (running, said):
        wait_for(lambda: "The cluster has no workers, so the study waits" in said())
        cluster.add_worker(tmp_path / "absent")
        wait_for(lambda: "It has no usable carhaul" in said())
        cluster.add_worker(CARHAUL)
        assert running.wait(timeout=300) == 0, said()
    assert_same_runs(project, tmp_path)


@pytest.mark.parametrize("fault", ["has 0.0.1+abc", "has Python 3.99", "fails runs that other workers complete"])
def test_a_bad_worker_that_joins_late_is_set_aside_and_fails_no_run(project, cluster, tmp_path, fault):
    # The good worker holds its first job back until the bad one has been tried.
    gated = f'[ "$2" ] || {{ touch started; until [ -e tried ]; do sleep 0.05; done; }}\nexec "{CARHAUL}" "$@"'
    crashing = (
        f'[ "$2" ] && exec "{CARHAUL}" "$@"\necho >> crashes; [ $(wc -l < crashes) -lt 3 ] || touch tried; exit 1'
    )
    address, _ = cluster.start(script(tmp_path / "gated", gated))
    with study_under_way(project, address, tmp_path) as (running, said):
        wait_for((tmp_path / "started").exists)
        if "Python" in fault:
            cluster.add_worker(CARHAUL, **another_python(tmp_path))
        else:
            cluster.add_worker(script(tmp_path / "bad", crashing if "fails" in fault else "echo 0.0.1+abc"))
        wait_for(lambda: fault in said() or (tmp_path / "tried").exists())
        (tmp_path / "tried").touch()
        assert running.wait(timeout=300) == 0, said()
    assert said().count("is set aside") == 1 and fault in said()
    assert_same_runs(project, tmp_path)


def test_a_worker_with_another_dask_that_dies_of_each_task_is_set_aside(project, cluster, tmp_path):
    newer = another_dask(tmp_path, "2099.1.0")
    deadly = script(tmp_path / "deadly", "kill -9 $PPID")
    # Dask then gives a task up at the first death, and not at the fourth.
    address, _ = cluster.start(scheduler={"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"})
    with study_under_way(project, address, tmp_path) as (running, said):
        wait_for(lambda: "waits" in said())
        while "It has Dask 2099.1.0, and the scheduler has" not in said():
            assert running.poll() is None and len(cluster.processes) < 6, said()
            worker = cluster.add_worker(deadly, **newer)
            wait_for(lambda worker=worker: worker.poll() is not None or "set aside" in said())
        cluster.add_worker(CARHAUL)
        assert running.wait(timeout=300) == 0, said()
    assert_same_runs(project, tmp_path)


def is_running(process_id):
    try:
        return psutil.Process(process_id).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("is_local, ending", [(False, signal.SIGINT), (True, signal.SIGINT), (False, signal.SIGKILL)])
def test_the_jobs_on_the_workers_end_with_the_study(project, cluster, tmp_path, is_local, ending):
    # The job is a child of the worker's script, and would go on for as long as these tests do.
    started = tmp_path / "started"
    endless = f'[ "$2" ] && exec "{CARHAUL}" "$@"\ntail --pid={os.getpid()} -f /dev/null &\necho $! >> {started}\nwait'
    command = script(tmp_path / "endless", endless)
    address, workers = ("local:1", []) if is_local else cluster.start(command)
    with study_under_way(project, address, tmp_path, CARHAUL_WORKER=str(command)) as (running, said):
        wait_for(lambda: started.exists() and started.read_text())
        running.send_signal(ending)
        assert running.wait(timeout=120) == (130 if ending == signal.SIGINT else -ending)
    wait_for(lambda: not any(is_running(int(job)) for job in started.read_text().split()))
    assert all(worker.poll() is None for worker in workers)


def test_a_brief_with_its_backtest_and_drawn_weeks_is_the_same_on_workers(project, tmp_path):
    history = "--set demand.orders=run/cars.parquet --set demand.outbound.per_day=0 --set demand.transfer.per_day=0"
    line = f"brief . {history} --set horizon.days=14 --on-time 0.8 --replications 1"
    carhaul(project, f"{line} --out {tmp_path / 'here'}")
    carhaul(project, f"{line} --cluster local:2 --out {tmp_path / 'there'}", env=WITH_DASK)
    for name in ["summary.json", "backtest/cars.csv", "fleet/runs.csv"]:
        assert (tmp_path / "here" / name).read_bytes() == (tmp_path / "there" / name).read_bytes()
