"""Holds a simple dispatch policy against carhaul's own and against hindsight, on the same cars.

Usage: python examples/own_policy.py [SCENARIO]

The scenario should replay listed orders with no warm-up, and run on until every car has left.
"""

import sys
from datetime import timedelta
from pathlib import Path

import carhaul

# A car that is due within so many days of the next dispatch cannot wait for it.
DAYS_ON_THE_ROAD = 2
HINDSIGHT_ITERATIONS = 200_000


def full_or_due(day: carhaul.DispatchDay) -> carhaul.Plan:
    """A car must go once its promise is near. Until then it is worth only its share of a full, direct trip."""
    carrier = day["carriers"][0]
    last_moment = day.later_dispatches(1)[0] + timedelta(days=DAYS_ON_THE_ROAD)
    for car in day["cars"]:
        km = day.km(car["from"], car["to"]) + day.km(car["to"], car["from"])
        trip_cost = carrier["cost_per_trip"] + carrier["cost_per_stop"] + km * carrier["cost_per_km"]
        car["value"] = 1.2 * trip_cost / sum(carrier["slots"])
        car["required"] = day.promised_at[car["id"]] < last_moment
    return day.plan()


def trip_cost_per_car(result: carhaul.RunResult) -> float:
    """Owning the fleet costs the same under each policy, and is left out."""
    return float(result.trips["cost"].sum()) / int(result.cars["trip"].count())


def main() -> None:
    scenario = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1] / "scenarios" / "replay"
    by_promises = {"policy.dispatch": "promises"}
    results = {
        "full or due": carhaul.run(scenario, policy=full_or_due),
        "promises": carhaul.run(scenario, set=by_promises),
        "hindsight": carhaul.hindsight(scenario, set=by_promises, iterations=HINDSIGHT_ITERATIONS),
    }
    least = trip_cost_per_car(results["hindsight"])
    print(f"{'policy':12}{'trip cost per car':>19}{'above hindsight':>17}{'on time':>9}{'left':>6}")
    for name, result in results.items():
        cost, kpis = trip_cost_per_car(result), result.kpis
        print(f"{name:12}{cost:19.2f}{cost / least - 1:17.1%}{kpis['on_time_rate']:9.1%}{kpis['cars_waiting']:6}")


if __name__ == "__main__":
    main()
