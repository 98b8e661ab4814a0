"""The little of EGL and OpenGL that the fixture calls, without PyOpenGL."""

from __future__ import annotations

import ctypes
import ctypes.util
from ctypes import c_char_p, c_int, c_uint, c_void_p
from typing import Any, Callable, Mapping

from ._errors import Error
from ._libraries import if_loaded

ALPHA_SIZE = 0x3021
DEPTH_SIZE = 0x3025
STENCIL_SIZE = 0x3026
SAMPLES = 0x3031
SURFACE_TYPE = 0x3033
NONE = 0x3038
HEIGHT = 0x3056
WIDTH = 0x3057
DRAW = 0x3059
READ = 0x305A
CONTEXT_MAJOR_VERSION = 0x3098
OPENGL_ES_API = 0x30A0
OPENGL_API = 0x30A2
CONTEXT_MINOR_VERSION = 0x30FB
CONTEXT_OPENGL_PROFILE_MASK = 0x30FD
PLATFORM_SURFACELESS_MESA = 0x31DD
PBUFFER_BIT = 1
CONTEXT_OPENGL_CORE_PROFILE_BIT = 1


def attribute_list(attributes: Mapping[int, int]) -> ctypes.Array[c_int]:
    words = [word for pair in attributes.items() for word in pair] + [NONE]
    return (c_int * len(words))(*words)


class Egl:
    """EGL on the surfaceless display, in a process that has been activated. Handles are `c_void_p`."""

    def __init__(self) -> None:
        self.library = ctypes.CDLL(ctypes.util.find_library("EGL"))
        self.display = self.handle("eglGetPlatformDisplay", PLATFORM_SURFACELESS_MESA, None, None)
        self.check("eglInitialize", self.display, None, None)

    def handle(self, name: str, *arguments: object) -> c_void_p:
        return call_for_handle(self.library, name, *arguments)

    def check(self, name: str, *arguments: object) -> None:
        if not self.library[name](*arguments):
            raise Error(f"{name} failed with EGL error {self.library.eglGetError():#x}")

    def gl(self, name: str, result: Any, *parameters: Any) -> Callable[..., Any]:
        """A function of OpenGL. One that the context lacks raises a GL error when it is called."""
        address = self.handle("eglGetProcAddress", name.encode()).value
        if address is None:
            raise Error(f"EGL does not know {name}")
        return ctypes.CFUNCTYPE(result, *parameters)(address)

    def renderer(self) -> str:
        gl_renderer = 0x1F01
        name: bytes | None = self.gl("glGetString", c_char_p, c_uint)(gl_renderer)
        return (name or b"").decode()

    def current_context(self) -> int | None:
        return self.handle("eglGetCurrentContext").value

    def release(self) -> None:
        self.library.eglMakeCurrent(self.display, None, None, None)

    def set_aside_current(self) -> Callable[[], object]:
        """Releases this thread's context of EGL or GLX. Returns a function that makes it current again."""
        for api, library in (("egl", self.library), ("glX", if_loaded("libGLX.so.0"))):
            if library is not None and call_for_handle(library, f"{api}GetCurrentContext"):
                return set_aside_egl(library) if api == "egl" else set_aside_glx(library)
        return lambda: None


def call_for_handle(library: ctypes.CDLL, name: str, *arguments: object) -> c_void_p:
    function = library[name]
    function.restype = c_void_p
    return c_void_p(function(*arguments))


def set_aside_egl(egl: ctypes.CDLL) -> Callable[[], object]:
    display = call_for_handle(egl, "eglGetCurrentDisplay")
    surfaces = [call_for_handle(egl, "eglGetCurrentSurface", which) for which in (DRAW, READ)]
    context = call_for_handle(egl, "eglGetCurrentContext")
    egl.eglMakeCurrent(display, None, None, None)
    # If the program has destroyed the context meanwhile, this fails and does no harm.
    return lambda: egl.eglMakeCurrent(display, *surfaces, context)


def set_aside_glx(glx: ctypes.CDLL) -> Callable[[], object]:
    glx.glXMakeCurrent(call_for_handle(glx, "glXGetCurrentDisplay"), None, None)
    # It is not brought back: had the program closed its window or display meanwhile, Xlib would end the process.
    return lambda: None
