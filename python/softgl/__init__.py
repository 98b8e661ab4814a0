"""OpenGL on the CPU. `softgl.activate()` makes this process and its children draw with it.

Importing the package changes nothing. `_activation.py` is the place to start reading, and `pytest_plugin.py` for tests.
A program may import the package before it starts pytest, hence PYTEST_DONT_REWRITE.
"""

from __future__ import annotations

from ._activation import activate
from ._errors import Error, OtherOpenGLError, SettingError
from ._settings import SettingValue

__all__ = ["Error", "OtherOpenGLError", "SettingError", "SettingValue", "__version__", "activate"]

# The build writes the version of Cargo.toml here.
__version__ = "@VERSION@"
