"""Quotes and customers' reports from Python."""

from pathlib import Path

import carhaul
import polars as pl
import pytest
from conftest import ORDERS, TRIP_COST

CUSTOMERS = pl.read_csv(ORDERS.encode(), infer_schema=False).with_columns(
    customer=pl.Series(["Ash", "Beech", "Beech"]), price=pl.Series([300, 900, 500])
)


@pytest.mark.parametrize("as_file", [False, True])
def test_a_car_for_the_empty_way_home_adds_nothing(as_file):
    orders = pl.DataFrame(
        {"id": ["new"], "ready_at": ["2027-03-01 06:00"], "from": ["B"], "to": ["W"], "class": "small"}
    )
    orders.write_csv("new.csv")
    quote = carhaul.quote("listed.toml", orders="new.csv" if as_file else orders, price=80, replications=2)
    assert quote.summary["extra_cost_per_car"]["mean"] == pytest.approx(0, abs=1e-9)
    assert quote.lanes.select("from", "to", "price_per_car").rows() == [("B", "W", 80)]


def test_losing_a_customer_saves_the_way_beyond_the_others_cars():
    quote = carhaul.quote("listed.toml", customer="Beech", set={"demand.orders": CUSTOMERS}, replications=2)
    # What is left is a trip to A and back, with one stop.
    assert quote.summary["extra_cost_per_car"]["mean"] == pytest.approx((TRIP_COST - (240 * 2 + 10 + 50)) / 2)


def test_a_lane_needs_two_ends():
    with pytest.raises(carhaul.InputError, match="two ends"):
        carhaul.quote("listed.toml", lane="WA", per_week=3)


def test_a_customers_report_has_only_their_cars():
    result = carhaul.run("listed.toml", set={"demand.orders": CUSTOMERS})
    assert result.customers.select("customer", "revenue").sort("customer").rows() == [("Ash", 300), ("Beech", 1400)]
    result.for_customer("Ash", "ash")
    assert pl.read_csv("ash/cars.csv", infer_schema=False)["car"].to_list() == ["007"]
    assert "Beech" not in Path("ash/report.html").read_text(encoding="utf-8")
    with pytest.raises(carhaul.InputError, match="Ash"):
        result.for_customer("Oak")
