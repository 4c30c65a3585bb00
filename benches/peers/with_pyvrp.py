"""Plans a day with PyVRP. A delivery is a client with a prize, and a transfer is a shipment."""

from collections import Counter
from typing import Any

import numpy as np
import pyvrp
from pyvrp.search import NeighbourhoodParams, PerturbationParams
from pyvrp.stop import MaxRuntime

import command
from problem import Car, Carrier, Problem, Times
from routes import Route, Visit


def solve(problem: Problem, seconds: float, seed: int) -> list[Route] | None:
    data = model_of(problem)
    result = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False, params=settings_for(problem))
    if not result.is_feasible():
        return None
    return [route_of(problem, route) for route in result.best.routes()]


def model_of(problem: Problem) -> pyvrp.ProblemData:
    clients = [client_of(car, problem.times) for car in problem.deliveries]
    shipments = [
        pyvrp.Shipment(car.origin, car.destination, amount=car.load, prize=car.prize, required=car.required)
        for car in problem.shipments
    ]
    # PyVRP's stubs give its matrices a type that no array has.
    km: Any = np.array(problem.km, dtype=np.int64)
    driving: Any = np.array(problem.times.driving, dtype=np.int64) if problem.times else np.zeros_like(km)
    return pyvrp.ProblemData(
        # Only PyVRP's plots use coordinates.
        locations=[pyvrp.Location(0, 0) for _ in problem.sites],
        clients=clients,
        depots=[pyvrp.Depot(problem.home)],
        vehicle_types=[vehicle_type(carrier, problem) for carrier in problem.carriers],
        distance_matrices=[km],
        duration_matrices=[driving],
        shipments=shipments,
    )


def client_of(car: Car, times: Times | None) -> pyvrp.Client:
    keys: dict[str, Any] = {"delivery": car.load, "prize": car.prize, "required": car.required}
    if times:
        keys["service_duration"] = times.stops[car.destination]
        if window := times.windows[car.destination]:
            keys["tw_early"], keys["tw_late"] = max(0, window[0]), window[1]
    return pyvrp.Client(car.destination, **keys)


def vehicle_type(carrier: Carrier, problem: Problem) -> pyvrp.VehicleType:
    unlimited = pyvrp.VehicleType(
        num_available=carrier.count,
        capacity=carrier.capacity,
        fixed_cost=carrier.cost_per_trip,
        unit_distance_cost=carrier.cost_per_km,
    )
    ends = problem.times.longest_trip if problem.times else None
    return unlimited.replace(max_distance=problem.max_trip_km, tw_late=ends, start_late=0)


def settings_for(problem: Problem) -> pyvrp.SolveParams:
    cars = problem.deliveries + problem.shipments
    # An overload must be able to cost more than it brings. Far above that, the search is slow to lower the penalty.
    most_at_stake = max((at_stake(problem, car) for car in cars), default=0)
    penalty = pyvrp.PenaltyParams(max_penalty=max(1, 2 * most_at_stake))
    if len(cars) < len(problem.sites):
        return pyvrp.SolveParams(penalty=penalty)
    # Where cars share sites, the usual 50 neighbours of a car may all be at its own, and no move leads elsewhere.
    # More neighbours leave time for fewer iterations, which a shorter history and smaller steps suit.
    return pyvrp.SolveParams(
        penalty=penalty,
        neighbourhood=NeighbourhoodParams(num_neighbours=neighbour_count(cars)),
        ils=pyvrp.IteratedLocalSearchParams(history_length=20, exhaustive_on_best=False),
        perturbation=PerturbationParams(max_perturbations=10),
    )


def at_stake(problem: Problem, car: Car) -> int:
    """The most that one more slot could be worth: the car's prize, or a trip of its own if it must ride."""
    if not car.required:
        return car.prize
    home, km = problem.home, problem.km
    trip_km = km[home][car.origin] + km[car.origin][car.destination] + km[car.destination][home]
    return max(carrier.cost_per_trip + carrier.cost_per_km * trip_km for carrier in problem.carriers)


def neighbour_count(cars: list[Car]) -> int:
    at_busiest_site = max(Counter(car.destination for car in cars).values())
    return min(500, max(50, 4 * at_busiest_site))


def route_of(problem: Problem, route: pyvrp.Route) -> Route:
    visits = []
    for activity in route.schedule():
        if activity.is_client():
            visits.append(Visit(problem.deliveries[activity.idx], is_pickup=False))
        elif activity.is_shipment():
            visits.append(Visit(problem.shipments[activity.idx], is_pickup=activity.is_pickup()))
    return Route(problem.carriers[route.vehicle_type()], visits)


if __name__ == "__main__":
    command.run("PyVRP", solve)
