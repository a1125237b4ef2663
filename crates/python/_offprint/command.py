"""The `offprint` command."""

import signal
import sys

from _offprint import native


def main() -> int:
    """Runs the command line of this process, and returns its exit status."""
    # Python's own handler would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return native.run_command(["offprint", *sys.argv[1:]])
