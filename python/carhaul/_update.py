"""New tables for a scenario."""

from __future__ import annotations

import os
from collections.abc import Sequence

from . import _native
from ._progress import listening
from ._settings import Changes, PathLike, Settings


def update(
    scenario: PathLike,
    *,
    orders: PathLike | Sequence[PathLike] = (),
    sites: PathLike | None = None,
    workbook: PathLike | None = None,
    append: bool = False,
    set: Settings | None = None,
) -> list[str]:
    """Gives a scenario new tables and keeps all that you typed in it. Returns what has changed, in sentences.

    Args:
        scenario: A scenario's TOML file, or a folder with a scenario.toml. It is rewritten, unless the call is refused.
        orders: A file of orders, or several that are read as one table.
        sites: A file of sites.
        workbook: An export, whose sheets replace those that the scenario reads from a workbook.
        append: Whether the new rows come on top of the scenario's. A row then replaces the earlier of its id.
        set: Keys that say how to read the tables, such as {"demand.orders.date_order": "dmy"}. The scenario keeps them.
    """
    files = [orders] if isinstance(orders, str | os.PathLike) else orders
    keywords = Changes().keywords(scenario, set, orders=files, sites=sites, workbook=workbook, append=append)
    with listening("Reading", False) as listener:
        return _native.update(keywords, listener)
