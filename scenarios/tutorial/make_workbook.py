"""Generates export.xlsx, the workbook of docs/tutorial.md: six weeks of a small haulier that does not exist.

    python scenarios/tutorial/make_workbook.py

The cities, their coordinates and their populations are real (GeoNames, CC BY 4.0), and come from
scenarios/germany. The orders, the models, the trucks and the costs are generated or made up,
and what "really happened" to the orders comes from a simple dispatcher in this script.
"""

import csv
import itertools
import math
import random
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

from openpyxl import Workbook  # type: ignore[import-untyped, unused-ignore]
from openpyxl.styles import Font  # type: ignore[import-untyped, unused-ignore]

Row = list[str | float | datetime | None]

HERE = Path(__file__).parent
SEED = 1
PLANT = "Wolfsburg"
COMPOUNDS = ["Berlin", "Hamburg", "Köln", "Frankfurt am Main", "Dresden", "Bremen", "Nuremberg", "Leipzig"]
FIRST_MONDAY = datetime(2027, 1, 11)
WEEKS = 6
TRUCKS = 12
# The fewest and the most cars on a working day, and the days that each is promised in.
OUTBOUND, OUTBOUND_PROMISE = (26, 42), 6
TRANSFERS, TRANSFER_PROMISE = (5, 11), 8
# Length and height in mm, and the share of the cars.
MODELS = {"Hatchback": (4280, 1460, 0.45), "Estate": (4770, 1500, 0.35), "SUV": (4900, 1710, 0.2)}
SLOTS = 8
COST_PER_KM, COST_PER_STOP, COST_PER_TRIP = 1.15, 30, 60
# The dispatcher sends a full truck, or one for a car that has waited this long.
PATIENCE = timedelta(days=2)
ABOUT = [
    "Generated data for carhaul's tutorial. This haulier does not exist.",
    "The cities and their coordinates are from GeoNames (www.geonames.org), under CC BY 4.0.",
]


@dataclass
class Car:
    ready: datetime
    origin: str
    destination: str
    promise: int
    # The date of its delivery, its truck, its trip and its share of the cost.
    fate: tuple[datetime, str, int, float] | None = None


@cache
def cities() -> dict[str, dict[str, str]]:
    with (HERE.parent / "germany" / "sites.csv").open(encoding="utf-8") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def sites() -> list[Row]:
    known = cities()
    rows: list[Row] = [["Site", "Type", "Latitude", "Longitude"]]
    for name in [PLANT, *COMPOUNDS]:
        kind = "Plant" if name == PLANT else "Compound"
        rows.append([name, kind, float(known[name]["lat"]), float(known[name]["lon"])])
    return rows


def road_km(start: str, end: str) -> float:
    """A quarter more than the great circle."""
    (lat, lon), (end_lat, end_lon) = (
        [math.radians(float(cities()[name][key])) for key in ("lat", "lon")] for name in (start, end)
    )
    chord = math.sin((end_lat - lat) / 2) ** 2 + math.cos(lat) * math.cos(end_lat) * math.sin((end_lon - lon) / 2) ** 2
    return 1.25 * 2 * 6371 * math.asin(math.sqrt(chord))


def after_working(start: datetime, hours: float) -> datetime:
    """Trucks work from 07:00 to 18:00 on weekdays."""
    end = start + timedelta(hours=hours)
    while end > (closing := start.replace(hour=18, minute=0, second=0, microsecond=0)):
        start = closing + timedelta(days=2 if closing.weekday() == 4 else 0, hours=13)
        end = start + (end - closing)
    return end


def next_load(waiting: list[Car], now: datetime) -> list[Car]:
    """Cars from one origin: the oldest that must leave, and those for the nearest destinations."""
    for first in waiting:
        alike = [car for car in waiting if car.origin == first.origin]
        if now - first.ready > PATIENCE or sum(car.destination == first.destination for car in alike) >= SLOTS:
            return sorted(alike, key=lambda car: road_km(first.destination, car.destination))[:SLOTS]
    return []


def drive(load: list[Car], truck: str, trip: int, now: datetime) -> datetime:
    """Takes the load to the nearest of its destinations each time. Gives the time of the truck's return."""
    route = list(dict.fromkeys([PLANT, load[0].origin]))
    while left := sorted({car.destination for car in load} - set(route)):
        route.append(min(left, key=lambda site: road_km(route[-1], site)))
    legs = list(itertools.pairwise([*route, PLANT]))
    cost = COST_PER_KM * sum(road_km(*leg) for leg in legs) + COST_PER_STOP * (len(route) - 1) + COST_PER_TRIP
    for start, end in legs:
        now = after_working(now, 0.75 + road_km(start, end) / 60)
        for car in (car for car in load if car.destination == end):
            car.fate = (datetime(now.year, now.month, now.day), truck, trip, round(cost / len(load), 2))
    return now


def dispatch(cars: list[Car], days: list[datetime]) -> None:
    home_at = {f"T{number:02}": FIRST_MONDAY for number in range(1, TRUCKS + 1)}
    trips = itertools.count(1)
    for now in (day + timedelta(hours=8) for day in days):
        for truck in [truck for truck, time in home_at.items() if time <= now]:
            if load := next_load([car for car in cars if car.ready <= now and car.fate is None], now):
                home_at[truck] = drive(load, truck, next(trips), now)


def orders() -> list[Row]:
    chance, known = random.Random(SEED), cities()
    # A compound serves a region, so its volume differs less than its city's population does.
    weights = [float(known[name]["share"]) ** 0.5 for name in COMPOUNDS]
    cars: list[tuple[datetime, str, str, int]] = []
    days = [FIRST_MONDAY + timedelta(weeks=week, days=weekday) for week in range(WEEKS) for weekday in range(5)]
    for day in days:
        lanes = [
            (PLANT, to, OUTBOUND_PROMISE) for to in chance.choices(COMPOUNDS, weights, k=chance.randint(*OUTBOUND))
        ]
        for _ in range(chance.randint(*TRANSFERS)):
            origin, destination = chance.sample(COMPOUNDS, 2)
            lanes.append((origin, destination, TRANSFER_PROMISE))
        cars += [(day + timedelta(minutes=chance.randrange(7 * 60, 18 * 60)), *lane) for lane in lanes]

    history = [Car(*car) for car in sorted(cars)]
    dispatch(history, days)
    rows: list[Row] = [
        ["Order No", "Model", "Origin", "Destination", "Ready", "Due", "Customer", "Delivered", "Truck", "Trip", "Cost"]
    ]
    for number, car in enumerate(history, start=1):
        [model] = chance.choices(list(MODELS), [share for _, _, share in MODELS.values()])
        [customer] = chance.choices(["Retail", "Leasing", "Rental"], [6, 3, 1])
        due = car.ready + timedelta(days=car.promise)
        fate: Row = list(car.fate or [None] * 4)
        rows.append([f"A{number:05}", model, car.origin, car.destination, car.ready, due, customer, *fate])
    return rows


def sheets() -> dict[str, list[Row]]:
    models: list[Row] = [[name, length, height] for name, (length, height, _) in MODELS.items()]
    trucks: list[Row] = [[f"T{number:02}", PLANT, SLOTS, COST_PER_KM] for number in range(1, TRUCKS + 1)]
    return {
        "Orders": orders(),
        "Sites": sites(),
        "Models": [["Model", "Length (mm)", "Height (mm)"], *models],
        "Trucks": [["Truck", "Depot", "Capacity", "Cost per km (EUR)"], *trucks],
        "About": [[line] for line in ABOUT],
    }


def main() -> None:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for name, rows in sheets().items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for column in sheet.columns:
            column[0].font = Font(bold=True)
            sheet.column_dimensions[column[0].column_letter].width = 3 + max(len(str(cell.value)) for cell in column)
            for cell in column:
                if cell.is_date:
                    cell.number_format = "yyyy-mm-dd" if column[0].value == "Delivered" else "yyyy-mm-dd hh:mm"
    workbook.save(HERE / "export.xlsx")


if __name__ == "__main__":
    main()
