"""Tomorrow's loads from Python."""

import datetime

import carhaul
import polars as pl
import pytest
from conftest import TRIP_COST, command

AT = datetime.datetime(2027, 3, 1, 7, 30)
TRUCKS = pl.DataFrame({"carrier": ["own-1", "own-2"], "site": "W", "free_at": [datetime.datetime(2027, 3, 5, 8), AT]})


def test_frames_give_the_loads_and_the_risks_of_the_command():
    result = carhaul.tomorrow("listed.toml", at=AT, trucks=TRUCKS, futures=3)
    assert result.summary["cost"] == TRIP_COST
    assert result.loads["carrier"].to_list() == ["own-2"] * 3
    TRUCKS.write_csv("trucks.csv")
    command("tomorrow listed.toml --at 2027-03-01T07:30 --trucks trucks.csv --futures 3 --out command")
    for table, frame in result.tables.items():
        assert frame.equals(pl.read_parquet(f"command/{table}.parquet")), table
    assert (result.save("python") / "sheets.html").read_text(encoding="utf-8") == result.sheets.html


def test_a_choice_is_kept_or_refused():
    hold = pl.DataFrame({"choice": ["hold"], "car": ["008"]})
    result = carhaul.tomorrow("listed.toml", at="2027-03-01 07:30", choices=hold, futures=0)
    assert result.waiting.select("car", "reason").rows() == [("008", "held")]
    put = pl.DataFrame({"choice": ["put"], "car": ["008"], "carrier": ["own-1"]})
    with pytest.raises(carhaul.InputError, match="not free until"):
        carhaul.tomorrow("listed.toml", at=AT, trucks=TRUCKS, choices=put)
