"""The command line that the drivers share: a day file in, a plan out."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path

from problem import Problem, Refusal, problem_of
from routes import Route, plan_of

# Takes the seconds and the seed too. Returns None if it found no valid routes.
Solve = Callable[[Problem, float, int], list[Route] | None]


def read_problem(day: Path) -> Problem:
    try:
        return problem_of(json.loads(day.read_bytes()))
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"{day}: not a day file ({error!r}); `carhaul plan` on it says more")


def run(library: str, solve: Solve) -> None:
    parser = argparse.ArgumentParser(description=f"Plan a day with {library} and print the plan.")
    parser.add_argument("day", type=Path, help="a day file that carhaul accepts")
    parser.add_argument("--seconds", type=float, default=10, help="for the search, without building the model")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    try:
        problem = read_problem(arguments.day)
        routes = solve(problem, arguments.seconds, arguments.seed)
    except Refusal as refusal:
        sys.exit(f"{arguments.day}: the {library} driver {refusal}")
    if routes is None:
        sys.exit(f"{arguments.day}: {library} found no valid plan; give it more --seconds")
    print(json.dumps(plan_of(problem, routes)))
