"""Frames in place of files."""

import datetime
import decimal
from pathlib import Path

import carhaul
import pandas as pd
import polars as pl
import pytest
from conftest import TRIP_COST, command


def orders_in_pandas():
    return pd.read_csv("orders.csv", dtype={"id": str}, parse_dates=["ready_at"])


def orders_in_polars():
    return pl.read_csv("orders.csv", schema_overrides={"id": pl.String}, try_parse_dates=True)


def cars_of(orders, key="demand.orders", **settings):
    return carhaul.run("listed.toml", set={**settings, key: orders}).cars


FORMS = {
    "polars": orders_in_polars,
    "lazy": lambda: orders_in_polars().lazy(),
    "text": lambda: pl.read_csv("orders.csv", infer_schema_length=0),
    "categories": lambda: orders_in_polars().cast({"class": pl.Categorical, "to": pl.Enum(["B", "A"])}),
    "pandas": orders_in_pandas,
    "indexed": lambda: orders_in_pandas().set_index(["id", "ready_at"]),
    "filtered": lambda: orders_in_pandas().set_axis([7, 3, 9]),
    "pandas categories": lambda: orders_in_pandas().astype({"class": "category", "to": object}),
    "gaps": lambda: orders_in_pandas().assign(kg=float("nan"), promised_at=pd.NaT, note=[1, "two", None]),
    "zoned": lambda: orders_in_pandas().assign(ready_at=lambda frame: frame.ready_at.dt.tz_localize("Asia/Tokyo")),
    "offset": lambda: orders_in_pandas().assign(ready_at=lambda frame: frame.ready_at.dt.tz_localize("+05:30")),
    "mixed times": lambda: orders_in_pandas().assign(
        ready_at=[datetime.datetime(2027, 3, 1, 6), "2027-03-01 06:30", pd.Timestamp("2027-03-01 07:00")]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_frame_gives_the_cars_of_its_file(form):
    expected, frame = carhaul.run("listed.toml").cars, FORMS[form]()
    Path("orders.csv").unlink()
    assert cars_of(frame).equals(expected)


def test_decimals_are_numbers_and_an_index_without_a_name_may_hold_the_ids():
    orders = orders_in_pandas()
    counts = [decimal.Decimal("2.000"), decimal.Decimal("1.000"), decimal.Decimal("3.000")]
    assert cars_of(orders.assign(count=counts)).height == 6
    assert sorted(cars_of(orders.drop(columns="id").set_axis([501, 502, 503]))["car"]) == ["501", "502", "503"]


def test_long_ids_keep_their_digits():
    ids = [2**63 + 1, 2**53 + 1, 5]
    assert cars_of(orders_in_pandas().assign(id=ids))["car"].to_list() == [str(number) for number in ids]


def test_every_table_may_be_a_frame_and_the_saved_folder_runs_again():
    names = ["W", "A", "B"]
    settings = {
        "network.sites": pl.read_csv("sites.csv"),
        "network.distances": pd.DataFrame([[0, 130, 210], [130, 0, 170], [210, 170, 0]], index=names, columns=names),
        "fleet": pd.DataFrame([{"id": "big", "home": "W", "slots": "2 1 1", "cost_per_km": 3, "cost_per_trip": 7}]),
        "demand.orders": orders_in_pandas(),
    }
    result = carhaul.run("listed.toml", set=settings)
    assert result.trips.select("fleet", "km", "cost").rows() == [("big", 510, 510 * 3 + 7)]
    assert (result.save("out") / "inputs" / "orders.parquet").exists()
    command("run out --out again")
    assert pl.read_parquet("again/trips.parquet").equals(result.trips)


def test_a_frame_is_checked_as_its_file_would_be():
    orders = orders_in_polars().with_columns(to=pl.Series(["A", "Bee", "B"]))
    with pytest.raises(carhaul.InputError, match="<demand.orders>:3") as raised:
        cars_of(orders)
    orders.write_parquet("bad.parquet")
    message = command("run listed.toml --set demand.orders=bad.parquet", check=False).stderr
    assert message.replace("bad.parquet", "<demand.orders>") == f"error: {raised.value}\n"


def test_the_key_of_the_file_keeps_how_the_table_is_read():
    orders = orders_in_polars().with_columns(zzz=pl.Series(["x", "y", "z"]))
    reading = {"demand.orders.columns.id": "zzz"}
    assert cars_of(orders, "demand.orders.file", **reading)["car"].to_list() == ["x", "y", "z"]
    assert cars_of(orders, "demand.orders", **reading)["car"].to_list() == ["007", "008", "009"]


def test_each_side_of_a_what_if_has_its_own_frame():
    orders = orders_in_polars()
    sides = {"set": {"demand.orders": orders}, "what_if": {"demand.orders": orders.head(1)}}
    runs = carhaul.compare("listed.toml", replications=1, **sides).runs
    owning = 4 * 7 * 100
    assert sorted(runs["cost"]) == [240 * 2 + 10 + 50 + owning, TRIP_COST + owning]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda frame: frame.rename(columns={"to": "from"}), "two columns are called 'from'"),
        (lambda frame: frame.assign(kg=[1.234, "1,5", 2.0]), "kg: mixes numbers with text"),
        (lambda frame: pd.DataFrame(), "is empty"),
        (lambda frame: pl.DataFrame({"id": pl.Series([object()], dtype=pl.Object)}), "id: holds Python objects"),
    ],
)
def test_a_frame_that_no_file_could_hold_is_refused(spoil, message):
    with pytest.raises(carhaul.InputError, match=f"<demand.orders>: .*{message}"):
        cars_of(spoil(orders_in_pandas()))
