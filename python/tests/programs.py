"""Runs a piece of Python in a new process."""

from __future__ import annotations

import os
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Sequence

PRELUDE = f"""\
import ctypes, ctypes.util, os, subprocess, sys
sys.path.insert(0, {str(Path(__file__).parent)!r})
import probe, softgl

def refusal(kind, **settings):
    before = dict(os.environ), ctypes.util.find_library
    try:
        softgl.activate(**settings)
    except kind as error:
        assert (dict(os.environ), ctypes.util.find_library) == before
        return str(error)
    raise AssertionError("activate() raised nothing")

"""


def python(code: str, launcher: Sequence[str] = (), **variables: str) -> list[str]:
    """The lines that the code prints. It must succeed, and print nothing on standard error."""
    Path("program.py").write_text(PRELUDE + textwrap.dedent(code))
    command = [*launcher, sys.executable, "program.py"]
    done = subprocess.run(
        command, env={**os.environ, **variables}, capture_output=True, text=True, timeout=120, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def are_softgl(renderers: list[str], count: int) -> bool:
    return len(renderers) == count and all("softgl" in renderer for renderer in renderers)
