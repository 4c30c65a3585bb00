"""The benchmark's drivers for PyVRP and OR-Tools, on days whose optimum is paper arithmetic."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest
from conftest import REPOSITORY, carhaul

Json = dict[str, Any]

pytestmark = pytest.mark.parametrize("driver", ["with_pyvrp.py", "with_ortools.py"])


def car(name: str, origin: str, destination: str, size: str = "small", **keys: Any) -> Json:
    return {"id": name, "from": origin, "to": destination, "class": size, **keys}


def day_with(cars: list[Json], carrier: Json | None = None, **keys: Any) -> Json:
    """W, A and B lie in a row, 100 km apart. A trip to A costs 1.5 × 200 + 20 = 320, and one to B 620."""
    truck = {"id": "truck", "home": "W", "slots": [1, 1], "cost_per_km": 1.5, "cost_per_trip": 20}
    return {
        "classes": ["small", "large"],
        "rules": {"revisit": True},
        "sites": [{"id": "W", "kind": "warehouse"}, {"id": "A", "kind": "dc"}, {"id": "B", "kind": "dc"}],
        "distances": [[0, 100, 200], [100, 0, 100], [200, 100, 0]],
        "carriers": [truck | (carrier or {})],
        "cars": cars,
    } | keys


def drive(driver: str, day: Json, folder: Path) -> subprocess.CompletedProcess[str]:
    (folder / "day.json").write_text(json.dumps(day), encoding="utf-8")
    line = [sys.executable, REPOSITORY / "benches" / "peers" / driver, "day.json", "--seconds", "1"]
    return subprocess.run(line, cwd=folder, capture_output=True, encoding="utf-8")


def objective(driver: str, day: Json, folder: Path) -> float:
    done = drive(driver, day, folder)
    assert done.returncode == 0, done.stderr
    (folder / "plan.json").write_text(done.stdout, encoding="utf-8")
    return json.loads(carhaul(folder, "check day.json plan.json").stdout)["objective"]


def test_a_slot_takes_a_smaller_car_but_no_larger_one(driver: str, tmp_path: Path) -> None:
    small = [car("s1", "W", "A", value=500), car("s2", "W", "A", value=400)]
    large = [car("l1", "W", "A", "large", value=900), car("l2", "W", "A", "large", value=800)]
    assert objective(driver, day_with(small), tmp_path) == 500 + 400 - 320
    assert objective(driver, day_with(small + large), tmp_path) == 900 + 500 - 320


def test_a_transfer_needs_a_slot_beside_the_cars_that_are_still_on_board(driver: str, tmp_path: Path) -> None:
    outbound = [car("o1", "W", "B", value=900), car("o2", "W", "B", value=700)]
    limit = {"revisit": True, "max_trip_km": 400}
    onward = day_with([*outbound, car("t", "A", "B", value=800)], rules=limit)
    back = day_with([*outbound, car("t", "B", "A", value=800)], rules=limit)
    assert objective(driver, onward, tmp_path) == 900 + 800 - 620
    assert objective(driver, back, tmp_path) == 900 + 700 + 800 - 620


def test_the_trip_limit_and_the_weights_hold(driver: str, tmp_path: Path) -> None:
    cars = [car("near", "W", "A", value=500), car("far", "W", "B", value=5000)]
    day = day_with(cars, rules={"max_trip_km": 399}, weights={"travel": 0.5, "value": 2, "carrier": 3})
    assert objective(driver, day, tmp_path) == 2 * 500 - 0.5 * 300 - 3 * 20


def test_a_car_that_does_not_pay_rides_only_if_it_is_required(driver: str, tmp_path: Path) -> None:
    assert objective(driver, day_with([car("o", "W", "A", value=300)]), tmp_path) == 0
    assert objective(driver, day_with([car("o", "W", "A", value=300, required=True)]), tmp_path) == 300 - 320


def test_a_trip_comes_back_to_a_site_where_the_day_allows_it(driver: str, tmp_path: Path) -> None:
    # W, A, B, A, W is as long as a trip to B.
    cars = [car("out", "A", "B", value=500), car("back", "B", "A", value=400)]
    assert objective(driver, day_with(cars), tmp_path) == 500 + 400 - 620


def test_a_payload_leaves_a_car_behind_and_distances_need_not_be_whole(driver: str, tmp_path: Path) -> None:
    cars = [car("heavy", "W", "A", value=500, kg=2000), car("light", "W", "A", value=400, kg=1500)]
    distances = [[0, 100.25, 200], [100.25, 0, 100], [200, 100, 0]]
    assert objective(driver, day_with(cars, {"payload_kg": 3500}), tmp_path) == 900 - 320
    assert objective(driver, day_with(cars, {"payload_kg": 3499}, distances=distances), tmp_path) == 500 - 320.75


def test_a_window_is_kept_by_pyvrp_and_refused_by_or_tools(driver: str, tmp_path: Path) -> None:
    day = day_with([car("a", "W", "A", value=500), car("b", "W", "B", value=900)])
    day["timing"] = {"speed_kmh": 50, "minutes_per_stop": 30}
    day["sites"][1]["open"] = [[0, 3]]
    if driver == "with_ortools.py":
        assert "cannot model timing:" in drive(driver, day, tmp_path).stderr
        return
    # After the stop at A, B is reached at 4:30.
    for closes, carried in [(4.5, 1400), (4.25, 900)]:
        day["sites"][2]["open"] = [[0, closes]]
        assert objective(driver, day, tmp_path) == carried - 620


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("rules.max_stops", {"rules": {"revisit": True, "max_stops": 2}}),
        ("rules.mix", {"rules": {"revisit": True, "mix": "separate"}}),
        ("rules.revisit", {"rules": {}}),
        ("carriers.cost_per_stop", {"carrier": {"cost_per_stop": 25}}),
        ("carriers.serves", {"carrier": {"serves": "outbound"}}),
        ("carriers.cost_per_km", {"carrier": {"cost_per_km": 1.234}}),
        ("carriers.home", {"carriers": [{"id": home, "home": home, "slots": [1, 1]} for home in "WA"]}),
        ("cars.to", {"cars": [car("return", "A", "W")]}),
        ("cars.weight", {"cars": [car("heavy", "W", "A", weight=2)]}),
        ("distances", {"distances": "euclidean"}),
        ("opening_hours", {"opening_hours": [8, 17]}),
    ],
)
def test_a_key_that_cannot_be_modelled_is_refused_by_name(driver: str, tmp_path: Path, key: str, changes: Json) -> None:
    done = drive(driver, day_with(**{"cars": [car("t", "A", "B")]} | changes), tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert f"cannot model {key}:" in done.stderr
