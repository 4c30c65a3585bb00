"""A day as a routing library sees it: one depot, whole numbers, and a load dimension for each class and for weight.

The drivers model only what gives the day's own problem. Any other key is refused by its name.
"""

import math
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

# Both libraries work in integers. Costs and values are in hundredths.
MONEY_SCALE = 100
# Times are in these parts of an hour. So are distances of a km, unless they are whole, and money is then as much finer.
FINE = 1000


class Refusal(Exception):
    def __init__(self, key: str, reason: str) -> None:
        super().__init__(f"cannot model {key}: {reason}")


@dataclass(frozen=True)
class Carrier:
    id: str
    count: int
    # For each class, the slots of it and above. A load fits exactly if it fits each of these.
    # The payload follows, on a day that has any.
    capacity: list[int]
    cost_per_km: int
    cost_per_trip: int


@dataclass(frozen=True)
class Car:
    id: str
    origin: int
    destination: int
    # 1 for its own class and each below, and 0 for those above. Then its weight, on a day with payloads.
    load: list[int]
    prize: int
    required: bool


@dataclass(frozen=True)
class Times:
    driving: list[list[int]]
    # For each site.
    windows: list[tuple[int, int] | None]
    stops: list[int]
    longest_trip: int | None


@dataclass(frozen=True)
class Problem:
    sites: list[str]
    home: int
    km: list[list[int]]
    max_trip_km: int | None
    revisit: bool
    carriers: list[Carrier]
    # The cars that start at the carriers' home, and the others.
    deliveries: list[Car]
    shipments: list[Car]
    times: Times | None


def problem_of(day: Json) -> Problem:
    labels = {"format", "name", "allow_implausible"}
    parts = {"classes", "weights", "rules", "timing", "sites", "distances", "carriers", "cars"}
    refuse_other_keys(day, "", labels | parts)
    if day.get("format", 1) != 1:
        raise Refusal("format", "only format 1 is known")
    for site in day["sites"]:
        refuse_other_keys(site, "sites.", {"id", "kind", "x", "y", "lat", "lon", "open", "minutes_per_stop"})
    weights = {"travel": 1, "value": 1, "carrier": 1} | day.get("weights", {})
    refuse_other_keys(weights, "weights.", {"travel", "value", "carrier"})

    sites = [site["id"] for site in day["sites"]]
    home = sites.index(only_home(day["carriers"]))
    km = distances_of(day)
    units = 1 if all(leg == int(leg) for row in km for leg in row) else FINE
    weights |= {"value": units * weights["value"], "carrier": units * weights["carrier"]}
    has_payloads = any(entry.get("payload_kg") is not None for entry in day["carriers"])
    # A carrier without a payload could take all the cars.
    no_payload = sum(entry.get("kg") or 0 for entry in day["cars"]) if has_payloads else None
    cars = [car_of(entry, sites, day["classes"], weights, has_payloads) for entry in day["cars"]]
    if any(car.destination == home for car in cars):
        raise Refusal("cars.to", "a car goes to the carriers' home, and a route could then pass it on the way")
    shipments = [car for car in cars if car.origin != home]

    rules = day.get("rules", {})
    check_rules(rules, has_shipments=bool(shipments))
    return Problem(
        sites=sites,
        home=home,
        km=[[rounded_up(units * leg) for leg in row] for row in km],
        max_trip_km=None if rules.get("max_trip_km") is None else math.floor(units * rules["max_trip_km"]),
        revisit=rules.get("revisit", False),
        carriers=[carrier_of(entry, weights, no_payload) for entry in day["carriers"] if entry.get("count", 1) > 0],
        deliveries=[car for car in cars if car.origin == home],
        shipments=shipments,
        times=times_of(day, km, cars) if day.get("timing") else None,
    )


def refuse_other_keys(entry: Json, prefix: str, known: set[str]) -> None:
    for key, value in entry.items():
        if key not in known and value is not None:
            raise Refusal(prefix + key, "the drivers have no such rule")


def check_rules(rules: Json, has_shipments: bool) -> None:
    refuse_other_keys(rules, "rules.", {"max_trip_km", "max_trip_hours", "revisit", "mix"})
    if rules.get("mix", "joint") != "joint":
        raise Refusal("rules.mix", "a route cannot be kept to one kind of car")
    if has_shipments and not rules.get("revisit", False):
        raise Refusal("rules.revisit", "it must be true with transfers, as a route may stop at a site twice")


def only_home(carriers: list[Json]) -> str:
    homes: set[str] = {carrier["home"] for carrier in carriers}
    if len(homes) != 1:
        raise Refusal("carriers.home", f"the carriers must have one home, not {len(homes)}")
    return homes.pop()


def carrier_of(entry: Json, weights: Json, no_payload: float | None) -> Carrier:
    known = {"id", "home", "count", "slots", "cost_per_km", "cost_per_stop", "cost_per_trip", "payload_kg"}
    refuse_other_keys(entry, "carriers.", known)
    if entry.get("cost_per_stop", 0) != 0:
        raise Refusal("carriers.cost_per_stop", "it must be 0")
    slots = entry["slots"]
    payload = no_payload if entry.get("payload_kg") is None else entry["payload_kg"]
    weight = [] if payload is None else [math.floor(payload)]
    return Carrier(
        id=entry["id"],
        count=entry.get("count", 1),
        capacity=[sum(slots[size:]) for size in range(len(slots))] + weight,
        cost_per_km=money(weights["travel"] * entry.get("cost_per_km", 1), "carriers.cost_per_km"),
        cost_per_trip=money(weights["carrier"] * entry.get("cost_per_trip", 1), "carriers.cost_per_trip"),
    )


def car_of(entry: Json, sites: list[str], classes: list[str], weights: Json, has_payloads: bool) -> Car:
    refuse_other_keys(entry, "cars.", {"id", "from", "to", "class", "value", "required", "kg"})
    weight = [whole(entry.get("kg") or 0, "cars.kg", "whole kg")] if has_payloads else []
    own_size = classes.index(entry["class"])
    return Car(
        id=entry["id"],
        origin=sites.index(entry["from"]),
        destination=sites.index(entry["to"]),
        load=[1 if size <= own_size else 0 for size in range(len(classes))] + weight,
        prize=money(weights["value"] * entry.get("value", 0), "cars.value"),
        required=entry.get("required", False),
    )


def distances_of(day: Json) -> list[list[float]]:
    distances = day["distances"]
    if isinstance(distances, list):
        return distances
    if not all("x" in site for site in day["sites"]):
        raise Refusal("distances", "give a matrix, or sites with x and y")
    points = [(site["x"], site["y"]) for site in day["sites"]]
    km = [[math.dist(start, end) for end in points] for start in points]
    # Python's round() takes a half to the even number, and carhaul takes it up.
    return km if distances == "euclidean" else [[math.floor(leg + 0.5) for leg in row] for row in km]


def times_of(day: Json, km: list[list[float]], cars: list[Car]) -> Times:
    timing, sites = day["timing"], day["sites"]
    refuse_other_keys(timing, "timing.", {"speed_kmh", "minutes_per_stop"})
    if len({car.origin for car in cars}) > 1 or len({car.destination for car in cars}) < len(cars):
        raise Refusal("timing", "each car is a stop of its own, so all must go from home to different sites")
    if any(site.get("open") is not None and len(site["open"]) != 1 for site in sites):
        raise Refusal("sites.open", "a site can have one window")
    windows = [site["open"][0] if site.get("open") else None for site in sites]
    minutes = [site.get("minutes_per_stop", timing.get("minutes_per_stop", 0)) for site in sites]
    longest = day.get("rules", {}).get("max_trip_hours")
    return Times(
        driving=[[rounded_up(FINE * leg / timing["speed_kmh"]) for leg in row] for row in km],
        windows=[(rounded_up(FINE * pair[0]), math.floor(FINE * pair[1])) if pair else None for pair in windows],
        stops=[rounded_up(FINE * stop / 60) for stop in minutes],
        longest_trip=None if longest is None else math.floor(FINE * longest),
    )


def rounded_up(number: float) -> int:
    """So that a route that keeps a limit in whole numbers really keeps it."""
    return math.ceil(number - 1e-6)


def money(amount: float, key: str) -> int:
    return whole(MONEY_SCALE * amount, key, "whole hundredths, once weighted")


def whole(number: float, key: str, unit: str) -> int:
    if abs(number - round(number)) > 1e-6:
        raise Refusal(key, f"it must be in {unit}")
    return round(number)
