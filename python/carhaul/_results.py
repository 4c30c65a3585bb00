"""What runs and studies return."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import warn
from ._forks import check_polars_can_work
from ._frames import from_parquet
from ._page import Page, in_short
from ._settings import PathLike

if TYPE_CHECKING:
    import polars as pl


class Tables(Mapping[str, "pl.DataFrame"]):
    """A result's tables by name. Each becomes a frame when it is first asked for."""

    def __init__(self, report: _native.Report, names: list[str]) -> None:
        self._report, self._names = report, names
        self._frames: dict[str, pl.DataFrame] = {}

    def __getitem__(self, name: str) -> pl.DataFrame:
        if name not in self._names:
            raise KeyError(f"this result has no table {name}; use one of {', '.join(self._names)}")
        if name not in self._frames:
            check_polars_can_work()
            self._frames[name] = from_parquet(self._report.parquet(name))
        return self._frames[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<tables {', '.join(self._names)}>"


class Result:
    """What a run or a study has found. Each of its tables is an attribute too."""

    summary: dict[str, Any]
    """All that `summary.json` holds."""
    finding: str
    """The answer, in a sentence or two."""
    details: list[str]
    """What qualifies the finding."""
    warnings: list[str]
    """What you must know before you trust the figures."""
    tables: Mapping[str, pl.DataFrame]
    """The tables by name, as polars frames."""

    def __init__(self, report: _native.Report) -> None:
        self._report = report
        self.summary = json.loads(report.summary_json())
        self.finding, self.details = self.summary["finding"], self.summary["details"]
        self.warnings = self.summary["warnings"]
        self.tables = Tables(report, self.summary["tables"])
        for text in self.warnings:
            warn(text)

    @property
    def page(self) -> Page:
        """The page `report.html`, for a notebook to show."""
        return Page(self._report.html())

    def save(self, folder: PathLike) -> Path:
        """Writes the folder that the command would, in place of any earlier results there, and returns its path."""
        path = Path(folder).expanduser()
        for text in self._report.save(path):
            warn(text)
        return path

    def __getattr__(self, name: str) -> pl.DataFrame:
        tables: Mapping[str, pl.DataFrame] = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"this result has no {name}; see its summary, and its tables {', '.join(tables)}")
        return tables[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.tables})

    def __reduce__(self) -> str:
        raise TypeError("a result cannot be pickled or copied; pass on its summary or its tables, or save() it")

    def __repr__(self) -> str:
        return "\n".join([self._report.text(), *self._warning_lines()]).rstrip()

    def _repr_html_(self) -> str:
        notes = [*self._warning_lines(), *self.details]
        return in_short(self._report.title(), self.finding, self._report.overview(), notes)

    def _warning_lines(self) -> list[str]:
        return [f"Warning: {text}" for text in self.warnings]


class RunResult(Result):
    """One simulated run, with the tables `cars`, `trips`, `legs`, `days`, `sites`, `lanes`, `depots` and `periods`."""

    @property
    def kpis(self) -> dict[str, Any]:
        """Each KPI of the measured days by its name. A ratio with nothing to divide by is None."""
        kpis: dict[str, Any] = self.summary["kpis"]
        return kpis

    def for_customer(self, customer: str, folder: PathLike | None = None) -> Page:
        """One customer's service and emissions, with nothing of the others or of our costs.

        Given a folder, it also writes `report.html` and `cars.csv` there.
        """
        if folder is not None:
            for text in self._report.save_for_customer(customer, Path(folder).expanduser()):
                warn(text)
        return Page(self._report.customer_html(customer))


class HindsightResult(RunResult):
    """The run of the plan that knows every car. The KPIs and the tables are that plan's."""

    @property
    def hindsight(self) -> dict[str, Any]:
        """The `gap`, and the two runs as `dispatched` and `foreseen`."""
        comparison: dict[str, Any] = self.summary["hindsight"]
        return comparison


class TomorrowResult(Result):
    """The next dispatch. Its main tables are `loads`, `given`, `waiting` and `at_risk`."""

    @property
    def sheets(self) -> Page:
        """A sheet for each driver."""
        return Page(self._report.sheets_html())


class StudyResult(Result):
    """Many runs. The table `runs` has each one's KPIs, and `means` has their means with 95% intervals."""
