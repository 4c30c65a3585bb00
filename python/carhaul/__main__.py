"""The `carhaul` command, which `python -m carhaul` runs too."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would only take note of Ctrl-C, as no Python runs until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command_line(["carhaul", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
