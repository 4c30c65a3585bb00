"""A library's routes, which visit one car at a time, as the trips of a plan file."""

from dataclasses import asdict, dataclass, field
from itertools import groupby

from problem import Car, Carrier, Json, Problem


@dataclass(frozen=True)
class Visit:
    car: Car
    is_pickup: bool

    @property
    def site(self) -> int:
        return self.car.origin if self.is_pickup else self.car.destination


@dataclass(frozen=True)
class Route:
    carrier: Carrier
    # A car that starts at home has no visit for its pickup.
    visits: list[Visit]


@dataclass
class Stop:
    site: str
    unload: list[str] = field(default_factory=list)
    load: list[str] = field(default_factory=list)


def plan_of(problem: Problem, routes: list[Route]) -> Json:
    return {"trips": [trip_of(problem, route) for route in routes if route.visits]}


def trip_of(problem: Problem, route: Route) -> Json:
    home = problem.sites[problem.home]
    from_home = [visit.car.id for visit in route.visits if visit.car.origin == problem.home]
    stops = [Stop(home, load=from_home), *stops_on_the_way(problem, route), Stop(home)]
    return {"carrier": route.carrier.id, "stops": [asdict(stop) for stop in stops]}


def stops_on_the_way(problem: Problem, route: Route) -> list[Stop]:
    visits = route.visits if problem.revisit else gathered_by_site(route.visits)
    stops = []
    for site, visits_there in groupby(visits, key=lambda visit: visit.site):
        stop = Stop(problem.sites[site])
        for visit in visits_there:
            cars = stop.load if visit.is_pickup else stop.unload
            cars.append(visit.car.id)
        stops.append(stop)
    return stops


def gathered_by_site(visits: list[Visit]) -> list[Visit]:
    """Moves each visit up to the first at its site. A day without revisits has only deliveries, so the load fits."""
    sites = [visit.site for visit in visits]
    return sorted(visits, key=lambda visit: sites.index(visit.site))
