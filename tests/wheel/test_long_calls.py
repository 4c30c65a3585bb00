"""Progress, Ctrl-C, other threads and clusters. Each long call here would take days if it were not stopped."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import carhaul
import pandas as pd
import pytest
from conftest import COMMAND, command
from distributed import Client

SLOW = {"horizon.days": 30_000, "planner.iterations": 20_000}
ENDLESS = {
    "run": f"run('random.toml', set={SLOW})",
    "policy": f"run('random.toml', set={SLOW}, policy=lambda day: day.plan())",
    "study": f"compare('random.toml', set={SLOW})",
    "hindsight": "hindsight('random.toml', time_limit=1e6)",
    "plan": "plan('day.json', time_limit=1e6)",
    "exact": "plan('day.json', time_limit=1e6, algorithm='exact')",
}
SCRIPT = """
import carhaul
try:
    carhaul.{call}
except KeyboardInterrupt as stop:
    print("stopped", carhaul.run("listed.toml").kpis["trips"])
"""
# A test runner that was started in the background passes on that Ctrl-C is ignored.
HEARING_CTRL_C = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}


@contextmanager
def started(line, **options):
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("call", ENDLESS)
def test_a_long_call_shows_progress_and_stops_on_ctrl_c(call):
    command("generate --size large --out day.json")
    with started([sys.executable, "-c", SCRIPT.format(call=ENDLESS[call])], **HEARING_CTRL_C) as process:
        assert process.stderr.readline().startswith(("Simulating: ", "Planning"))
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=120)[0] == "stopped 1\n"


def test_the_command_stops_on_ctrl_c_and_keeps_its_runs():
    line = [COMMAND, "compare", "random.toml", "--replications", "100000", "--out", "out"]
    with started(line, **HEARING_CTRL_C) as process:
        wait_for(lambda: any(Path("out/.carhaul/runs").glob("*")))
        process.send_signal(signal.SIGINT)
        assert "The finished runs are kept" in process.communicate(timeout=120)[1]
        assert process.returncode == 130


def test_python_runs_on_while_a_call_waits(capfd):
    # The call cannot end before this thread has written the day, which it could not while the call held the GIL.
    command("generate --out real.json")
    os.mkfifo("day.json")
    script = """
import carhaul, pathlib, threading
reader = threading.Thread(target=carhaul.plan, args=["day.json"], kwargs={"time_limit": 1.5, "progress": False})
reader.start()
pathlib.Path("day.json").write_text(pathlib.Path("real.json").read_text())
reader.join()
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)
    assert capfd.readouterr() == ("", "")


def test_calls_on_several_threads_do_not_disturb_each_other():
    kpis = {}
    threads = [
        threading.Thread(target=lambda seed=seed: kpis.update({seed: carhaul.run("random.toml", seed=seed).kpis}))
        for seed in range(3)
    ]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert kpis == {seed: carhaul.run("random.toml", seed=seed).kpis for seed in range(3)}


def test_a_study_with_a_folder_resumes(capsys):
    carhaul.sweep("random.toml", {"urgency.scale": [1, 2]}, replications=2, out="out")
    carhaul.sweep("random.toml", {"urgency.scale": [1, 2]}, replications=3, out="out")
    assert "Took 4 finished runs from the store, and simulated 2." in capsys.readouterr().err


def test_local_workers_get_a_frame_and_need_no_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    arguments = {"set": {"network.sites": pd.read_csv("sites.csv")}, "replications": 2}
    here = carhaul.compare("random.toml", **arguments)
    assert carhaul.compare("random.toml", cluster="local:2", **arguments).runs.equals(here.runs)


def test_a_worker_elsewhere_needs_only_the_wheel(tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    contact = elsewhere / "scheduler.json"
    loopback = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        contact,
    ]
    dask, place = [sys.executable, "-m", "dask"], {"cwd": elsewhere, "env": {"PATH": ""}}
    with (
        started([*dask, "scheduler", "--port", "0", *loopback], **place),
        started([*dask, "worker", "--no-nanny", "--nthreads", "1", *loopback], **place),
        Client(scheduler_file=str(contact), timeout=120) as client,
    ):
        client.wait_for_workers(1, timeout=120)
        command(f"compare random.toml --replications 2 --cluster {client.scheduler.address} --out there")
    command("compare random.toml --replications 2 --out here")
    assert Path("there/runs.csv").read_bytes() == Path("here/runs.csv").read_bytes()
