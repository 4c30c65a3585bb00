"""What the module raises and warns of. Each text is the message that the command prints."""

import sys
import warnings
from types import FrameType


class CarhaulError(Exception):
    """Any failure of carhaul's."""

    __module__ = "carhaul"


class InputError(CarhaulError, ValueError):
    """A file, a frame or an argument cannot be used as it is. The message names the place and the mend."""

    __module__ = "carhaul"


class InvalidPlanError(CarhaulError, ValueError):
    """A plan breaks a rule of its day."""

    __module__ = "carhaul"


class OutputError(CarhaulError, OSError):
    """A result cannot be written."""

    __module__ = "carhaul"


class ToolError(CarhaulError):
    """Dask or HiGHS is missing, or has failed."""

    __module__ = "carhaul"


class CarhaulWarning(UserWarning):
    """Something to know before trusting a figure."""

    __module__ = "carhaul"


def warn(text: str) -> None:
    """The warning points at the line that called carhaul."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, CarhaulWarning, stacklevel=level)
