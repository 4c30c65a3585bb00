"""Hands carhaul's jobs to a Dask cluster. `carhaul --cluster` starts this and talks to it in lines of JSON.

Usage: dask_driver.py ADDRESS|local[:WORKERS] [COMMAND...]

A job carries its scenario and tables, so workers need no shared files, only a carhaul of the same build.
Local workers are offered COMMAND for that. The end of the input cancels all jobs.

Dask is imported only once its version is known, as an old one may fail on import.
"""

from __future__ import annotations

import json
import os
import queue
import re
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from importlib import metadata
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from distributed import Client

# .ci/requirements-oldest-dask.txt and docs/clusters.md name the same.
OLDEST_DASK = "2024.1.0"
SECONDS_BETWEEN_LOOKS = 0.5


def send(**message: object) -> None:
    print(json.dumps(message), flush=True)


def refuse_old_dask(found: str, place: str) -> None:
    def year_and_month(version: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", version)[:2]]

    if year_and_month(found) < year_and_month(OLDEST_DASK):
        raise RuntimeError(
            f"{place} has Dask (distributed) {found}, and carhaul needs {OLDEST_DASK} or later; "
            'run there: pip install --upgrade "dask[distributed]"'
        )


def connect(address: str, carhaul: list[str], resources: ExitStack) -> Client:
    from distributed import Client, LocalCluster

    target: str | LocalCluster = address
    if address.partition(":")[0] == "local":
        os.environ["CARHAUL_LOCAL_COMMAND"] = json.dumps(carhaul)
        count = address.partition(":")[2] or str(os.cpu_count() or 1)
        workers = int(count) if count.isdecimal() else 0
        if workers == 0:
            raise ValueError(f"{address} is no local cluster; write local:N with N of 1 or more")
        target = LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
        resources.enter_context(target)
    try:
        client = Client(target, timeout=30)
    except TypeError as error:
        raise RuntimeError(
            f"the scheduler does not understand this machine's Dask {metadata.version('distributed')} ({error}); "
            f"install the same version on both, {OLDEST_DASK} or later"
        ) from error
    resources.enter_context(client)
    return client


def check_cluster(client: Client, build: str) -> None:
    """Workers that join later are not seen here, but each job makes the same check."""
    from dask_dispatch import dask_of_scheduler, dask_of_workers, faults_of_workers

    own, found = metadata.version("distributed"), dask_of_scheduler(client)
    refuse_old_dask(found, "the scheduler")
    if found != own:
        send(notice=f"The scheduler has Dask {found}, and this machine {own}. If runs hang or fail, install the same.")
    for worker, found in sorted(dask_of_workers(client).items()):
        refuse_old_dask(found, f"the worker {worker}")
    for worker, fault in sorted(faults_of_workers(client, build).items()):
        raise RuntimeError(f"the worker {worker} {fault}")


def serve(client: Client, build: str, lines: Iterable[bytes]) -> None:
    from dask_dispatch import Dispatcher

    # What the other threads want done. None ends the service.
    steps: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
    dispatcher = Dispatcher(client, build, send, steps.put)
    input_has_ended = threading.Event()

    def read_input() -> None:
        try:
            for line in lines:
                steps.put(partial(dispatcher.receive, json.loads(line)))
        finally:
            input_has_ended.set()
            steps.put(None)

    threading.Thread(target=read_input, daemon=True).start()
    next_look = time.monotonic()
    while not input_has_ended.is_set():
        if time.monotonic() >= next_look:
            dispatcher.look_at_workers()
            next_look = time.monotonic() + SECONDS_BETWEEN_LOOKS
        dispatcher.submit_backlog()
        try:
            step = steps.get(timeout=SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            continue
        if step:
            step()
    dispatcher.cancel()


def main() -> None:
    address, *carhaul = sys.argv[1:]
    # Python aborts at its exit if a thread still reads sys.stdin itself.
    lines = os.fdopen(sys.stdin.fileno(), "rb", closefd=False)
    greeting = json.loads(lines.readline())
    with ExitStack() as resources:
        try:
            refuse_old_dask(metadata.version("distributed"), f"the Python {sys.executable}")
            client = connect(address, carhaul, resources)
            check_cluster(client, greeting["build"])
        except (OSError, RuntimeError, ValueError) as error:
            return send(id=greeting["id"], error=str(error))
        send(id=greeting["id"], result="ready")
        try:
            serve(client, greeting["build"], lines)
        except (OSError, RuntimeError) as error:
            sys.exit(f"the scheduler {address} is lost ({error}); start it again")


if __name__ == "__main__":
    main()
