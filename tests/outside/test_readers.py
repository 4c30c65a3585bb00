"""Workbooks and tables as openpyxl and Arrow read them, and intervals as SciPy computes them."""

import csv
import datetime
import decimal

import openpyxl
import pyarrow.parquet
import pytest
from conftest import AWKWARD_NAMES, COMMANDS, carhaul, summary_in
from scipy import stats


def rows_of(folder, table):
    return pyarrow.parquet.read_table(folder / f"{table}.parquet").to_pylist()


def as_in_a_cell(value):
    if isinstance(value, float):
        return pytest.approx(value, rel=1e-12)
    if type(value) is datetime.date:
        return datetime.datetime.combine(value, datetime.time())
    return None if value == "" else value


@pytest.mark.parametrize("kind", COMMANDS)
def test_the_workbook_has_each_table_whole_with_charts_and_no_formula(project, kind):
    folder = project / kind
    workbook, summary = openpyxl.load_workbook(folder / "report.xlsx"), summary_in(folder)
    assert [cell.value for cell in workbook["Summary"]["A"][:2]] == [summary["name"], summary["finding"]]
    assert len(workbook["Summary"]._charts) >= 3
    for table in summary["tables"]:
        sheet, rows = workbook[table], rows_of(folder, table)
        assert sheet.freeze_panes == "A2" and [table.ref for table in sheet.tables.values()] == [sheet.dimensions]
        expected = [tuple(rows[0])] + [tuple(map(as_in_a_cell, row.values())) for row in rows]
        assert list(sheet.values) == expected
    assert [cell.value for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"] == []


def test_a_runs_workbook_opens_on_the_pack_with_its_charts(project):
    sheet = openpyxl.load_workbook(project / "run" / "report.xlsx").active
    assert sheet.title == "Pack" and len(sheet._charts) >= 3


def test_the_summary_sheet_has_the_kpis_as_numbers_in_their_formats(project):
    kpis = summary_in(project / "run")["kpis"]
    sheet = openpyxl.load_workbook(project / "run" / "report.xlsx")["Summary"]
    cells = {row[0].value: row[1] for row in sheet}
    for label, name, number_format in [
        ("Cost per car (EUR)", "cost_per_car", "#,##0.00"),
        ("On time", "on_time_rate", "0.0%"),
        ("Cars carried", "cars_carried", "#,##0"),
    ]:
        assert (cells[label].value, cells[label].number_format) == (pytest.approx(kpis[name]), number_format)


def test_the_kpis_follow_from_the_parquet_tables(project):
    folder = project / "run"
    trips = {trip["trip"]: trip for trip in rows_of(folder, "trips") if not trip["warmup"]}
    legs = [leg for leg in rows_of(folder, "legs") if leg["trip"] in trips]
    cars = rows_of(folder, "cars")
    days = [day["date"] for day in rows_of(folder, "days") if not day["warmup"]]
    due = [car for car in cars if car["promised_at"].date() in days]
    leads = [(car["delivered_at"] - car["ready_at"]) / datetime.timedelta(1) for car in cars if car["trip"] in trips]
    km = sum(leg["km"] for leg in legs)
    expected = {
        "cars_carried": len(leads),
        "cars_waiting": sum(car["trip"] is None for car in cars),
        "empty_rate": sum(leg["km"] for leg in legs if leg["cars"] == 0) / km,
        "load_factor": sum(leg["km"] * leg["cars"] for leg in legs) / (8 * km),
        "cost_per_car": (km + len(trips) + 9 * 100 * 28) / len(leads),
        "on_time_rate": sum(bool(car["trip"]) and car["delivered_at"] <= car["promised_at"] for car in due) / len(due),
        "lead_time_mean_days": stats.tmean(leads),
        "lead_time_p95_days": stats.scoreatpercentile(leads, 95),
    }
    kpis = summary_in(folder)["kpis"]
    assert {name: kpis[name] for name in expected} == pytest.approx(expected)


def test_parquet_keeps_names_exact_and_csv_neutralises_a_formula(project):
    assert {site["site"] for site in rows_of(project / "run", "sites")} == set(AWKWARD_NAMES)
    with open(project / "run" / "sites.csv", encoding="utf-8") as file:
        assert {site["site"] for site in csv.DictReader(file)} == set(AWKWARD_NAMES) - {"=1+1"} | {"'=1+1"}


@pytest.mark.parametrize("kpi", ["cost_per_car", "empty_rate", "transfer_lead_time_mean_days"])
def test_intervals_are_those_of_the_t_tests_on_the_runs(project, kpi):
    runs, summary = rows_of(project / "compare", "runs"), summary_in(project / "compare")
    values = {policy: [run[kpi] for run in runs if run["policy"] == policy] for policy in summary["sides"]}

    def ends(estimate):
        return pytest.approx((estimate["low"], estimate["high"]))

    for policy, side in summary["sides"].items():
        assert tuple(stats.ttest_1samp(values[policy], 0).confidence_interval()) == ends(side["kpis"][kpi])
    for pair in summary["differences"]:
        test = stats.ttest_rel(values[pair["side"]], values[pair["baseline"]])
        assert tuple(test.confidence_interval()) == ends(pair["kpis"][kpi]["difference"])
        assert pair["kpis"][kpi]["clear"] == (test.pvalue < 0.05)


@pytest.mark.parametrize("cars", ["", "outbound_", "transfer_"])
def test_intervals_of_on_time_rates_are_korn_and_graubards(project, cars):
    runs, summary = rows_of(project / "compare", "runs"), summary_in(project / "compare")
    for policy, side in summary["sides"].items():
        own = [run for run in runs if run["policy"] == policy]
        rates = [run[f"{cars}on_time_rate"] for run in own]
        rate, trials = (
            sum(rates) / len(rates),
            min(sum(run[key] for run in own) for key in ["trips", f"{cars}cars_carried"]),
        )
        if len(set(rates)) > 1:
            # As many trials as would give this spread, and fewer for the few degrees of freedom.
            shrinking = (stats.norm.ppf(0.975) / stats.t.ppf(0.975, len(rates) - 1)) ** 2
            trials = min(trials, rate * (1 - rate) / stats.sem(rates) ** 2 * shrinking)
        hits, misses = rate * trials, (1 - rate) * trials
        low = stats.beta.ppf(0.025, hits, misses + 1) if hits else 0
        high = stats.beta.ppf(0.975, hits + 1, misses) if misses else 1
        found = side["kpis"][f"{cars}on_time_rate"]
        assert (found["low"], found["high"]) == pytest.approx((low, high), abs=1e-4), policy


def test_arrows_narrow_and_decimal_columns_are_read_and_odd_unused_ones_passed_over(tmp_path):
    sites = {
        "id": ["W", "A"],
        "kind": ["warehouse", "dc"],
        "x": [decimal.Decimal("0.000"), decimal.Decimal("228.500")],
        "y": pyarrow.array([0, 0], pyarrow.int8()),
        "audit": [{"by": 1}, {"by": 2}],
        "changed": pyarrow.array([0, 1], pyarrow.timestamp("ms", "Europe/Berlin")),
    }
    pyarrow.parquet.write_table(pyarrow.table(sites), tmp_path / "sites.parquet")
    (tmp_path / "scenario.toml").write_text(
        "network.sites = 'sites.parquet'\ndemand.outbound.per_day = 9\nhorizon.days = 3\n"
        "fleet = [{ id = 'own', home = 'W', slots = [0, 0, 8] }]"
    )
    carhaul(tmp_path, "run . --out out")
    assert {leg["km"] for leg in rows_of(tmp_path / "out", "legs")} == {228.5}
