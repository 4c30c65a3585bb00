"""Frames to the bytes of a Parquet file, which carhaul then reads and checks like any other.

Polars takes long to load, and the command does not need it, so it is imported only when a frame is met.
"""

from __future__ import annotations

import datetime
import decimal
import io
import numbers
import sys
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    import polars as pl


def is_frame(value: object) -> bool:
    """Whoever has a frame has imported its library."""
    polars, pandas = sys.modules.get("polars"), sys.modules.get("pandas")
    is_of_polars = polars is not None and isinstance(value, polars.DataFrame | polars.LazyFrame)
    return is_of_polars or (pandas is not None and isinstance(value, pandas.DataFrame))


def to_parquet(name: str, frame: Any) -> bytes:
    """`name` is for messages."""
    import polars as pl

    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    elif not isinstance(frame, pl.DataFrame):
        frame = _from_pandas(name, frame)
    if frame.width == 0:
        raise InputError(f"{name}: is empty; give it columns and rows")
    for column, dtype in frame.schema.items():
        if dtype == pl.Object:
            raise InputError(f"{name}: {column}: holds Python objects; make them text, or drop the column")
    file = io.BytesIO()
    frame.write_parquet(file, compression="snappy")
    return file.getvalue()


def from_parquet(contents: bytes) -> pl.DataFrame:
    import polars as pl

    return pl.read_parquet(io.BytesIO(contents))


def _from_pandas(name: str, frame: Any) -> pl.DataFrame:
    """Polars' own conversion needs pyarrow, drops the index, and fails on a spreadsheet's mixed columns."""
    import polars as pl

    columns = [(_header(label), frame.iloc[:, place]) for place, label in enumerate(frame.columns)]
    headers = [header for header, _ in columns]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        header = "" if index.name is None else _header(index.name)
        # Any other numbers may be ids, and go along without a header.
        is_row_number = index.name is None and list(index) == list(range(len(index))) and not _is_matrix(frame)
        if not is_row_number and header not in headers:
            columns.insert(0, (header, index.to_series()))
            headers.append(header)
    for header in headers:
        if headers.count(header) > 1:
            raise InputError(f"{name}: two columns are called {header!r}; rename or drop one")
    return pl.DataFrame({header: _series(f"{name}: {header}", column) for header, column in columns})


def _is_matrix(frame: Any) -> bool:
    """As one of distances is, whose sites may have numbers for names."""
    return {str(label) for label in frame.index} == {str(label) for label in frame.columns}


def _header(label: object) -> str:
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)


def _series(place: str, column: Any) -> pl.Series:
    import polars as pl

    zone = getattr(column.dtype, "tz", None)
    if zone is not None:
        in_utc = _series(place, column.dt.tz_convert("UTC").dt.tz_localize(None)).cast(pl.Datetime)
        try:
            return in_utc.dt.replace_time_zone("UTC").dt.convert_time_zone(str(zone))
        except pl.exceptions.PolarsError:
            # A bare offset is no zone to polars. As text below, each time keeps it.
            pass
    values = [None if is_missing else _plain(value) for value, is_missing in zip(column, column.isna(), strict=True)]
    types = {type(value) for value in values if value is not None}
    if types == {int, float} and all(abs(value) < 2**53 for value in values if isinstance(value, int)):
        return pl.Series(values, dtype=pl.Float64)
    has_offsets = any(getattr(value, "tzinfo", None) is not None for value in values)
    if len(types) == 1 and types <= _TYPED and not has_offsets:
        return pl.Series(values)
    if float in types and any(isinstance(value, str) and "," in value for value in values):
        mend = "make the column numbers or text throughout, or drop it"
        raise InputError(f"{place}: mixes numbers with text that has commas, so the decimal sign is in doubt; {mend}")
    return pl.Series([None if value is None else _text(value) for value in values], dtype=pl.String)


# Whole numbers go as text, which keeps every digit of a long id.
_TYPED = {bool, float, bytes, datetime.datetime, datetime.date, datetime.time, datetime.timedelta}


def _plain(value: Any) -> Any:
    """Python's own type in place of pandas' or numpy's."""
    if hasattr(value, "to_pydatetime"):
        return value.to_pydatetime(warn=False)
    if hasattr(value, "to_pytimedelta"):
        return value.to_pytimedelta()
    if isinstance(value, decimal.Decimal):
        # As text, 2.000 could be two thousand.
        return int(value) if value.is_finite() and value == value.to_integral_value() else float(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return value
    return int(value) if isinstance(value, numbers.Integral) else float(value)


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        # As in a workbook, midnight cannot be told from a date alone.
        is_date = value.tzinfo is None and value.time() == datetime.time.min
        return value.date().isoformat() if is_date else value.isoformat(timespec="seconds")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)
