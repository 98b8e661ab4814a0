"""Tests of the installed wheel. Activation cannot be undone, so each runs its programs in new processes."""

from __future__ import annotations

import os
import shutil
import subprocess
from typing import Iterator

import pytest

pytest_plugins = ["pytester"]

CHOICES = ("SOFTGL_", "__GL", "__EGL", "MUJOCO_", "PYOPENGL_", "PYGLET_", "VTK_", "DISPLAY", "WAYLAND_", "PYTEST_XDIST")


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch: pytest.MonkeyPatch, pytester: pytest.Pytester) -> None:
    """No variable chooses an OpenGL, and the working directory is an empty one."""
    for name in list(os.environ):
        if name.startswith(CHOICES):
            monkeypatch.delenv(name)
    # Tests rewrite their files faster than the time stamps of compiled ones can tell.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")


@pytest.fixture(scope="session")
def display() -> Iterator[str]:
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-noreset"], stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        yield f":{server.stdout.readline().strip()}"
        server.terminate()
