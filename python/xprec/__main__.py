"""The xprec command that a wheel puts on the PATH, where Pyomo and others look for it."""

import os
import signal
import subprocess
import sys

from ._command import BUNDLED


def main() -> None:
    """Hand the process over to the bundled command."""
    if not BUNDLED.exists():
        sys.exit("xprec: this copy of the Python package has no command in it: install it with pip")
    if os.name == "nt":  # whose exec does not wait
        signal.signal(signal.SIGINT, lambda *_: None)  # the command gets Ctrl-C too, and ends by itself
        sys.exit(subprocess.call([BUNDLED, *sys.argv[1:]]))
    os.execv(BUNDLED, ["xprec", *sys.argv[1:]])


if __name__ == "__main__":
    main()
