"""Hands carhaul's jobs to a Dask cluster. `carhaul --cluster` starts this and talks to it in lines of JSON.

Usage: dask_driver.py ADDRESS|local[:WORKERS] CARHAUL

A job carries its scenario and tables, so workers need no shared files, only a `carhaul` command
of the same build: on their PATH, or named in their CARHAUL_WORKER.
"""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any

from distributed import Client, Future, LocalCluster

Message = dict[str, Any]
PRINTING = threading.Lock()


def call_carhaul(arguments: list[str], given: str) -> str:
    command = [os.environ.get("CARHAUL_WORKER", "carhaul"), *arguments]
    try:
        done = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", check=False)
    except OSError as error:
        raise RuntimeError(f"{command[0]} cannot be started ({error.strerror})") from error
    if done.returncode != 0:
        raise RuntimeError(done.stderr.strip() or f"carhaul ended with the status {done.returncode}")
    return done.stdout


def run_job(job: str, tables: dict[str, str]) -> str:
    return call_carhaul(["job"], json.dumps({**json.loads(job), "tables": tables}))


def build_of_worker() -> str:
    try:
        return call_carhaul(["job", "--build"], "").strip()
    except RuntimeError as error:
        return f"no usable carhaul: {error}"


def reply(message_id: int, **content: str) -> None:
    with PRINTING:
        print(json.dumps({"id": message_id, **content}), flush=True)


def connect(address: str, carhaul: str, resources: ExitStack) -> Client:
    target: str | LocalCluster = address
    if address.partition(":")[0] == "local":
        os.environ.setdefault("CARHAUL_WORKER", carhaul)
        count = address.partition(":")[2] or str(os.cpu_count() or 1)
        workers = int(count) if count.isdecimal() else 0
        if workers == 0:
            raise ValueError(f"{address} is no local cluster; write local:N with N of 1 or more")
        target = LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
        resources.enter_context(target)
    client = Client(target, timeout=30)
    resources.enter_context(client)
    return client


def check_workers(client: Client, build: str) -> None:
    """Workers that join later are not seen here, but each job makes the same check."""
    for worker, found in sorted(client.run(build_of_worker).items()):
        if found != build:
            raise RuntimeError(f"the worker {worker} has {found}, and this is {build}; install the same carhaul there")


def serve(client: Client, messages: Iterator[Message]) -> None:
    inputs: dict[str, Future[str]] = {}
    # Dask drops a task whose future nobody holds.
    running: dict[int, Future[str]] = {}

    def answer(message_id: int, future: Future[str]) -> None:
        try:
            reply(message_id, result=future.result())
        except BaseException as error:  # A cancelled future raises no ordinary exception.
            reply(message_id, error=str(error) or type(error).__name__)
        running.pop(message_id, None)

    for message in messages:
        if "input" in message:
            # A task and not scattered data, so that it outlives the worker that holds it.
            inputs[message["input"]] = client.submit(str, message["text"], key=f"carhaul-input-{message['input']}")
            continue
        tables = {name: inputs[digest] for name, digest in message["tables"].items()}
        future = running[message["id"]] = client.submit(run_job, message["job"], tables, pure=False, retries=2)
        future.add_done_callback(partial(answer, message["id"]))


def main() -> None:
    address, carhaul = sys.argv[1:]
    messages: Iterator[Message] = map(json.loads, sys.stdin.buffer)
    greeting = next(messages)
    with ExitStack() as resources:
        try:
            client = connect(address, carhaul, resources)
            check_workers(client, greeting["build"])
        except (OSError, RuntimeError, ValueError) as error:
            reply(greeting["id"], error=str(error))
            return
        reply(greeting["id"], result="ready")
        serve(client, messages)


if __name__ == "__main__":
    main()
