"""The studies, which run a scenario many times."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from . import _native
from ._errors import InputError
from ._progress import listening
from ._results import StudyResult
from ._settings import Changes, PathLike, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack


class StudyOptions(TypedDict, total=False):
    """What every study takes. `compare` describes them."""

    set: Settings | None
    seed: int | None
    replications: int | None
    precision: float | None
    max_replications: int | None
    jobs: int | None
    cluster: str | None
    time_limit: float | None
    out: PathLike | None
    progress: bool


def compare(
    scenario: PathLike,
    *,
    against: PathLike | None = None,
    what_if: Settings | None = None,
    on_time: float | None = None,
    equal_service: bool = False,
    sensitivity: bool = False,
    **options: Unpack[StudyOptions],
) -> StudyResult:
    """Compares joint, separate and dedicated handling on the same cars, or two scenarios.

    Args:
        scenario: A scenario's TOML file, or a folder with a scenario.toml.
        against: A second scenario as the baseline. `set` changes both.
        what_if: Keys to change. The scenario is then compared with itself.
        on_time: The share of each kind of car that must be on time, by default 0.95.
        equal_service: Whether to give the saving at the same service too.
        sensitivity: Whether to move each main assumption up and down too.

    Every study also takes:
        set: Keys to change, such as {"fleet.eight.count": 80}. A table's key takes a polars or pandas frame.
        seed: In place of the scenario's.
        replications: Runs of each case, each with its own cars.
        precision: Adds replications until the interval on cost per car is this tight, such as 0.01.
        max_replications: The most that `precision` may ask for.
        jobs: Runs side by side, by default one for each core.
        cluster: A Dask scheduler's address, or "local:N" for N workers here.
        time_limit: Seconds after which it returns its best answer so far, with `summary["partial"]` true.
        out: A folder to save the results in, from which a stopped study resumes. Without one, nothing is kept.
        progress: Whether a long call shows its progress on standard error.
    """
    changes = Changes()
    question = {"against": against, "what_if": changes.pairs("what_if", what_if), "on_time": on_time}
    return _study(
        "compare", scenario, changes, options, equal_service=equal_service, sensitivity=sensitivity, **question
    )


def size_fleet(
    scenario: PathLike,
    *,
    on_time: float | None = None,
    on_time_outbound: float | None = None,
    on_time_transfer: float | None = None,
    on_time_each: str | None = None,
    fleet: str | None = None,
    **options: Unpack[StudyOptions],
) -> StudyResult:
    """Finds the fewest carriers that meet an on-time target, or the cheapest split of owning and hiring.

    Args:
        on_time: The share of the cars that must be on time, by default 0.95.
        on_time_outbound: The share of the outbound cars that must be on time as well.
        on_time_transfer: The same for the transfer cars.
        on_time_each: "week" or "month", to hold the target in every such period.
        fleet: The id of the entry to vary, in place of the whole owned fleet.

    `compare` describes the other arguments.
    """
    targets = {"on_time": on_time, "on_time_outbound": on_time_outbound, "on_time_transfer": on_time_transfer}
    return _study("size_fleet", scenario, Changes(), options, fleet=fleet, on_time_each=on_time_each, **targets)


def design_fleet(
    scenario: PathLike,
    *,
    on_time: float | None = None,
    on_time_each: str | None = None,
    **options: Unpack[StudyOptions],
) -> StudyResult:
    """Finds the cheapest fleet by home and type, owned or hired. Its saved folder has recommended.toml.

    Args:
        on_time: The share of each kind of car that must be on time, by default 0.95.
        on_time_each: "week" or "month", to hold the target in every such period.

    `compare` describes the other arguments.
    """
    return _study("design_fleet", scenario, Changes(), options, on_time=on_time, on_time_each=on_time_each)


def quote(
    scenario: PathLike,
    *,
    orders: object = None,
    lanes: object = None,
    lane: tuple[str, str] | None = None,
    per_week: float | None = None,
    price: float | None = None,
    promise_days: float | None = None,
    customer: str | None = None,
    on_time: float | None = None,
    **options: Unpack[StudyOptions],
) -> StudyResult:
    """Finds what new work would add to the cost, or what losing a customer would save.

    Args:
        orders: New orders, as a path or a frame.
        lanes: New lanes with their volumes, as a path or a frame.
        lane: The two ends of one new lane, which has `per_week` cars.
        price: What each new car is to earn, unless its table says otherwise.
        promise_days: The days from ready to promised on new lanes. By default, what the other cars have.
        customer: In place of new work, one who might be lost.
        on_time: Carriers are added if fewer cars than this, and fewer than today, would be on time. By default 0.95.

    `compare` describes the other arguments.
    """
    if lane is not None and (isinstance(lane, str) or len(lane) != 2):
        raise InputError(f'lane: found {lane!r:.60}; write its two ends, such as ("Emden", "Kassel")')
    start, end = lane or (None, None)
    tables = {"orders": orders, "lanes": lanes}
    keys = {
        f"{key}.file": Path(table).expanduser() if isinstance(table, str) else table for key, table in tables.items()
    }
    keys |= {"from": start, "to": end, "per_week": per_week, "price": price, "promise_days": promise_days}
    given = {f"quote.{key}": value for key, value in (keys | {"customer": customer}).items() if value is not None}
    options["set"] = given | dict(options.get("set") or {})
    return _study("quote", scenario, Changes(), options, on_time=on_time)


def sweep(
    scenario: PathLike,
    vary: Settings,
    *,
    on_time: float | None = None,
    allow_large: bool = False,
    **options: Unpack[StudyOptions],
) -> StudyResult:
    """Runs a grid of values of any keys.

    Args:
        vary: Each key with a list of its values, or with text such as "140:180:10".
        on_time: The share of each kind of car that the cheapest setting must have on time, by default 0.95.
        allow_large: Whether to start even if the grid has more than 10,000 runs.

    `compare` describes the other arguments.
    """
    changes = Changes()
    grid = changes.grid(vary)
    return _study("sweep", scenario, changes, options, vary=grid, on_time=on_time, allow_large=allow_large)


def backtest(scenario: PathLike, **options: Unpack[StudyOptions]) -> StudyResult:
    """Replays the orders, and holds the result against what really happened to them.

    The orders need a column actual_delivered_at. `compare` describes the arguments.
    """
    return _study("backtest", scenario, Changes(), options)


def brief(
    scenario: PathLike,
    *,
    on_time: float | None = None,
    on_time_each: str | None = None,
    **options: Unpack[StudyOptions],
) -> StudyResult:
    """Runs the studies that a decision needs, and puts the recommendation on one page.

    Its arguments are those of `design_fleet`.
    """
    return _study("brief", scenario, Changes(), options, on_time=on_time, on_time_each=on_time_each)


def _study(name: str, scenario: PathLike, changes: Changes, options: StudyOptions, **question: object) -> StudyResult:
    known = StudyOptions.__optional_keys__
    for unknown in options.keys() - known:
        raise TypeError(f"{name}() has no argument {unknown!r}; see help(carhaul.{name})")
    common = {key: value for key, value in options.items() if key not in ("set", "progress")}
    if isinstance(out := options.get("out"), str | os.PathLike):
        common["out"] = os.path.expanduser(out)
    keywords = changes.keywords(scenario, options.get("set"), **common, **question)
    with listening("Reading", options.get("progress", True)) as listener:
        report = _native.study(name, keywords, listener)
    return StudyResult(report)
