"""What runs on a Dask worker. The driver sends this file as text, so it must stand alone."""

from __future__ import annotations

import contextlib
import importlib.util
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable

import distributed
import psutil  # type: ignore[import-untyped]


def kill_with_children(process_id: int) -> None:
    """CARHAUL_WORKER may be a script that has started the real command."""
    with contextlib.suppress(psutil.Error):
        parent = psutil.Process(process_id)
        for process in [parent, *parent.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                process.kill()


def carhaul_commands() -> list[list[str]]:
    """The ways in which this worker might run carhaul, in the order in which they are tried."""
    if named := os.environ.get("CARHAUL_WORKER"):
        return [[named]]
    of_the_driver: list[str] = json.loads(os.environ.get("CARHAUL_LOCAL_COMMAND", "[]"))
    # A mere folder of that name has no origin.
    module = importlib.util.find_spec("carhaul")
    of_the_wheel = [sys.executable, "-m", "carhaul"] if module and module.origin else []
    return [command for command in (of_the_driver, of_the_wheel, ["carhaul"]) if command]


def call_carhaul(command: list[str], given: str, is_wanted: Callable[[], bool], name: str = "") -> str:
    """A thread of this `name` lives for as long as the command does."""
    pipe = subprocess.PIPE
    try:
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8", errors="replace")
    except OSError as error:
        raise RuntimeError(f"{command[0]} cannot be started ({error.strerror})") from error
    has_ended = threading.Event()

    def end_once_unwanted() -> None:
        while not has_ended.wait(0.1):
            if not is_wanted():
                return kill_with_children(process.pid)

    threading.Thread(target=end_once_unwanted, name=name, daemon=True).start()
    try:
        output, complaint = process.communicate(given)
    finally:
        has_ended.set()
    if process.returncode != 0:
        raise RuntimeError(complaint.strip() or f"carhaul ended with the status {process.returncode}")
    return output


class Unfit(Exception):
    """Why this worker must get no jobs, and the mend."""


def fitting_command(python: str, build: str) -> list[str]:
    """The command that runs jobs for a driver with this Python and this carhaul."""
    own_python = "{}.{}".format(*sys.version_info)
    if own_python != python:
        raise Unfit(
            f"has Python {own_python}, and this machine's Dask runs on Python {python}; "
            f"start the worker with Python {python}, or name a Python {own_python} in CARHAUL_PYTHON"
        )
    found = []
    for command in carhaul_commands():
        try:
            found.append(call_carhaul([*command, "job", "--build"], "", lambda: True).strip())
        except RuntimeError as error:
            found.append(f"no usable carhaul: {error}")
        if found[-1] == build:
            return command
    raise Unfit(f"has {found[0]}, and this is {build}; install the same carhaul there")


def fault(python: str, build: str) -> str | None:
    try:
        fitting_command(python, build)
    except Unfit as why:
        return str(why)
    return None


def run_job(python: str, build: str, job: str, tables: dict[str, str]) -> dict[str, str]:
    """Gives the `worker`, and a `result`, the job's `error` or the worker's `fault`."""
    worker = distributed.get_worker()
    key = worker.get_current_task()

    def is_wanted() -> bool:
        # Dask cannot stop a task under way. It only marks one that is cancelled or has lost its client.
        task = worker.state.tasks.get(key)
        return task is not None and task.state != "cancelled" and worker.status.name not in ("closing", "closed")

    try:
        command = [*fitting_command(python, build), "job"]
        result = call_carhaul(command, json.dumps({**json.loads(job), "tables": tables}), is_wanted, str(key))
    except Unfit as why:
        return {"worker": worker.address, "fault": str(why)}
    except RuntimeError as error:
        return {"worker": worker.address, "error": str(error)}
    return {"worker": worker.address, "result": result}


def has_jobs_of(tag: str) -> bool:
    """Whether the command still runs for any task with this tag in its key."""
    return any(tag in thread.name for thread in threading.enumerate())
