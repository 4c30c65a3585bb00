"""Simulates and plans the delivery of new cars on auto-carriers.

    import carhaul

    result = carhaul.run("my-study", set={"fleet.eight.count": 80})
    result.kpis["cost_per_car"]
    result.cars                  # a polars frame
    result.save("output/eighty")

Each function does what the command of its name does, and gives the same figures for the same seed.
"""

from . import _native
from ._days import Day, Plan, check, plan, read_day
from ._errors import CarhaulError, CarhaulWarning, InputError, InvalidPlanError, OutputError, ToolError
from ._page import Page
from ._policy import DispatchDay, Policy
from ._results import HindsightResult, Result, RunResult, StudyResult, TomorrowResult
from ._runs import hindsight, run
from ._studies import backtest, brief, compare, design_fleet, quote, size_fleet, sweep
from ._tomorrow import tomorrow
from ._update import update

__version__: str = _native.VERSION

__all__ = [
    "CarhaulError",
    "CarhaulWarning",
    "Day",
    "DispatchDay",
    "HindsightResult",
    "InputError",
    "InvalidPlanError",
    "OutputError",
    "Page",
    "Plan",
    "Policy",
    "Result",
    "RunResult",
    "StudyResult",
    "TomorrowResult",
    "ToolError",
    "backtest",
    "brief",
    "check",
    "compare",
    "design_fleet",
    "hindsight",
    "plan",
    "quote",
    "read_day",
    "run",
    "size_fleet",
    "sweep",
    "tomorrow",
    "update",
]
