"""The public names of the Python module, as the lines of a list in `tests/released`.

To record a release, give the folder that has its package `carhaul`. No build is needed:

    python tests/wheel/released_names.py /path/to/release/python > tests/released/0.2.0/python.txt
"""

import importlib
import inspect
import sys
from unittest.mock import MagicMock

# How a result or a page behaves in a session and in a notebook.
SPECIAL_METHODS = {"__dir__", "__getattr__", "_repr_html_"}


def names_in(module):
    names = set()
    for name in [*module.__all__, "__version__"]:
        item = getattr(module, name)
        names.add(name)
        if inspect.isfunction(item):
            names |= arguments_of(name, item)
        elif isinstance(item, type) and item.__module__.startswith("carhaul"):
            names |= members_of(name, item)
    return names


def arguments_of(name, function):
    """Each way to pass each argument. The required ones share a line, as a further one would break every call."""
    names, required = set(), []
    parameters = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    for place, one in enumerate(parameters):
        if one.kind is one.VAR_KEYWORD:
            options = function.__globals__[one.annotation.removeprefix("Unpack[").removesuffix("]")]
            names |= {f"{name} takes {key}" for key in options.__annotations__}
            continue
        if one.kind is not one.POSITIONAL_ONLY:
            names.add(f"{name} takes {one.name}")
        if one.kind is not one.KEYWORD_ONLY:
            names.add(f"{name} takes {one.name} in place {place}")
        if one.default is one.empty:
            required.append(one.name)
        else:
            names.add(f"{name} has {one.name}={one.default!r}")
    return names | {f"{name} requires only ({', '.join(required)})"}


def members_of(name, kind):
    bases = [base for base in kind.__mro__[1:] if base is not object and not base.__name__.startswith("_")]
    names = {f"{name} is a {base.__name__}" for base in bases}
    for own in (base for base in kind.__mro__ if base.__module__.startswith("carhaul")):
        for member in [*vars(own), *inspect.get_annotations(own)]:
            if member.startswith("_") and member not in SPECIAL_METHODS:
                continue
            names.add(f"{name}.{member}")
            if inspect.isfunction(method := getattr(kind, member, None)) and member not in SPECIAL_METHODS:
                names |= arguments_of(f"{name}.{member}", method)
    return names


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    sys.modules["carhaul._native"] = MagicMock()
    print(*sorted(names_in(importlib.import_module("carhaul"))), sep="\n")
