"""The shared libraries of this process: finds another OpenGL among them, and loads ours."""

from __future__ import annotations

import ctypes
import ctypes.util
import os
import re
from pathlib import Path
from typing import Callable, Iterator, Mapping

from ._errors import Error, OtherOpenGLError
from ._files import ALIASES, LIBRARY, NATIVE

# A wheel that bundles a library adds a hash to its name.
DRIVER = re.compile(r"lib(OSMesa(16|32)?|softgl|(GLX|EGL|GLESv2|GLESv1_CM)_\w+)(-\w+)?\.so")
INTERFACE = re.compile(r"lib(GL|GLX|EGL|OpenGL|GLESv2|GLESv1_CM)(-\w+)?\.so")
INTERFACES = {
    "GL": "libGL.so.1",
    "GLX": "libGLX.so.0",
    "EGL": "libEGL.so.1",
    "OpenGL": "libOpenGL.so.0",
    "GLESv2": "libGLESv2.so.2",
    "GLESv1_CM": "libGLESv1_CM.so.1",
    "OSMesa": "libOSMesa.so.8",
}
ADVICE = (
    "Call softgl.activate() before importing anything that uses OpenGL (in a notebook, restart the kernel first; "
    "with pytest, pass --softgl), or start Python with softgl-run."
)
RTLD_DI_LINKMAP = 2
EGL_EXTENSIONS = 0x3055


class LinkMap(ctypes.Structure):
    """The start of `struct link_map` in link.h."""

    _fields_ = (
        ("address", ctypes.c_size_t),
        ("name", ctypes.c_char_p),
        ("dynamic", ctypes.c_void_p),
        ("next", ctypes.c_void_p),
    )


def loaded_files() -> Iterator[str]:
    """The loader's own list, which needs no /proc."""
    program = ctypes.CDLL(None)
    entry = ctypes.c_void_p()
    program.dlinfo(ctypes.c_void_p(program._handle), RTLD_DI_LINKMAP, ctypes.byref(entry))
    address = entry.value
    while address:
        link = LinkMap.from_address(address)
        yield os.fsdecode(link.name or b"")
        address = link.next


def if_loaded(name: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name, os.RTLD_NOLOAD)
    except OSError:
        return None


def is_ours(file: str) -> bool:
    return NATIVE in Path(file).parents or NATIVE in Path(file).resolve().parents


def what_is_wrong_with(file: str) -> str | None:
    """Says what a loaded file is, if it would draw in our place."""
    name = os.path.basename(file)
    if not (DRIVER.match(name) or INTERFACE.match(name)) or is_ours(file):
        return None
    library = if_loaded(file)
    if hasattr(library, "softglGetVersion"):
        return f"{file} (another copy of softgl than the one in {NATIVE})"
    if DRIVER.match(name):
        return file
    # libglvnd only passes calls on, and can be told where to until it has loaded a driver.
    return None if hasattr(library, "__glDispatchInit") else f"{file} (which is not libglvnd's)"


def refuse_other_opengl() -> None:
    others = [other for other in map(what_is_wrong_with, list(loaded_files())) if other]
    if others:
        raise OtherOpenGLError(f"another OpenGL is loaded already: {', '.join(others)}. {ADVICE}")


def on_path(library_path: str) -> dict[str, Path]:
    """Our files that a child would find on this library path, by name."""
    folders = [ALIASES, *(Path(folder) for folder in library_path.split(":") if Path(folder).parent == ALIASES)]
    return {file.name: file for folder in folders for file in sorted(folder.glob("lib*.so*"))}


def load(ours: Mapping[str, Path]) -> None:
    """Loads our libraries, and has EGL choose its driver. The variables must be set."""
    try:
        # The others need this one, and would take any other copy that the library path has for it.
        ctypes.CDLL(str(LIBRARY))
        ctypes.CDLL(str(ours["libEGL_softgl.so.0"]))
        settle_egl()
        for file in ours.values():
            ctypes.CDLL(str(file))
    except OSError as error:
        raise Error(f"cannot load softgl: {error}") from None


def settle_egl() -> None:
    """libglvnd reads its list of drivers once. If that was earlier and gave none, no loaded file betrays it."""
    egl = if_loaded(INTERFACES["EGL"])
    if egl is None:
        return
    egl.eglQueryString.restype = ctypes.c_char_p
    if b"EGL_MESA_platform_surfaceless" not in (egl.eglQueryString(None, EGL_EXTENSIONS) or b""):
        raise OtherOpenGLError(f"libglvnd's libEGL.so.1 has chosen its drivers already, without softgl. {ADVICE}")


def location(name: str, ours: Mapping[str, Path]) -> str:
    """What to open for a library such as "GL": our file, or else libglvnd's."""
    return str(ours.get(INTERFACES[name], INTERFACES[name]))


class FindLibrary:
    """Stands in for `ctypes.util.find_library`, which needs ldconfig or a compiler and knows only system folders."""

    def __init__(self, original: Callable[[str], str | None], ours: Mapping[str, Path]) -> None:
        self.original: Callable[[str], str | None] = original
        self.ours = ours

    def __call__(self, name: str) -> str | None:
        return location(name, self.ours) if name in INTERFACES else self.original(name)


def steer_find_library(ours: Mapping[str, Path]) -> None:
    current = ctypes.util.find_library
    ctypes.util.find_library = FindLibrary(current.original if isinstance(current, FindLibrary) else current, ours)
