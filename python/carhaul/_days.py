"""Single days and their plans, as dicts with the keys of their files."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import Any, TypeAlias

from . import _native
from ._errors import CarhaulError, InputError, warn
from ._frames import is_frame
from ._page import Page, in_short
from ._progress import listening
from ._settings import Changes, PathLike, Settings

# A file's path, or what the file would hold.
Document: TypeAlias = PathLike | Mapping[str, Any]


class Day(dict[str, Any]):
    """The cars and carriers of one dispatch, with the keys of a day file. Its distances are a matrix."""

    _places: Mapping[str, int] = MappingProxyType({})

    def km(self, origin: str, destination: str) -> float:
        """The distance from one site to another, by their ids."""
        if isinstance(self["distances"], str):
            raise InputError("day: distances: is no matrix; let carhaul.read_day(day) work it out")
        return float(self["distances"][self._place(origin)][self._place(destination)])

    def _place(self, site: str) -> int:
        """Looked up afresh if the sites have been changed."""
        sites, place = self["sites"], self._places.get(site)
        if place is None or place >= len(sites) or sites[place]["id"] != site:
            self._places = {entry["id"]: place for place, entry in enumerate(sites)}
        if site not in self._places:
            raise InputError(f"the day has no site {site!r}; use the id of one of its sites")
        return self._places[site]

    def _repr_html_(self) -> str:
        carriers = sum(carrier.get("count", 1) for carrier in self["carriers"])
        rows = [
            ["Sites", "Cars", "Carriers"],
            [f"{count:,}" for count in (len(self["sites"]), len(self["cars"]), carriers)],
        ]
        return in_short(self.get("name") or "A day", f"Its keys are {', '.join(self)}.", rows, [])


class Plan(dict[str, Any]):
    """A day's plan, with the keys of a plan file: `objective`, `figures`, `trips` and `left`."""

    _planned: _native.PlannedDay | None = None

    @property
    def page(self) -> Page:
        """The map and the load sheets of the plan as it was found, for a notebook to show."""
        if self._planned is None:
            raise CarhaulError("only a plan straight from carhaul.plan() has a page")
        return Page(self._planned.html())

    def __reduce__(self) -> tuple[type[Plan], tuple[dict[str, Any]]]:
        return Plan, (dict(self),)

    def _repr_html_(self) -> str:
        rows = [["Stops", "Carrier", "Cars"]]
        for trip in self["trips"]:
            cars = sum(len(stop.get("load", [])) for stop in trip["stops"])
            rows.append([" → ".join(stop["site"] for stop in trip["stops"]), trip["carrier"], str(cars)])
        figures = self["figures"]
        finding = f"Cars carried: {figures['carried']:,}. Cars left: {figures['left']:,}. Cost: {figures['cost']:,.2f}."
        return in_short(self.get("day") or "A plan", finding, rows, [])


def read_day(day: Document) -> Day:
    """Reads and checks a day, and fills in its defaults, so that you can look at it or change it."""
    with listening("Reading", is_shown=False) as listener:
        return Day(json.loads(_native.read_day(_document("day", day), listener)))


def plan(
    day: Document,
    *,
    mix: str | None = None,
    algorithm: str | None = None,
    seed: int | None = None,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    set: Settings | None = None,
    progress: bool = True,
) -> Plan:
    """Plans one day: which cars go on which carrier, by which route.

    Args:
        day: A day file, or a dict with its keys. Its sites, carriers and cars may be frames.
        mix: "joint" or "separate", in place of the day's own.
        algorithm: "ialns", "ialns-paper", "lns", "ls", "initial", or "exact", which needs HiGHS.
        seed: Decides the search's random choices.
        iterations: Stops after this many on each thread. The plan is then reproducible.
        time_limit: Stops after this many seconds.
        threads: The cores to search on.
        set: Settings of the paper's algorithms, such as {"temperature": 50}.
        progress: Whether a long call says on standard error that it is at work.
    """
    keywords: dict[str, object] = {"mix": mix, "algorithm": algorithm, "seed": seed, "threads": threads}
    keywords |= {"iterations": iterations, "time_limit": time_limit, "set": Changes().pairs("set", set)}
    with listening("Planning", progress) as listener:
        planned = _native.plan(_document("day", day), keywords, listener)
    for text in planned.warnings():
        warn(text)
    found = Plan(json.loads(planned.to_json()))
    found._planned = planned
    return found


def check(day: Document, plan: Document, *, mix: str | None = None) -> dict[str, Any]:
    """Gives a plan's figures, or raises InvalidPlanError with the rule that it breaks.

    Args:
        day: A day file, or a dict with its keys.
        plan: A plan file, or a dict with its keys, from carhaul or from anywhere else.
        mix: "joint" or "separate", in place of the day's own.
    """
    with listening("Checking", is_shown=False) as listener:
        text = _native.check(_document("day", day), _document("plan", plan), {"mix": mix}, listener)
    figures: dict[str, Any] = json.loads(text)
    return figures


def _document(name: str, document: Document) -> str | Path:
    if isinstance(document, str | os.PathLike):
        return Path(document)
    if not isinstance(document, Mapping):
        raise InputError(f"{name}: found {document!r:.60}; give a file's path, or a dict with its keys")
    return as_json(name, document)


def as_json(name: str, document: Mapping[str, Any]) -> str:
    try:
        return json.dumps(document, default=_for_json, allow_nan=False)
    except ValueError as error:
        raise InputError(f"{name}: {error}; write finite numbers, and leave out a key that has no value") from None
    except TypeError as error:
        raise InputError(f"{name}: {error}; write numbers, text, lists and dicts") from None


def _for_json(value: Any) -> object:
    if is_frame(value):
        return _rows(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"found {value!r:.60}")


def _rows(frame: Any) -> list[dict[str, Any]]:
    """An empty cell leaves its key out."""
    if hasattr(frame, "isna"):
        frame = frame.reset_index(drop=frame.index.name is None or frame.index.name in frame.columns)
        rows = frame.astype(object).mask(frame.isna(), None).to_dict("records")
    else:
        rows = frame.lazy().collect().to_dicts()
    return [{key: _cell(key, value) for key, value in row.items() if value is not None} for row in rows]


def _cell(key: str, value: object) -> object:
    """A frame holds a name such as 101 as a number."""
    is_name = key in ("id", "from", "to", "home", "class")
    return str(value) if is_name and isinstance(value, numbers.Integral) else value
