"""What an installed carhaul has to go on."""

import csv
import re
import shutil
import subprocess

import pytest
from conftest import CARHAUL, REPOSITORY, summary_in


def test_the_crate_has_every_file_that_its_source_includes_and_no_results():
    listing = ["cargo", "package", "--list", "--locked", "--allow-dirty"]
    packaged = set(subprocess.check_output(listing, cwd=REPOSITORY, encoding="utf-8").splitlines())
    sources = list((REPOSITORY / "src").rglob("*.rs"))
    included = [
        (source.parent / name).resolve()
        for source in sources
        for name in re.findall(r'include_(?:str|bytes)!\("(.+?)"\)', source.read_text(encoding="utf-8"))
    ]
    assert len(included) >= 5
    needed = {path.relative_to(REPOSITORY).as_posix() for path in sources + included}
    licences = {
        "LICENSE",
        *(f"assets/{name}.LICENSE" for name in ["countries-50m", "crates", "plotly-cartesian", "towns"]),
    }
    assert needed | licences | {"build.rs", "Cargo.lock", "README.md"} <= packaged
    assert [name for name in packaged if name.startswith(("output/", "target/", ".venv/"))] == []


def test_a_copy_of_the_binary_works_in_an_empty_folder_with_no_other_program(tmp_path):
    program, short = shutil.copy(CARHAUL, tmp_path), "--set horizon.days=4 --set horizon.warmup_days=0"
    for line in ["init mine", f"run mine {short}", f"compare mine {short} --replications 2"]:
        subprocess.run([program, *line.split()], cwd=tmp_path, env={"PATH": ""}, check=True)
    cost = summary_in(tmp_path / "output" / "mine")["kpis"]["cost_per_car"]
    joint = summary_in(tmp_path / "output" / "mine-compare")["sides"]["joint"]["kpis"]["cost_per_car"]
    with open(tmp_path / "output" / "mine-compare" / "runs.csv", encoding="utf-8") as file:
        first, second = (float(run["cost_per_car"]) for run in csv.DictReader(file) if run["policy"] == "joint")
    # The first replication is the run. The error of the mean of two is half their gap, and Student's t is 12.706205.
    assert first == pytest.approx(cost) and second != pytest.approx(cost)
    mean, reach = (first + second) / 2, 12.706205 * abs(first - second) / 2
    assert (joint["low"], joint["mean"], joint["high"]) == pytest.approx((mean - reach, mean, mean + reach))
