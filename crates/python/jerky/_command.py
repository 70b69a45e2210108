"""The `jerky` command. It undoes what the interpreter did to the process, and then is the Rust program."""

import os
import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Run the command with the process's arguments, and end the process."""
    # Python installs this handler only if the signal was not ignored, so an ignored one stays so.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A closed stream's number would otherwise go to a file of results, and the messages with it.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            os.open(os.devnull, os.O_RDWR)
    # After a signal the workers are still busy, so the interpreter is not taken down around them.
    os._exit(_native.main(["jerky", *sys.argv[1:]]))
