"""The `aleg` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command with the process's arguments, and gives its exit status."""
    # Python's handler only sets a flag, which the command never looks at.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["aleg", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
