"""`activate`: what `softgl-run` does for a program, done from within.

Variables steer libglvnd and the children. The dynamic loader of a running process does not read `LD_LIBRARY_PATH`
again, but it takes a library that is loaded already for a later request of the same name. So ours are loaded first.
"""

from __future__ import annotations

import sys
import warnings

from ._settings import SettingValue, as_flags, export


def activate(**settings: SettingValue) -> None:
    """Makes softgl the OpenGL of this process and of the children that it starts from here on.

    Call it before importing anything that draws. The keywords are the settings that `softgl-run --help` lists, as in
    `activate(threads=2, debug=["errors", "summary"])`. They hold for contexts that are made afterwards. A later call
    keeps the settings that it does not name, and None restores a default.

    Raises `SettingError` for a wrong setting, and `OtherOpenGLError` if it is too late. Nothing has changed then.
    """
    # Every start of pytest and of the launcher imports this module, and need not wait for these.
    from . import _launcher, _libraries, _toolkits

    changes = _launcher.variables_for(as_flags(settings))
    # VTK and pyglet try versions from the top down, and each refusal would print a line that nobody has asked for.
    if changes.get(_launcher.EXPLAIN_REFUSALS) == "1":
        del changes[_launcher.EXPLAIN_REFUSALS]
    _libraries.refuse_other_opengl()
    ours = _libraries.on_path(changes["LD_LIBRARY_PATH"] or "")
    defaults = _toolkits.defaults()
    before = export({**_toolkits.libraries(ours), **defaults, **changes})
    try:
        _libraries.load(ours)
    except BaseException:
        export(before)
        raise
    _libraries.steer_find_library(ours)
    _toolkits.adapt(defaults)
    is_first_time = "__EGL_VENDOR_LIBRARY_FILENAMES" in changes
    if is_first_time and has_fork_server():
        warnings.warn(
            "multiprocessing's fork server is running already, and its workers will not use softgl; "
            "call softgl.activate() before starting any, or in each of them",
            RuntimeWarning,
            stacklevel=2,
        )


def has_fork_server() -> bool:
    server = getattr(sys.modules.get("multiprocessing.forkserver"), "_forkserver", None)
    return getattr(server, "_forkserver_pid", None) is not None
