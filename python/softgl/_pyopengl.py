"""Tells PyOpenGL of the fixture's context, for which it keeps arrays, a list of extensions and a way to find errors."""

from __future__ import annotations

import importlib
import sys
from contextlib import ExitStack, suppress
from typing import Any, Callable

from ._toolkits import chosen, pyopengl_assumes_glx


def introduce(context: int, current_in_egl: Callable[[], int | None], undo: ExitStack) -> None:
    """`context` is current. What must be done before it is destroyed goes on `undo`."""
    try:
        package = importlib.import_module("OpenGL")
        # Importing the platform fixes PyOpenGL's flags, which the test may yet want to set.
        if "OpenGL.platform" in sys.modules or not will_use_egl():
            show_egl_context(importlib.import_module("OpenGL.platform"), current_in_egl, undo)
    except ImportError:
        return
    undo.callback(forget, context)
    if hasattr(package, "ERROR_DEBUG_OUTPUT"):
        keep_off_the_debug_callback(package)


def keep_off_the_debug_callback(package: Any) -> None:
    """Has version 4 ask `glGetError`, as version 3 does, and not wait for a callback that the fixture has taken."""
    if "OpenGL._configflags" not in sys.modules:
        package.ERROR_DEBUG_OUTPUT = False
        return
    # It may try to remove an earlier context's callback from this one, which may have no such function.
    with suppress(importlib.import_module("OpenGL.error").Error):
        importlib.import_module("OpenGL.dispatch").use_debug_output(False)


def will_use_egl() -> bool:
    platform = chosen("PYOPENGL_PLATFORM")
    return platform == "egl" or (platform != "osmesa" and not pyopengl_assumes_glx())


def show_egl_context(platform: Any, current_in_egl: Callable[[], int | None], undo: ExitStack) -> None:
    """On OSMesa, and before version 4 on GLX, calls reach the context, but PyOpenGL believes that there is none."""
    usual = platform.GetCurrentContext
    if usual():
        return

    def current(*arguments: object, **keywords: object) -> object:
        return usual(*arguments, **keywords) or current_in_egl()

    for holder in (platform, platform.PLATFORM):
        for name in ("GetCurrentContext", "CurrentContextIsValid"):
            undo.callback(setattr, holder, name, getattr(holder, name))
            setattr(holder, name, current)


def forget(context: int) -> None:
    """The next context may get the same address."""
    if "OpenGL.dispatch" in sys.modules:
        sys.modules["OpenGL.dispatch"].forget_context(context)
    if "OpenGL.contextdata" in sys.modules:
        sys.modules["OpenGL.contextdata"].cleanupContext(context)
