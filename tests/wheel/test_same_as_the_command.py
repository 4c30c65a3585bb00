"""Python and the command give the same figures, files and messages."""

import datetime
import json
from pathlib import Path

import carhaul
import polars as pl
import pytest
from conftest import TRIP_COST, command, files_in

HISTORY = {"demand.orders": "history/cars.parquet", "operations.speed_kmh": 80}
CALLS = {
    "run": ({"seed": 5, "set": {"fleet.own.count": 3}, "duties": True}, "--seed 5 --set fleet.own.count=3 --duties"),
    "hindsight": ({"iterations": 500}, "--iterations 500"),
    "compare": ({"replications": 3, "sensitivity": True}, "--replications 3 --sensitivity"),
    "size_fleet": (
        {"on_time": 0.8, "on_time_outbound": 0.85, "on_time_transfer": 0.7, "fleet": "own", "replications": 2},
        "--on-time 0.8 --on-time-outbound 0.85 --on-time-transfer 0.7 --fleet own --replications 2",
    ),
    "design_fleet": ({"on_time": 0.8, "replications": 2}, "--on-time 0.8 --replications 2"),
    "brief": ({"on_time": 0.8, "replications": 2}, "--on-time 0.8 --replications 2"),
    "sweep": (
        {"vary": {"fleet.own.slots": [[2, 1, 1], (4, 0, 1)], "urgency.scale": "1:2:1"}, "replications": 2},
        "--vary fleet.own.slots=[2,1,1],[4,0,1] --vary urgency.scale=1:2:1 --replications 2",
    ),
    "quote": (
        {"lane": ("B", "W"), "per_week": 4, "price": 90, "promise_days": 5, "on_time": 0.8, "replications": 2},
        "--from B --to W --per-week 4 --price 90 --promise-days 5 --on-time 0.8 --replications 2",
    ),
    "backtest": ({"set": HISTORY}, "--set demand.orders=history/cars.parquet --set operations.speed_kmh=80"),
}


@pytest.mark.parametrize("name", CALLS)
def test_each_function_saves_the_folder_that_its_command_writes(name):
    command("run random.toml --out history")
    arguments, flags = CALLS[name]
    result = getattr(carhaul, name)("random.toml", **arguments)
    printed = command(f"{name.replace('_', '-')} random.toml {flags} --out command").stdout
    assert files_in(result.save("python")) == files_in("command")
    assert result.summary == json.loads(Path("command/summary.json").read_text(encoding="utf-8"))
    assert printed.startswith(repr(result).split("\nWarning: ")[0])
    for table, frame in result.tables.items():
        assert frame.equals(pl.read_parquet(f"command/{table}.parquet"))


@pytest.mark.parametrize(
    ("arguments", "flags"),
    [
        ({"what_if": {"scale.volume": 1.2}}, "--what-if scale.volume=1.2"),
        ({"against": Path("other.toml"), "equal_service": True}, "--against other.toml --equal-service"),
        ({"precision": 0.001, "max_replications": 4, "jobs": 1}, "--precision 0.1% --max-replications 4"),
    ],
)
def test_the_other_options_of_a_comparison_reach_it(arguments, flags):
    Path("other.toml").write_text('extends = "random.toml"\npolicy.mix = "separate"\n')
    carhaul.compare("random.toml", replications=2, out="python", **arguments)
    command(f"compare random.toml --replications 2 {flags} --out command")
    assert files_in("python") == files_in("command")


def test_a_run_gives_the_figures_worked_out_on_paper_and_writes_nothing(folder):
    before = set(folder.iterdir())
    result = carhaul.run("listed.toml")
    assert result.kpis["cost_per_car"] == pytest.approx((TRIP_COST + 4 * 7 * 100) / 3)
    assert result.trips.select("km", "cost").rows() == [(480, TRIP_COST)]
    assert result.cars["car"].to_list() == ["007", "008", "009"]
    # It leaves at 08:00, and A is two hours away.
    assert result.cars["delivered_at"][0] == datetime.datetime(2027, 3, 1, 10)
    assert set(folder.iterdir()) == before
    with pytest.raises(AttributeError, match="no runs; .* trips, legs, cars"):
        _ = result.runs


def test_values_keep_their_types():
    Path("sites.csv").write_text('id,kind,x,y\n101,warehouse,0,0\n"a""b\\",dc,120,0\nB,dc,120,160\n')
    settings = {
        "name": 'say "hi" \\ 武汉\n',
        "fleet.own.home": "101",
        "fleet.own.slots": pl.Series([1, 2, 3]),
        "horizon.start": datetime.date(2028, 2, 28),
        "operations": {"dispatch_at": [datetime.time(7, 30)], "max_stops": 2},
        "policy.expedite": True,
        "network.sites": Path("sites.csv"),
    }
    result = carhaul.run("random.toml", set=settings)
    assert (result.summary["name"], result.summary["horizon"]["start"]) == (settings["name"], "2028-02-28")
    assert set(result.trips["dispatched_at"].dt.time()) == {datetime.time(7, 30)}
    assert "slots = [1, 2, 3]" in (result.save("out") / "scenario.toml").read_text(encoding="utf-8")
    names = ['a,"b', "c\\"]
    swept = carhaul.sweep("random.toml", {"currency": names}, set={"fleet.own.home": "101"}, replications=1)
    assert swept.runs["currency"].to_list() == names


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: carhaul.run("nowhere"), "run nowhere"),
        (lambda: carhaul.run("random.toml", set={"policy.mix": "separat"}), "run random.toml --set policy.mix=separat"),
        (lambda: carhaul.run("random.toml", set={"fleet.owm.count": 3}), "run random.toml --set fleet.owm.count=3"),
        (lambda: carhaul.backtest("listed.toml"), "backtest listed.toml"),
        (lambda: carhaul.sweep("random.toml", {"seed": "1:9999:1"}), "sweep random.toml --vary seed=1:9999:1"),
        (lambda: carhaul.plan("sites.csv"), "plan sites.csv"),
    ],
)
def test_bad_input_raises_the_message_of_the_command(call, line):
    with pytest.raises(carhaul.InputError) as raised:
        call()
    assert command(line, check=False).stderr == f"error: {raised.value}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"replications": 0}, "replications: 0 is out of range"),
        ({"replications": -1}, "replications: found -1; write a whole number"),
        ({"replications": True}, "replications: found True"),
        ({"on_time": 95}, "on_time: 95 is out of range; write a fraction"),
        ({"on_time": "95%"}, "on_time: found '95%'; write a number"),
        ({"precision": float("nan")}, "precision: NaN is out of range"),
        ({"max_replications": 9}, "has no effect without precision"),
        ({"jobs": 0}, "jobs: 0 is out of range"),
        ({"set": ["seed=2"]}, "set: found .* write a dict"),
        ({"set": {"urgency.scale": float("inf")}}, "write a finite one"),
        ({"set": {"classes": {"a", "b"}}}, "classes: found"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(carhaul.InputError, match=message):
        carhaul.size_fleet("random.toml", **arguments)


def test_a_misspelt_argument_is_not_passed_over():
    with pytest.raises(TypeError, match="replication'"):
        carhaul.compare("random.toml", replication=2)


def test_a_tilde_is_the_home_folder(monkeypatch, folder):
    monkeypatch.setenv("HOME", str(folder / "home"))
    carhaul.run("listed.toml").save("~/run")
    carhaul.compare("listed.toml", replications=1, out="~/study")
    assert sorted(path.name for path in (folder / "home").iterdir()) == ["run", "study"]


def test_saving_spares_a_file_of_the_users_own():
    Path("out").mkdir()
    Path("out/cars.csv").write_text("mine")
    with pytest.raises(carhaul.OutputError, match="will not replace it"):
        carhaul.run("listed.toml").save("out")
    assert files_in("out") == {"cars.csv": b"mine"}


def test_what_the_command_warns_of_is_a_warning_at_the_callers_line():
    Path("random.toml").write_bytes(Path("random.toml").read_bytes() + "# Köln, Düsseldorf\n".encode("cp1252"))
    with pytest.warns(carhaul.CarhaulWarning) as caught:
        carhaul.run("random.toml", set={"demand.outbound.per_day": 60})
    texts = " ".join(str(warning.message) for warning in caught)
    assert "is not UTF-8" in texts and "backlog" in texts
    assert {warning.filename for warning in caught} == {__file__}


def test_a_notebook_is_shown_the_users_text_as_text():
    result = carhaul.run("random.toml")
    shown = result._repr_html_()
    assert "&lt;b&gt;$5&lt;/b&gt; &amp; co" in shown and "<b>" not in shown
    assert f"{result.kpis['cost_per_car']:,.2f}" in shown
    assert result.page.html == (result.save("out") / "report.html").read_text(encoding="utf-8")
    assert result.page._repr_html_().count("<") == 2
