"""Single runs of a scenario."""

from __future__ import annotations

from . import _native
from ._policy import Policy, for_the_simulation
from ._progress import listening
from ._results import HindsightResult, RunResult
from ._settings import Changes, PathLike, Settings


def run(
    scenario: PathLike,
    *,
    set: Settings | None = None,
    seed: int | None = None,
    policy: Policy | None = None,
    duties: bool = False,
    progress: bool = True,
) -> RunResult:
    """Simulates a scenario once. Nothing is written until you call the result's `save`.

    Args:
        scenario: A scenario's TOML file, or a folder with a scenario.toml.
        set: Keys to change, such as {"fleet.eight.count": 80}. A table's key takes a polars or pandas frame.
        seed: In place of the scenario's.
        policy: A function that is given each dispatch's day and returns its plan, in place of carhaul's dispatcher.
        duties: Whether to keep the table of what each driver did, even under the simple rules.
        progress: Whether a long call shows its progress on standard error.
    """
    keywords = Changes().keywords(scenario, set, seed=seed, duties=duties)
    own_policy = None if policy is None else for_the_simulation(policy)
    with listening("Reading", progress) as listener:
        report = _native.run(keywords, listener, own_policy)
    return RunResult(report)


def hindsight(
    scenario: PathLike,
    *,
    set: Settings | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    progress: bool = True,
) -> HindsightResult:
    """Plans the whole horizon knowing every car, and says how far the scenario's own dispatch lies above that.

    Args:
        time_limit: The seconds to search for, by default 240.
        iterations: A number of search steps in place of a time, which gives the same plan each time.

    The other arguments are those of `run`.
    """
    keywords = Changes().keywords(scenario, set, seed=seed, time_limit=time_limit, iterations=iterations)
    with listening("Reading", progress) as listener:
        report = _native.hindsight(keywords, listener)
    return HindsightResult(report)
