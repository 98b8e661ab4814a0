"""What Python's graphics packages must be told in order to find softgl, and to work without a display."""

from __future__ import annotations

import importlib
import os
import sys
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, Mapping

from ._libraries import INTERFACES, location

# The variables by which glcontext (for ModernGL) and VisPy take a library's path. They spare a child `find_library`.
PATH_VARIABLES = {
    "GLCONTEXT_LINUX_LIBGL": "GL",
    "GLCONTEXT_LINUX_LIBEGL": "EGL",
    "VISPY_GL_LIB": "GL",
    "EGL_LIBRARY": "EGL",
    "ES2_LIBRARY": "GLESv2",
    "OSMESA_LIBRARY": "OSMesa",
}
SDL_PATH_VARIABLES = ("SDL_VIDEO_GL_DRIVER", "SDL_VIDEO_EGL_DRIVER", "SDL_OPENGL_LIBRARY", "SDL_EGL_LIBRARY")
WITHOUT_DISPLAY = {
    "PYGLET_HEADLESS": "1",
    "VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow",
    # These keep Qt's platform `eglfs` away from the machine's screen and keyboard. Whether to use it is the user's
    # choice, since it can show no window.
    "QT_QPA_EGLFS_INTEGRATION": "none",
    "QT_QPA_EGLFS_FB": "/dev/null",
    "QT_QPA_EGLFS_DISABLE_INPUT": "1",
    "QT_QPA_EGLFS_HIDECURSOR": "1",
    "QT_QPA_ENABLE_TERMINAL_KEYBOARD": "1",
}
# softgl has no Wayland platform, so windows go through Xwayland.
UNDER_WAYLAND = {"PYGLFW_LIBRARY_VARIANT": "x11", "QT_QPA_PLATFORM": "xcb", "SDL_VIDEODRIVER": "x11"}
# Where MuJoCo's releases read `MUJOCO_GL`.
MUJOCO_CHOOSERS = ("mujoco.gl_context", "mujoco.rendering.classic.gl_context")


def libraries(ours: Mapping[str, Path]) -> dict[str, str | None]:
    """The variables that name a library. The user's values give way, since they would mean another OpenGL."""
    variables: dict[str, str | None] = dict.fromkeys(SDL_PATH_VARIABLES)
    for variable, name in PATH_VARIABLES.items():
        variables[variable] = location(name, ours) if INTERFACES[name] in ours else None
    # libglvnd's own files are found by name, but glcontext would look for them with ldconfig.
    variables["GLCONTEXT_LINUX_LIBGL"] = location("GL", ours)
    variables["GLCONTEXT_LINUX_LIBEGL"] = location("EGL", ours)
    if chosen("PYOPENGL_PLATFORM") == "angle":
        variables["PYOPENGL_PLATFORM"] = "egl"
    return variables


def chosen(variable: str) -> str:
    return os.environ.get(variable, "").strip().lower()


def defaults() -> dict[str, str]:
    """Values for the variables that the user has left open."""
    has_display = bool(chosen("DISPLAY"))
    wanted = {}
    if not has_display:
        wanted.update(WITHOUT_DISPLAY)
        wanted["MUJOCO_GL"] = "osmesa" if chosen("PYOPENGL_PLATFORM") == "osmesa" else "egl"
    elif chosen("WAYLAND_DISPLAY"):
        wanted.update(UNDER_WAYLAND)

    # MuJoCo refuses a PyOpenGL on another interface than its own. PyOpenGL 4 finds EGL unaided, and an unset variable
    # leaves the program and its children free to choose OSMesa later.
    interface = chosen("MUJOCO_GL")
    if interface == "osmesa":
        wanted["PYOPENGL_PLATFORM"] = "osmesa"
    elif (interface == "egl" or not has_display) and pyopengl_assumes_glx():
        wanted["PYOPENGL_PLATFORM"] = "egl"
    return {name: value for name, value in wanted.items() if not chosen(name)}


@lru_cache(maxsize=None)
def pyopengl_assumes_glx() -> bool:
    from importlib import metadata

    try:
        return metadata.version("PyOpenGL").startswith("3.")
    except metadata.PackageNotFoundError:
        return False


def adapt(new_defaults: Mapping[str, str]) -> None:
    """Brings the defaults to the packages that have read their variables already, or that have none."""
    if "MUJOCO_GL" in new_defaults:
        let_mujoco_choose_again()
    if "PYGLET_HEADLESS" in new_defaults and "pyglet" in sys.modules and "pyglet.window" not in sys.modules:
        sys.modules["pyglet"].options["headless"] = True
    if not chosen("DISPLAY"):
        default_moderngl_to_egl()


def keep_mujoco_off_glx() -> None:
    """For tests. libglvnd answers GLX with a fatal X error while a context of EGL, like the fixture's, is current."""
    platform = chosen("PYOPENGL_PLATFORM")
    if not chosen("MUJOCO_GL") and (platform in ("egl", "osmesa") or not (platform or pyopengl_assumes_glx())):
        os.environ["MUJOCO_GL"] = platform or "egl"
        let_mujoco_choose_again()


def let_mujoco_choose_again() -> None:
    mujoco: Any = sys.modules.get("mujoco")
    for name in MUJOCO_CHOOSERS:
        # Without a working PyOpenGL it keeps GLFW, and says so itself when it is asked to draw.
        with suppress(KeyError, ImportError, AttributeError):
            mujoco.GLContext = importlib.reload(sys.modules[name]).GLContext


def default_moderngl_to_egl() -> None:
    with suppress(ImportError):
        glcontext: Any = importlib.import_module("glcontext")
        usual = glcontext.default_backend
        if usual.__module__ != __name__:
            # The program may yet start an X server.
            glcontext.default_backend = lambda: usual() if chosen("DISPLAY") else glcontext.get_backend_by_name("egl")
