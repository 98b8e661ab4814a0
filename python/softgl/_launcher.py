"""Asks `softgl-run`, which alone knows the settings, the variables and how pictures are compared."""

from __future__ import annotations

import os
import subprocess
from typing import Mapping, NamedTuple, Sequence

from ._errors import Error, SettingError
from ._files import LAUNCHER

EXPLAIN_REFUSALS = "SOFTGL_EXPLAIN_REFUSALS"


class Answer(NamedTuple):
    status: int
    output: bytes
    # What it said on standard error, without its name before each line.
    message: str


def ask(arguments: Sequence[str]) -> Answer:
    try:
        done = subprocess.run(
            [LAUNCHER, *arguments], stdin=subprocess.DEVNULL, capture_output=True, env=os.environ, check=False
        )
    except OSError as error:
        raise Error(f"cannot run {LAUNCHER}: {error.strerror}; install softgl again with pip") from None
    lines = done.stderr.decode(errors="replace").splitlines()
    message = "\n".join(line.replace("softgl-run: ", "", 1) for line in lines)
    return Answer(done.returncode, done.stdout, message)


def variables_for(settings: Mapping[str, str]) -> dict[str, str | None]:
    """`LD_LIBRARY_PATH` and what else the launcher would change for a program, given settings as its flags."""
    answer = ask([*(f"--{name}={value}" for name, value in settings.items()), "--environment"])
    if answer.status != 0:
        raise refusal(answer, settings)
    assignments = (os.fsdecode(entry).split("=", 1) for entry in answer.output.split(b"\0") if entry)
    return {name: value or None for name, value in assignments}


def refusal(answer: Answer, settings: Mapping[str, str]) -> Error:
    if answer.message.startswith("SOFTGL_"):
        return SettingError(answer.message)
    for name in settings:
        if f"--{name}=" in answer.message or f"--{name} " in answer.message:
            return SettingError(f"{name.replace('-', '_')} is not a setting; softgl-run --help lists them")
    return Error(answer.message or f"{LAUNCHER} ended with status {answer.status}")
