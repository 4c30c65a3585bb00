"""The next dispatch, from the real state."""

from __future__ import annotations

import datetime
from pathlib import Path

from . import _native
from ._progress import listening
from ._results import TomorrowResult
from ._settings import Changes, PathLike, Settings


def tomorrow(
    scenario: PathLike,
    *,
    at: datetime.datetime | str | None = None,
    trucks: object = None,
    orders: object = None,
    choices: object = None,
    forecast: bool = False,
    futures: int | None = None,
    set: Settings | None = None,
    seed: int | None = None,
    progress: bool = True,
) -> TomorrowResult:
    """Plans the next dispatch from where the cars and the trucks really are, and looks ahead for promises at risk.

    Args:
        at: The local time up to which the orders' history counts.
        trucks: A path or a frame with `carrier`, `site` and `free_at`. Without it, all are at home.
        orders: Today's export as a path or a frame, in place of the scenario's file of orders.
        choices: A path or a frame with `choice` (hold, insist, put, fix or out), `car` and `carrier`.
        forecast: Whether the orders that become ready after the dispatch serve as a forecast.
        futures: How often the next days are played, by default 30 times. With 0 there are loads and no risks.

    The other arguments are those of `run`.
    """
    tables = {"demand.orders.file": orders, "tomorrow.trucks.file": trucks, "tomorrow.choices.file": choices}
    keys = {key: Path(table).expanduser() if isinstance(table, str) else table for key, table in tables.items()}
    keys["tomorrow.at"] = at.isoformat() if isinstance(at, datetime.datetime) else at
    given = {key: value for key, value in keys.items() if value is not None}
    keywords = Changes().keywords(scenario, given | dict(set or {}), seed=seed, forecast=forecast, futures=futures)
    with listening("Reading", progress) as listener:
        report = _native.tomorrow(keywords, listener)
    return TomorrowResult(report)
