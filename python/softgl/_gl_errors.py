"""Keeps the explanations of a context's GL errors, and finds out whether one is still unread."""

from __future__ import annotations

import ctypes
import sys
import traceback
from collections import deque
from ctypes import c_int, c_uint, c_void_p
from typing import NamedTuple

from ._egl import Egl

DEBUG_SOURCE_API = 0x8246
DEBUG_TYPE_ERROR = 0x824C
DEBUG_OUTPUT = 0x92E0
NAMES = {
    0x500: "GL_INVALID_ENUM",
    0x501: "GL_INVALID_VALUE",
    0x502: "GL_INVALID_OPERATION",
    0x503: "GL_STACK_OVERFLOW",
    0x504: "GL_STACK_UNDERFLOW",
    0x505: "GL_OUT_OF_MEMORY",
    0x506: "GL_INVALID_FRAMEBUFFER_OPERATION",
}
MOST_KEPT = 20
Callback = ctypes.CFUNCTYPE(None, c_uint, c_uint, c_uint, c_uint, c_int, ctypes.c_char_p, c_void_p)


class Message(NamedTuple):
    # The error's code, or None for a message about something else.
    error: int | None
    text: str


def caller() -> str:
    """The innermost line of Python that is neither ours nor PyOpenGL's."""
    for frame, line in traceback.walk_stack(sys._getframe()):
        if frame.f_globals.get("__name__", "").partition(".")[0] not in ("softgl", "OpenGL", "OpenGL_accelerate"):
            return f"{frame.f_code.co_filename}:{line}"
    return "an unknown place"


class ErrorLog:
    """Listens to the current context, which must not outlive it."""

    def __init__(self, egl: Egl) -> None:
        self.messages: deque[Message] = deque(maxlen=MOST_KEPT)
        self.get_error = egl.gl("glGetError", c_uint)
        self.callback = Callback(self.note)
        # The settings may have left out either extension, or both.
        egl.gl("glEnable", None, c_uint)(DEBUG_OUTPUT)
        for name in ("glDebugMessageCallback", "glDebugMessageCallbackARB", "glDebugMessageCallbackKHR"):
            self.take_errors()
            egl.gl(name, None, Callback, c_void_p)(self.callback, None)
            if not self.take_errors():
                break

    def note(self, source: int, kind: int, code: int, _severity: int, _length: int, text: bytes, _user: int) -> None:
        is_error = source == DEBUG_SOURCE_API and kind == DEBUG_TYPE_ERROR
        message = Message(code if is_error else None, f"{text.decode(errors='replace').rstrip()} (at {caller()})")
        if message in self.messages:
            self.messages.remove(message)
        self.messages.append(message)

    def take_errors(self) -> list[int]:
        codes: list[int] = []
        # Between glBegin and glEnd, asking is itself an error, so there may be no end of them.
        while (code := self.get_error()) and code not in codes:
            codes.append(code)
        return codes

    def take_unread(self) -> str | None:
        """Explains the errors that `glGetError` has yet to give, and reads them. The context must be current."""
        codes = self.take_errors()
        if not codes:
            return None
        errors = [message for message in self.messages if message.error is not None]
        self.messages.clear()
        alike = [index for index, message in enumerate(errors) if message.error in codes]
        if not alike:
            name = NAMES.get(codes[0], hex(codes[0]))
            return f"unread GL error: {name}; its message did not reach the fixture, so set SOFTGL_DEBUG=errors"
        # The last error with that code is unread for certain, and so are all after it.
        lines = [f"unread GL error: {message.text}" for message in errors[alike[-1] :]]
        lines += [f"earlier, and perhaps read: {errors[index].text}" for index in alike[:-1]]
        return "\n".join(lines)
