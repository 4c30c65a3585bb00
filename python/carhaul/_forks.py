"""Python's polars waits for ever in a process that was forked from one in which it had started its threads."""

import os

from ._errors import CarhaulError

_first_user: int | None = None
"""The id of the process in which carhaul first had polars read or write a frame."""


def check_polars_can_work() -> None:
    """To be called before polars reads or writes a frame."""
    global _first_user
    if _first_user is None:
        _first_user = os.getpid()
    elif _first_user != os.getpid():
        raise CarhaulError(
            "polars would hang here, as this process was forked from one that had used frames; "
            'start the workers with multiprocessing.get_context("spawn")'
        )
