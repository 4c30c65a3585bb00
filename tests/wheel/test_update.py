"""New tables for a scenario, from Python."""

import subprocess

import carhaul
import pytest


def test_orders_are_appended_and_a_refusal_is_an_input_error(tmp_path):
    header = "id,ready_at,from,to,class\n"
    (tmp_path / "sites.csv").write_text("id,kind,x,y\nW,warehouse,0,0\nA,dc,100,0\n")
    for name, row in [("one", "a,2027-03-01,W,A"), ("two", "b,2027-03-04,W,A"), ("bad", "c,2027-03-05,W,Z")]:
        (tmp_path / f"{name}.csv").write_text(f"{header}{row},small\n")
    subprocess.run(["carhaul", "init", "mine", "--sites", "sites.csv", "--orders", "one.csv"], cwd=tmp_path, check=True)
    with pytest.raises(carhaul.InputError, match="bad.csv:2"):
        carhaul.update(tmp_path / "mine", orders=[tmp_path / "two.csv", tmp_path / "bad.csv"])
    changes = carhaul.update(tmp_path / "mine", orders=tmp_path / "two.csv", append=True)
    assert "2 cars from 2027-03-01 to 2027-03-04" in changes[0]
    assert carhaul.run(tmp_path / "mine").cars["car"].to_list() == ["a", "b"]
