"""The command `lintex`, and `python -m lintex`."""

import os
import signal
import sys

from ._native import PROGRAM


def main() -> None:
    command = [PROGRAM, *sys.argv[1:]]
    if sys.platform == "win32":
        import subprocess

        signal.signal(signal.SIGINT, lambda *_: None)  # The program gets Ctrl-C too, and ends first.
        sys.exit(subprocess.call(command))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that.
    os.execv(PROGRAM, command)


if __name__ == "__main__":
    main()
