"""Python's values to the text that `--set` takes."""

from __future__ import annotations

import datetime
import json
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ._errors import InputError
from ._forks import check_polars_can_work
from ._frames import is_frame, to_parquet

PathLike: TypeAlias = str | os.PathLike[str]
# Keys of a scenario, such as "fleet.eight.count", and their values.
Settings: TypeAlias = Mapping[str, object]

_BARE_WORD = re.compile(r"(?!(?:true|false|inf|nan)\Z)[A-Za-z_][\w./-]*")


class Changes:
    """Writes the values of one call, and gathers the frames among them as tables."""

    def __init__(self) -> None:
        self._tables: dict[str, bytes] = {}

    def keywords(self, scenario: PathLike, settings: Settings | None, **others: object) -> dict[str, object]:
        """What the native part takes. Any other values of the call must have been written before."""
        pairs = self.pairs("set", settings)
        return {"scenario": scenario, "set": pairs, "tables": list(self._tables.items()), **others}

    def pairs(self, argument: str, settings: Settings | None) -> list[tuple[str, str]]:
        return [(key, self._value(key, value)) for key, value in _items(argument, settings)]

    def grid(self, vary: Settings) -> list[tuple[str, str]]:
        """Each key with its values as `--vary` takes them."""
        return [(key, self._values(key, values)) for key, values in _items("vary", vary)]

    def _values(self, key: str, values: object) -> str:
        if isinstance(values, str):
            return values
        if is_frame(values) or isinstance(values, Mapping) or not isinstance(values, Iterable):
            raise InputError(f"vary: {key}: found one value; write a list of them")
        return ",".join(self._value(key, value) for value in values)

    def _value(self, key: str, value: object) -> str:
        if value is None:
            return "none"
        # Messages then quote the setting as the command's do.
        if isinstance(value, str) and _BARE_WORD.fullmatch(value):
            return value
        return self._toml(key, value)

    def _toml(self, key: str, value: object) -> str:
        if is_frame(value):
            return _quoted(self._keep(key, value))
        if isinstance(value, str):
            return _quoted(value)
        if isinstance(value, os.PathLike):
            return _quoted(os.path.abspath(value))
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, numbers.Real):
            return repr(int(value) if isinstance(value, numbers.Integral) else float(value))
        if isinstance(value, datetime.date | datetime.time):
            return _quoted(_moment(value))
        if isinstance(value, Mapping):
            entries = (f"{_quoted(name)}={self._toml(f'{key}.{name}', item)}" for name, item in _items(key, value))
            return "{" + ",".join(entries) + "}"
        if hasattr(value, "tolist"):
            return self._toml(key, value.tolist())
        # A set has no order, and most lists of a scenario depend on theirs.
        if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset):
            return "[" + ",".join(self._toml(key, item) for item in value) + "]"
        raise InputError(f"{key}: found {value!r:.60}; write a number, text, a date, a list, a dict or a frame")

    def _keep(self, key: str, frame: object) -> str:
        """Returns the name that stands for the frame, in place of a file's."""
        table = key.removesuffix(".file")
        name, number = f"<{table}>", 1
        while name in self._tables:
            number += 1
            name = f"<{table} {number}>"
        check_polars_can_work()
        self._tables[name] = to_parquet(name, frame)
        return name


def _items(argument: str, settings: object) -> list[tuple[str, object]]:
    if settings is None:
        return []
    if not isinstance(settings, Mapping):
        raise InputError(f'{argument}: found {settings!r:.60}; write a dict, such as {{"policy.mix": "separate"}}')
    for key in settings:
        if not isinstance(key, str) or not key.strip(". "):
            raise InputError(f"{argument}: found the key {key!r:.60}; write its name in quotes")
    return list(settings.items())


def _moment(value: datetime.date | datetime.time) -> str:
    """A date is often held as its midnight, as in pandas."""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time.min:
        return value.date().isoformat()
    if isinstance(value, datetime.time) and value.second == 0:
        return value.isoformat(timespec="minutes")
    return value.isoformat()


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too. A quote is given by its number, so that `--vary` does not take it for the end."""
    inner = json.dumps(text, ensure_ascii=False)[1:-1]
    return '"' + inner.replace('\\"', "\\u0022").replace("\x7f", "\\u007f") + '"'
