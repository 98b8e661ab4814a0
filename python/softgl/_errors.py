"""The exceptions of the package."""


class Error(RuntimeError):
    """softgl cannot do what was asked."""

    __module__ = "softgl"


class SettingError(Error, ValueError):
    """A setting does not exist, or cannot have that value."""

    __module__ = "softgl"


class OtherOpenGLError(Error):
    """The process has another OpenGL already, which would draw in place of softgl."""

    __module__ = "softgl"
