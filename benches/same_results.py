"""Shows whether two builds write the same tables, as they must after a change that is to move no figure.

    python benches/same_results.py OLD_BINARY NEW_BINARY

It runs every example under both ways to dispatch, and one study of each kind. It names the tables that differ.
"""

import filecmp
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SCENARIOS = Path(__file__).parents[1] / "scenarios"
# The largest example would take too long in full.
SHORT = {"national": ["--set", "horizon.warmup_days=2", "--set", "horizon.days=5"]}
SMALL_STUDY = ["--replications", "2", "--set", "horizon.warmup_days=7", "--set", "horizon.days=21"]
QUICK_PLANNER = ["--set", "planner.effort=0.2"]


def commands(from_an_export: Path) -> Iterator[list[str]]:
    folders = [file.parent for file in SCENARIOS.glob("*/scenario.toml")]
    for example in [*sorted(folders), *sorted(SCENARIOS.glob("what-if/*.toml")), from_an_export]:
        for dispatch in ("promises", "urgency"):
            yield ["run", str(example), "--set", f"policy.dispatch={dispatch}", *SHORT.get(example.name, [])]
    germany = [str(SCENARIOS / "germany"), *SMALL_STUDY, *QUICK_PLANNER]
    yield ["compare", *germany]
    yield ["size-fleet", *germany, "--fleet", "north"]
    yield ["sweep", *germany, "--vary", "fleet.north.count=16,18"]
    for study in ("design-fleet", "backtest", "brief"):
        yield [study, str(from_an_export), "--replications", "2", *QUICK_PLANNER]
    yield ["hindsight", str(SCENARIOS / "replay"), "--iterations", "2000"]


def run(binary: str, arguments: list[str]) -> None:
    done = subprocess.run([binary, *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{binary} {' '.join(arguments)} failed:\n{done.stderr}")


def differences(binaries: list[str], command: list[str]) -> tuple[int, list[str]]:
    """How many tables the command writes, and those that differ or that one build lacks."""
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        folders = [Path(scratch, side) for side in ("old", "new")]
        list(pool.map(run, binaries, [[*command, "--out", str(folder)] for folder in folders]))
        tables = {str(file.relative_to(folder)) for folder in folders for file in folder.rglob("*.csv")}
        _, unequal, missing = filecmp.cmpfiles(folders[0], folders[1], sorted(tables), shallow=False)
        return len(tables), unequal + missing


def main(binaries: list[str]) -> int:
    changed = 0
    with tempfile.TemporaryDirectory() as scratch:
        from_an_export = Path(scratch, "tutorial")
        run(binaries[0], ["init", str(from_an_export), "--from", str(SCENARIOS / "tutorial" / "export.xlsx")])
        for command in commands(from_an_export):
            tables, unequal = differences(binaries, command)
            outcome = f"{', '.join(unequal)} DIFFER" if unequal else f"{tables} tables are the same"
            print(command[0], Path(command[1]).name, *command[2:4], "-", outcome, flush=True)
            changed += len(unequal)
    return int(changed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
