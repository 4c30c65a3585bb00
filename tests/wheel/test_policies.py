"""Dispatch policies that are Python functions."""

import copy
from datetime import datetime

import carhaul
import pytest
from conftest import TRIP_COST

HIRED = {"id": "spot", "home": "W", "slots": [2, 1, 1], "count": 2, "hired": True, "cost_per_km": 3}
ROAMING = {
    "operations": {"driver_rules": "eu", "dispatch_until": "16:00"},
    "fleet.own.roams": True,
    "fleet.own.home_by": "fri 20:00",
    "fleet.own.cost_per_night_out": 30,
}
STRICT = {
    "operations": {"driver_rules": "eu", "max_trip_hours": 30, "max_moves": 1},
    "fleet.own.cost_per_move": 15,
    "policy.expedite": True,
}


def around_the_triangle(day):
    stops = [
        {"site": "W", "load": ["007", "008"]},
        {"site": "A", "unload": ["007"], "load": ["009"]},
        {"site": "B", "unload": ["008", "009"]},
        {"site": "W"},
    ]
    return [{"carrier": "own", "stops": stops}] if day.now == datetime(2027, 3, 3, 8) else []


def test_a_plan_made_by_hand_is_driven_and_the_report_names_its_policy():
    result = carhaul.run("listed.toml", policy=around_the_triangle, set={"policy.dispatch": "promises"})
    assert result.trips.select("dispatched_at", "cost").rows() == [(datetime(2027, 3, 3, 8), TRIP_COST)]
    assert "“around_the_triangle” chose the trips" in result.details[0]
    assert "Promises" not in dict(result.summary["assumptions"])


@pytest.mark.parametrize("settings", [{}, {"policy.mix": "dedicated"}, {"fleet": [HIRED]}, STRICT, ROAMING])
def test_passing_each_day_to_the_planner_is_dispatch_by_urgency(settings):
    def second_thoughts(day):
        cars, day["cars"] = day["cars"], []
        day.plan()
        day["cars"] = cars
        return day.plan()

    own = carhaul.run("random.toml", set=settings, policy=second_thoughts)
    assert own.kpis["trips"] > 10
    assert own.legs.equals(carhaul.run("random.toml", set=settings).legs)


def test_a_policy_sees_the_promises_the_calendar_and_the_carriers_that_are_away():
    days = []

    def watch(day):
        days.append((day, day.later_dispatches(2)))
        return day.plan()

    settings = {"operations.dispatch_at": ["08:00", "12:00"], "demand.outbound.promise_days": 2}
    carhaul.run("listed.toml", set=settings, policy=watch)
    (first, later), (second, _) = days[:2]
    assert (first.ready_at["008"], first.promised_at["008"]) == (
        datetime(2027, 3, 1, 6, 30),
        datetime(2027, 3, 3, 6, 30),
    )
    assert later == [datetime(2027, 3, 1, 12), datetime(2027, 3, 2, 8)]
    assert first.km("A", "B") == 160
    # 480 km take eight hours.
    assert (second.returns, second["carriers"][0]["count"]) == ({"own": [datetime(2027, 3, 1, 16)]}, 3)
    with pytest.raises(carhaul.CarhaulError, match="this dispatch is over"):
        first.plan()
    assert carhaul.plan(copy.deepcopy(first), iterations=100)["figures"]["cost"] == TRIP_COST


def test_imagined_cars_follow_the_stated_volume():
    futures = []

    def imagine(day):
        futures.extend([] if futures else [day.likely_cars(200, sample) for sample in (0, 1)])
        return []

    carhaul.run("random.toml", policy=imagine)
    assert futures[0] != futures[1]
    # 6.5 a day, and the count of 1,300 has a deviation of 36.
    assert len(futures[0]) == pytest.approx(1300, abs=150)
    assert {car["class"] for car in futures[0]} <= {"small", "medium", "large"}
    assert all(car["ready_at"] < car["promised_at"] for car in futures[0])


def with_more_slots(day):
    day["carriers"][0]["slots"] = [9, 9, 9]
    return day.plan()


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        (with_more_slots, "slot"),
        (lambda day: [{"carrier": "owm", "stops": []}], 'no carrier "owm"; did you mean "own"'),
        (lambda day: None, r"returned None; return a plan, or \[\]"),
        (lambda day: [{"carrier": object()}], "found <object"),
    ],
)
def test_an_invalid_plan_ends_the_run(policy, message):
    with pytest.raises(carhaul.InvalidPlanError, match=f"dispatch of 2027-03-01 08:00:00 is invalid: .*{message}"):
        carhaul.run("listed.toml", set={"fleet.own.slots": [0, 0, 1]}, policy=policy)


def test_an_exception_in_the_policy_reaches_the_caller_at_once():
    calls = []

    def divide(day):
        calls.append(day.now)
        return 1 / 0

    with pytest.raises(ZeroDivisionError) as raised:
        carhaul.run("listed.toml", set={"operations.dispatch_at": ["08:00", "09:00"]}, policy=divide)
    assert (len(calls), raised.traceback[-1].name) == (1, "divide")
