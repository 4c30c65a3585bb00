"""Generates export.xlsx, the workbook of docs/tutorial.md: six weeks of a small haulier that does not exist.

    python scenarios/tutorial/make_workbook.py

The cities, their coordinates and their populations are real (GeoNames, CC BY 4.0), and come from
scenarios/germany. The orders, the models, the trucks and the costs are generated or made up.
"""

import csv
import random
from datetime import datetime, timedelta
from pathlib import Path

from openpyxl import Workbook  # type: ignore[import-untyped, unused-ignore]
from openpyxl.styles import Font  # type: ignore[import-untyped, unused-ignore]

Row = list[str | float | datetime]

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
ABOUT = [
    "Generated data for carhaul's tutorial. This haulier does not exist.",
    "The cities and their coordinates are from GeoNames (www.geonames.org), under CC BY 4.0.",
]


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


def orders() -> list[Row]:
    chance, known = random.Random(SEED), cities()
    # A compound serves a region, so its volume differs less than its city's population does.
    weights = [float(known[name]["share"]) ** 0.5 for name in COMPOUNDS]
    cars: list[tuple[datetime, str, str, int]] = []
    for day in (FIRST_MONDAY + timedelta(weeks=week, days=weekday) for week in range(WEEKS) for weekday in range(5)):
        lanes = [
            (PLANT, to, OUTBOUND_PROMISE) for to in chance.choices(COMPOUNDS, weights, k=chance.randint(*OUTBOUND))
        ]
        for _ in range(chance.randint(*TRANSFERS)):
            origin, destination = chance.sample(COMPOUNDS, 2)
            lanes.append((origin, destination, TRANSFER_PROMISE))
        cars += [(day + timedelta(minutes=chance.randrange(7 * 60, 18 * 60)), *lane) for lane in lanes]

    rows: list[Row] = [["Order No", "Model", "Origin", "Destination", "Ready", "Due", "Customer"]]
    for number, (ready, origin, destination, promise) in enumerate(sorted(cars), start=1):
        [model] = chance.choices(list(MODELS), [share for _, _, share in MODELS.values()])
        [customer] = chance.choices(["Retail", "Leasing", "Rental"], [6, 3, 1])
        rows.append([f"A{number:05}", model, origin, destination, ready, ready + timedelta(days=promise), customer])
    return rows


def sheets() -> dict[str, list[Row]]:
    models: list[Row] = [[name, length, height] for name, (length, height, _) in MODELS.items()]
    trucks: list[Row] = [[f"T{number:02}", PLANT, 8, 1.15] for number in range(1, TRUCKS + 1)]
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
                    cell.number_format = "yyyy-mm-dd hh:mm"
    workbook.save(HERE / "export.xlsx")


if __name__ == "__main__":
    main()
