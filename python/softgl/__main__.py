"""The command `softgl-run`, and `python -m softgl`: becomes the real launcher, with no trace of Python left."""

from __future__ import annotations

import os
import signal
import sys
from typing import NoReturn

from ._files import LAUNCHER


def original_environment() -> dict[bytes, bytes]:
    """The variables, without the `LC_CTYPE` that Python gives itself in the C locale (PEP 538)."""
    environment = dict(os.environb)
    try:
        with open("/proc/self/environ", "rb") as file:
            at_start = dict(entry.split(b"=", 1) for entry in file.read().split(b"\0") if b"=" in entry)
    except OSError:
        return environment
    environment.pop(b"LC_CTYPE", None)
    if b"LC_CTYPE" in at_start:
        environment[b"LC_CTYPE"] = at_start[b"LC_CTYPE"]
    return environment


def main() -> NoReturn:
    # Python ignores these two, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    try:
        os.execve(LAUNCHER, ["softgl-run", *sys.argv[1:]], original_environment())
    except OSError as error:
        print(f"softgl-run: cannot run {LAUNCHER}: {error.strerror}", file=sys.stderr)
        sys.exit(125)


if __name__ == "__main__":
    main()
