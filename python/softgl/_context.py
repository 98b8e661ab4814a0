"""The context of the fixture: one of EGL on a pbuffer, which libglvnd and PyOpenGL both know of."""

from __future__ import annotations

import ctypes
from contextlib import ExitStack
from ctypes import c_int, c_uint, c_void_p
from typing import TYPE_CHECKING

from . import _egl, _pyopengl
from ._errors import Error, OtherOpenGLError, SettingError
from ._gl_errors import ErrorLog
from ._launcher import EXPLAIN_REFUSALS
from ._png import Picture
from ._settings import exported

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# The API of each profile, and what to ask of it.
PROFILES = {
    "compatibility": (_egl.OPENGL_API, {}),
    "core": (
        _egl.OPENGL_API,
        {
            _egl.CONTEXT_MAJOR_VERSION: 3,
            _egl.CONTEXT_MINOR_VERSION: 2,
            _egl.CONTEXT_OPENGL_PROFILE_MASK: _egl.CONTEXT_OPENGL_CORE_PROFILE_BIT,
        },
    ),
    "es1": (_egl.OPENGL_ES_API, {_egl.CONTEXT_MAJOR_VERSION: 1}),
    "es2": (_egl.OPENGL_ES_API, {_egl.CONTEXT_MAJOR_VERSION: 2}),
    "es3": (_egl.OPENGL_ES_API, {_egl.CONTEXT_MAJOR_VERSION: 3}),
}
GL_UNSIGNED_BYTE = 0x1401
GL_RGBA = 0x1908


class Context:
    """A context with 8 bits of red, green, blue and alpha, 24 of depth and 8 of stencil. It starts out current."""

    width: int
    height: int

    def __init__(self, size: tuple[int, int] = (256, 256), profile: str = "compatibility", samples: int = 0) -> None:
        is_pair = isinstance(size, (tuple, list)) and len(size) == 2
        if not is_pair or not all(isinstance(side, int) and 0 < side < 1 << 31 for side in size):
            raise SettingError(f"size cannot be {size!r}; allowed: a width and a height, each at least 1")
        if profile not in PROFILES:
            raise SettingError(f"profile cannot be {profile!r}; allowed: {', '.join(PROFILES)}")
        if samples not in range(5):
            raise SettingError(f"samples cannot be {samples!r}; allowed: 0 to 4")
        self.width, self.height = size
        self._egl = _egl.Egl()
        self._is_open = True
        with ExitStack() as undo:
            undo.callback(self._egl.set_aside_current())
            self._config = self._choose_config(samples)
            self._surface = self._create_surface(undo)
            with exported({EXPLAIN_REFUSALS: "1"}):
                self._context = self._create_context(profile, undo)
            # Reading through a second context leaves the bindings, pixel modes and errors of the first alone.
            with exported({"SOFTGL_DEBUG": "off", "SOFTGL_PIXEL": None}):
                self._reader = self._create_context("compatibility", undo)
            undo.callback(self._egl.release)
            self.make_current()
            if "softgl" not in self._egl.renderer():
                raise OtherOpenGLError(f"EGL gives a context of {self._egl.renderer()!r}, and not of softgl")
            _pyopengl.introduce(self._context.value or 0, self._egl.current_context, undo)
            self._log = ErrorLog(self._egl)
            self._undo = undo.pop_all()

    def make_current(self) -> None:
        """Makes the context current again, after the test has used another."""
        self._bind(self._context)

    def release(self) -> None:
        """Leaves the thread without a context. GLX needs that before it can make one current."""
        self._egl.release()

    def frame(self) -> NDArray[np.uint8]:
        """A copy of the default framebuffer, of shape (height, width, 4) and with the top row first.

        The context is current afterwards, and its state is as it was.
        """
        import numpy as np

        return np.frombuffer(bytearray(self._read().samples), np.uint8).reshape(self.height, self.width, 4)

    def _choose_config(self, samples: int) -> c_void_p:
        wanted = {_egl.SURFACE_TYPE: _egl.PBUFFER_BIT, _egl.ALPHA_SIZE: 8, _egl.DEPTH_SIZE: 24, _egl.STENCIL_SIZE: 8}
        attributes = _egl.attribute_list({**wanted, _egl.SAMPLES: samples if samples > 1 else 0})
        config = c_void_p()
        self._egl.check(
            "eglChooseConfig", self._egl.display, attributes, ctypes.byref(config), 1, ctypes.byref(c_int())
        )
        if not config:
            raise SettingError(f"the settings allow no frame with {samples} samples")
        return config

    def _create_surface(self, undo: ExitStack) -> c_void_p:
        attributes = _egl.attribute_list({_egl.WIDTH: self.width, _egl.HEIGHT: self.height})
        surface = self._egl.handle("eglCreatePbufferSurface", self._egl.display, self._config, attributes)
        if not surface:
            raise SettingError(f"a frame of {self.width}x{self.height} is more than the settings or the memory allow")
        undo.callback(self._egl.library.eglDestroySurface, self._egl.display, surface)
        return surface

    def _create_context(self, profile: str, undo: ExitStack) -> c_void_p:
        api, attributes = PROFILES[profile]
        usual_api = self._egl.library.eglQueryAPI()
        self._egl.check("eglBindAPI", api)
        request = _egl.attribute_list(attributes)
        context = self._egl.handle("eglCreateContext", self._egl.display, self._config, None, request)
        self._egl.check("eglBindAPI", usual_api)
        if not context:
            raise SettingError(f"the settings allow no context of the profile {profile!r}")
        undo.callback(self._egl.library.eglDestroyContext, self._egl.display, context)
        return context

    def _bind(self, context: c_void_p) -> None:
        if not self._is_open:
            raise Error("the context has ended with its test")
        # libglvnd passes over a request for what it takes to be current, though OSMesa may have taken the thread.
        self._egl.set_aside_current()
        self._egl.check("eglMakeCurrent", self._egl.display, self._surface, self._surface, context)

    def _read(self) -> Picture:
        row = self.width * 4
        pixels = ctypes.create_string_buffer(row * self.height)
        read_pixels = self._egl.gl("glReadPixels", None, c_int, c_int, c_int, c_int, c_uint, c_uint, c_void_p)
        self._bind(self._reader)
        read_pixels(0, 0, self.width, self.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels)
        self.make_current()
        bottom_up = pixels.raw
        rows = (bottom_up[start : start + row] for start in reversed(range(0, len(bottom_up), row)))
        return Picture(self.width, self.height, channels=4, bits=8, samples=b"".join(rows))

    def _take_unread_errors(self) -> str | None:
        restore = self._egl.set_aside_current()
        self.make_current()
        unread = self._log.take_unread()
        restore()
        return unread

    def _explanations(self) -> str:
        return "\n".join(message.text for message in self._log.messages)

    def _close(self) -> None:
        self._is_open = False
        self._undo.close()
