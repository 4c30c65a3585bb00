"""What each release's module offered must still be there. `released_names.py` says how to record one."""

import re

import carhaul
import pytest
from conftest import REPOSITORY
from released_names import names_in

LISTS = (REPOSITORY / "tests" / "released").glob("*/python.txt")
RELEASED = {line for file in LISTS for line in file.read_text(encoding="utf-8").splitlines()}
STUDIES = ["backtest", "brief", "compare", "design_fleet", "size_fleet", "sweep"]


def test_names_arguments_defaults_and_base_classes_are_kept():
    assert {"run takes seed", "sweep takes jobs", "InputError is a ValueError", "RunResult.kpis"} <= RELEASED
    assert sorted(RELEASED - names_in(carhaul)) == []


def test_real_objects_have_the_attributes_that_their_classes_only_declare():
    days = []
    run = carhaul.run("listed.toml", policy=lambda day: days.append(day) or day.plan())
    objects = [
        run,
        run.page,
        days[0],
        carhaul.plan(dict(days[0]), iterations=1),
        carhaul.read_day(dict(days[0])),
        carhaul.hindsight("listed.toml", iterations=1),
        carhaul.sweep("listed.toml", {"seed": [1]}, replications=1),
    ]
    classes = ["RunResult", "Page", "DispatchDay", "Plan", "Day", "HindsightResult", "StudyResult"]
    for name, real in zip(classes, objects, strict=True):
        assert type(real) is getattr(carhaul, name)
        members = [found[1] for line in RELEASED if (found := re.fullmatch(rf"{name}\.(\w+)", line))]
        assert members and [member for member in members if not hasattr(real, member)] == [], name
    # No class declares these two.
    assert "<html" in run.page.html and run.cars.height == 3


@pytest.mark.parametrize("study", STUDIES)
def test_the_keywords_of_a_study_reach_the_library(study):
    """A signature does not show that `**options` are passed on, but the refusal of nonsense in each does."""
    keywords = {found[1] for line in RELEASED if (found := re.fullmatch(rf"{study} takes (\w+)", line))}
    assert {"jobs", "out"} <= keywords
    needed = {"vary": {"seed": [1]}} if study == "sweep" else {}
    # Anything is true or false, and so fits `progress`.
    for keyword in keywords - {"progress"}:
        with pytest.raises(carhaul.InputError, match=keyword):
            getattr(carhaul, study)(**{"scenario": "listed.toml", **needed, keyword: object()})
