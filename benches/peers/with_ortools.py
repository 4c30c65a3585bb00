"""Plans a day with the routing library of OR-Tools. Each car is an optional node, or a pair of them for a transfer."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2, routing_parameters_pb2  # type: ignore[import-untyped]

import command
from problem import Problem, Refusal
from routes import Route, Visit

DEPOT = 0


class Model:
    """Node 0 is the depot, and node n is `visits[n - 1]`. A pickup's node is followed by its delivery's."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.visits = [Visit(car, is_pickup=False) for car in problem.deliveries]
        for car in problem.shipments:
            self.visits += [Visit(car, is_pickup=True), Visit(car, is_pickup=False)]
        self.vehicles = [carrier for carrier in problem.carriers for _ in range(carrier.count)]
        self.nodes = pywrapcp.RoutingIndexManager(1 + len(self.visits), len(self.vehicles), DEPOT)
        self.routing = pywrapcp.RoutingModel(self.nodes)

        sites = [problem.home] + [visit.site for visit in self.visits]
        km = [[problem.km[start][end] for end in sites] for start in sites]
        self.add_costs(km)
        self.add_trip_limit(km)
        self.add_slots()
        self.add_cars()

    def add_costs(self, km: list[list[int]]) -> None:
        # Matrices, as a callback into Python would slow the search down.
        costs_by_rate = {}
        for rate in sorted({carrier.cost_per_km for carrier in self.problem.carriers}):
            costs_by_rate[rate] = self.routing.RegisterTransitMatrix([[rate * leg for leg in row] for row in km])
        for vehicle, carrier in enumerate(self.vehicles):
            self.routing.SetArcCostEvaluatorOfVehicle(costs_by_rate[carrier.cost_per_km], vehicle)
            self.routing.SetFixedCostOfVehicle(carrier.cost_per_trip, vehicle)

    def add_trip_limit(self, km: list[list[int]]) -> None:
        if self.problem.max_trip_km is not None:
            self.routing.AddDimension(self.routing.RegisterTransitMatrix(km), 0, self.problem.max_trip_km, True, "km")

    def add_slots(self) -> None:
        """The solver chooses the load at the start. As a load is never below 0, it covers the route's deliveries."""
        for size in range(len(self.vehicles[0].capacity)):
            changes = [visit.car.load[size] * (1 if visit.is_pickup else -1) for visit in self.visits]
            capacities = [carrier.capacity[size] for carrier in self.vehicles]
            transit = self.routing.RegisterUnaryTransitVector([0, *changes])
            self.routing.AddDimensionWithVehicleCapacity(transit, 0, capacities, False, f"class {size}")

    def add_cars(self) -> None:
        for node, visit in enumerate(self.visits, start=1):
            index = self.nodes.NodeToIndex(node)
            if not visit.car.required:
                # A transfer that is left loses its prize once.
                self.routing.AddDisjunction([index], 0 if visit.is_pickup else visit.car.prize)
            if visit.is_pickup:
                delivery = self.nodes.NodeToIndex(node + 1)
                self.routing.AddPickupAndDelivery(index, delivery)
                self.routing.solver().Add(self.routing.VehicleVar(index) == self.routing.VehicleVar(delivery))

    def routes_of(self, solution: pywrapcp.Assignment) -> list[Route]:
        routes = []
        for vehicle, carrier in enumerate(self.vehicles):
            visits = []
            index = solution.Value(self.routing.NextVar(self.routing.Start(vehicle)))
            while not self.routing.IsEnd(index):
                visits.append(self.visits[self.nodes.IndexToNode(index) - 1])
                index = solution.Value(self.routing.NextVar(index))
            routes.append(Route(carrier, visits))
        return routes


def solve(problem: Problem, seconds: float, seed: int) -> list[Route] | None:
    if problem.times:
        raise Refusal("timing", "this driver has no clock")
    model = Model(problem)
    model.routing.solver().ReSeed(seed)
    solution = model.routing.SolveWithParameters(settings_for(seconds))
    return None if solution is None else model.routes_of(solution)


def settings_for(seconds: float) -> routing_parameters_pb2.RoutingSearchParameters:
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    return settings


if __name__ == "__main__":
    command.run("OR-Tools", solve)
