"""Planning and checking a single day."""

import copy
import json
from pathlib import Path

import carhaul
import pandas as pd
import polars as pl
import pytest
from conftest import command

DAY = {
    "classes": ["car"],
    "sites": [{"id": "W", "kind": "warehouse", "x": 0, "y": 0}, {"id": "<A>", "kind": "dc", "x": 30, "y": 40}],
    "distances": "euclidean",
    "carriers": [{"id": "one", "home": "W", "slots": [1], "cost_per_trip": 20}],
    "cars": [
        {"id": "dear", "from": "W", "to": "<A>", "class": "car", "value": 500, "kg": 900},
        {"id": "cheap", "from": "W", "to": "<A>", "class": "car", "value": 300},
    ],
}


def test_a_plan_and_its_check_are_those_of_the_commands():
    command("generate --size medium --out day.json")
    plan = carhaul.plan(
        "day.json", mix="separate", algorithm="lns", seed=4, iterations=90, threads=2, set={"cooling": 0.9}
    )
    flags = "--mix separate --algorithm lns --seed 4 --iterations 90 --threads 2 --set cooling=0.9"
    command(f"plan day.json {flags} --out plan.json --report loads.html")
    assert plan == json.loads(Path("plan.json").read_text())
    assert plan.page.html == Path("loads.html").read_text(encoding="utf-8")
    figures = json.loads(command("check day.json plan.json").stdout)
    assert carhaul.check(Path("day.json"), "plan.json") == carhaul.check(carhaul.read_day("day.json"), plan) == figures


@pytest.mark.parametrize("table", [list, pl.DataFrame, pd.DataFrame])
def test_the_dearer_car_gets_the_one_slot(table):
    plan = carhaul.plan({**DAY, **{key: table(DAY[key]) for key in ("sites", "carriers", "cars")}}, iterations=10)
    assert (plan["objective"], [car["car"] for car in plan["left"]]) == (500 - 100 - 20, ["cheap"])
    assert "W → &lt;A&gt; → W" in plan._repr_html_()
    assert copy.deepcopy(plan) == plan


def test_a_frame_may_have_its_ids_as_numbers_in_its_index():
    cars = pd.DataFrame(DAY["cars"]).assign(id=[7, 8]).set_index("id")
    assert [car["id"] for car in carhaul.read_day({**DAY, "cars": cars})["cars"]] == ["7", "8"]


def test_distances_follow_a_change_to_the_sites():
    day = carhaul.read_day({**DAY, "distances": [[0, 60], [70, 0]]})
    assert day.km("W", "<A>") == 60
    day["sites"].reverse()
    day["distances"] = [[0, 70], [60, 0]]
    assert day.km("W", "<A>") == 60
    with pytest.raises(carhaul.InputError, match="no site 'Z'"):
        day.km("W", "Z")


def test_the_extra_brings_a_solver_that_the_module_and_the_command_find(monkeypatch):
    monkeypatch.setenv("PATH", "")
    Path("day.json").write_text(json.dumps(DAY))
    for plan in [carhaul.plan(DAY, algorithm="exact"), json.loads(command("plan day.json --algorithm exact").stdout)]:
        assert (plan["bound"], plan["proven"]) == (380, True)
    monkeypatch.setenv("CARHAUL_PYTHON", "nowhere")
    with pytest.raises(carhaul.ToolError, match="CARHAUL_PYTHON names nowhere"):
        carhaul.plan(DAY, algorithm="exact")


def test_a_broken_rule_and_a_wrong_claim_are_refused():
    plan = carhaul.plan(DAY, iterations=10)
    with pytest.raises(carhaul.InvalidPlanError, match="claims the objective 999"):
        carhaul.check(DAY, {**plan, "objective": 999})
    plan["trips"][0]["stops"][0]["load"].append("cheap")
    plan["trips"][0]["stops"][1]["unload"].append("cheap")
    with pytest.raises(carhaul.InvalidPlanError, match="slot"):
        carhaul.check(DAY, plan)


@pytest.mark.parametrize(
    ("day", "arguments", "message"),
    [
        ({**DAY, "carrier": []}, {}, 'did you mean "carriers"'),
        ({**DAY, "weights": {"value": float("nan")}}, {}, "write finite numbers"),
        (42, {}, "day: found 42"),
        (DAY, {"mix": "jont"}, 'mix: .* did you mean "joint"'),
        (DAY, {"iterations": 5, "time_limit": 1}, "give one of the two"),
        (DAY, {"time_limit": -1}, "time_limit: give a number of seconds"),
        (DAY, {"threads": 0}, "threads: 0 is out of range"),
    ],
)
def test_bad_input_is_named(day, arguments, message):
    with pytest.raises(carhaul.InputError, match=message):
        carhaul.plan(day, **arguments)
