"""Turns keywords into the text of settings, and puts variables into the environment."""

from __future__ import annotations

import os
from contextlib import contextmanager
from typing import AbstractSet, Iterator, Mapping, Sequence, Union

from ._errors import SettingError

SettingValue = Union[None, bool, int, float, str, "os.PathLike[str]", Sequence[Union[int, str]], AbstractSet[str]]


def as_flags(settings: Mapping[str, SettingValue]) -> dict[str, str]:
    """The settings as `softgl-run` takes them."""
    return {name.replace("_", "-"): as_text(name, value) for name, value in settings.items()}


def as_text(name: str, value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        # The library would take the word for a name.
        if name in ("capture", "capture_name"):
            raise SettingError(f"{name} cannot be {value}; allowed: a path, or None")
        return "on" if value else "off"
    if isinstance(value, (list, tuple, set, frozenset)):
        return ",".join(as_text(name, item) for item in value)
    text = os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)
    if "\0" in text:
        raise SettingError(f"{name} cannot be {text!r}, which holds a null character")
    return text


def export(variables: Mapping[str, str | None]) -> dict[str, str | None]:
    """Sets the variables, or removes those that are None. Returns what undoes that."""
    before = {name: os.environ.get(name) for name in variables}
    for name, value in variables.items():
        if value is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value
    return before


@contextmanager
def exported(variables: Mapping[str, str | None]) -> Iterator[None]:
    before = export(variables)
    try:
        yield
    finally:
        export(before)
