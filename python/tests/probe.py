"""Makes contexts as other packages do, opening the libraries by name. Each function gives `GL_RENDERER`."""

from __future__ import annotations

import ctypes
from ctypes import CDLL, byref, c_char_p, c_int, c_void_p

RENDERER = 0x1F01


def handle(library: CDLL, name: str, *arguments: object) -> c_void_p:
    function = library[name]
    function.restype = c_void_p
    result = c_void_p(function(*arguments))
    assert result, f"{name} failed"
    return result


def string(library: CDLL, name: int = RENDERER) -> str:
    library.glGetString.restype = c_char_p
    text: bytes = library.glGetString(name)
    return text.decode()


def osmesa(file: str = "libOSMesa.so.8", name: int = RENDERER) -> str:
    library = CDLL(file)
    rgba, unsigned_byte = 0x1908, 0x1401
    context = handle(library, "OSMesaCreateContext", rgba, None)
    frame = ctypes.create_string_buffer(4)
    assert library.OSMesaMakeCurrent(context, frame, unsigned_byte, 1, 1)
    answer = string(library, name)
    library.OSMesaDestroyContext(context)
    return answer


def egl(egl_file: str | None = "libEGL.so.1", gl_file: str | None = "libGL.so.1") -> str:
    library = CDLL(egl_file)
    surfaceless, opengl = 0x31DD, 0x30A2
    display = handle(library, "eglGetPlatformDisplay", surfaceless, None, None)
    assert library.eglInitialize(display, None, None)
    assert library.eglBindAPI(opengl)
    assert library.eglMakeCurrent(display, None, None, handle(library, "eglCreateContext", display, None, None, None))
    answer = string(CDLL(gl_file))
    library.eglMakeCurrent(display, None, None, None)
    return answer


def glx() -> str:
    library = CDLL("libGL.so.1")
    display = handle(CDLL("libX11.so.6"), "XOpenDisplay", None)
    configs = handle(library, "glXChooseFBConfig", display, 0, None, byref(c_int()))
    config = c_void_p(ctypes.cast(configs, ctypes.POINTER(c_void_p))[0])
    height, width, rgba = 0x8040, 0x8041, 0x8014
    pbuffer = handle(library, "glXCreatePbuffer", display, config, (c_int * 5)(width, 1, height, 1, 0))
    context = handle(library, "glXCreateNewContext", display, config, rgba, None, True)
    assert library.glXMakeContextCurrent(display, pbuffer, pbuffer, context)
    answer = string(library)
    library.glXMakeCurrent(display, None, None)
    return answer


def headless() -> list[str]:
    return [osmesa(), egl()]
