"""A dispatch policy that is a Python function."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import Any, TypeAlias

from . import _native
from ._days import Day, Plan, as_json
from ._errors import InputError, InvalidPlanError


class DispatchDay(Day):
    """The day that a policy is given: the cars that wait, valued by urgency, and the free carriers.

    It is the policy's own copy, to change at will. The plan is checked against the day as it really is.
    """

    now: datetime
    """The time of this dispatch."""
    ready_at: dict[str, datetime]
    """When each car became ready, by its id."""
    promised_at: dict[str, datetime]
    """When each car should be delivered, by its id."""
    returns: dict[str, list[datetime]]
    """For each entry of `carriers`, by its id, when the trips of those that are away should end, the soonest first."""

    def __init__(self, dispatch: _native.Dispatch) -> None:
        super().__init__(json.loads(dispatch.day))
        self._dispatch = dispatch
        outlook = json.loads(dispatch.outlook)
        cars, carriers = ([entry["id"] for entry in self[key]] for key in ("cars", "carriers"))
        self.now = datetime.fromisoformat(outlook["now"])
        self.ready_at = dict(zip(cars, _times(outlook["ready_at"]), strict=True))
        self.promised_at = dict(zip(cars, _times(outlook["promised_at"]), strict=True))
        self.returns = dict(zip(carriers, map(_times, outlook["returns"]), strict=True))

    def plan(self) -> Plan:
        """Plans the day as you have changed it, with the scenario's planner, effort and seed.

        It goes by the cars' values. On an unchanged day that is dispatch by urgency, whatever the scenario chooses.
        """
        return Plan(json.loads(self._dispatch.plan(as_json("day", self))))

    def later_dispatches(self, count: int) -> list[datetime]:
        """The times of the next so many dispatches."""
        return _times(json.loads(self._dispatch.later_dispatches(count)))

    def likely_cars(self, days: int, sample: int = 0) -> list[dict[str, Any]]:
        """Imagined cars from now until the end of so many more days. Each `sample` is another future.

        Each has `id`, `from`, `to`, `class`, `kg`, `ready_at` and `promised_at`. None is one that really comes.
        """
        cars: list[dict[str, Any]] = json.loads(self._dispatch.likely_cars(days, sample))
        for car in cars:
            car["class"] = self["classes"][car["class"]]
            car["ready_at"], car["promised_at"] = _times([car["ready_at"], car["promised_at"]])
        return cars

    def __reduce__(self) -> tuple[type[Day], tuple[dict[str, Any]]]:
        """A copy is a plain day, for `carhaul.plan`."""
        return Day, (dict(self),)


# It returns a plan with the keys of a plan file, or just the list of its trips.
Policy: TypeAlias = Callable[[DispatchDay], Mapping[str, Any] | Sequence[Mapping[str, Any]]]


def for_the_simulation(policy: Policy) -> tuple[str, Callable[[_native.Dispatch], str]]:
    """The policy's name, and the function that the native part calls."""
    if not callable(policy):
        mend = 'give a function, or choose one of carhaul\'s with set={"policy.dispatch": "promises"}'
        raise InputError(f"policy: found {policy!r:.60}; {mend}")

    def plan_as_text(dispatch: _native.Dispatch) -> str:
        day = DispatchDay(dispatch)
        place = f"the plan for the dispatch of {day.now} is invalid"
        plan = policy(day)
        if isinstance(plan, str) or not isinstance(plan, Mapping | Sequence):
            raise InvalidPlanError(f"{place}: the policy returned {plan!r:.60}; return a plan, or [] to send nothing")
        try:
            return as_json(place, plan if isinstance(plan, Mapping) else {"trips": plan})
        except InputError as error:
            raise InvalidPlanError(str(error)) from None

    return getattr(policy, "__name__", type(policy).__name__), plan_as_text


def _times(texts: list[str]) -> list[datetime]:
    return [datetime.fromisoformat(text) for text in texts]
