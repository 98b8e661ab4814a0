"""The plug-in's options, its context, and unread GL errors."""

from __future__ import annotations

import os
from pathlib import Path

import pytest

DRAWING = """
import os
import numpy as np
import pytest
from OpenGL import GL

def fill(*colour):
    GL.glClearColor(*colour)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)

@pytest.mark.parametrize("turn", range(2))
def test_is_fresh(softgl_context, turn):
    assert b"softgl" in GL.glGetString(GL.GL_RENDERER)
    assert softgl_context.frame().shape == (256, 256, 4)
    assert not softgl_context.frame().any()
    assert GL.glGenTextures(1) == 1
    assert [GL.glGetIntegerv(name) for name in (GL.GL_DEPTH_BITS, GL.GL_STENCIL_BITS, GL.GL_SAMPLES)] == [24, 8, 0]
    fill(1, 1, 1, 1)

@pytest.mark.softgl(size=(3, 2))
def test_frame_is_top_down_whatever_the_state(softgl_context):
    fill(0, 0, 1, 1)
    GL.glEnable(GL.GL_SCISSOR_TEST)
    GL.glScissor(0, 1, 1, 1)
    fill(1, 0, 0, 0)
    framebuffer = GL.glGenFramebuffers(1)
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
    GL.glPixelStorei(GL.GL_PACK_SKIP_ROWS, 5)
    GL.glPixelTransferf(GL.GL_BLUE_SCALE, 0)
    red, blue = [255, 0, 0, 0], [0, 0, 255, 255]
    assert softgl_context.frame().tolist() == [[red, blue, blue], [blue, blue, blue]]
    assert GL.glGetIntegerv(GL.GL_FRAMEBUFFER_BINDING) == framebuffer

def test_pyopengl_keeps_arrays_for_the_context(softgl_context):
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(2, GL.GL_FLOAT, 0, np.float32([-1, -1, 3, -1, -1, 3]))
    GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)
    assert (softgl_context.frame() == 255).all()

@pytest.mark.softgl(samples=4, max_texture_size=256)
class TestMarkers:
    @pytest.mark.softgl(profile="core", max_texture_size=2048)
    def test_the_nearest_wins(self, softgl_context):
        assert GL.glGetIntegerv(GL.GL_SAMPLES) == 4
        assert GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE) == 2048
        assert b"Core" in GL.glGetString(GL.GL_VERSION)

    def test_settings_need_no_fixture(self):
        assert os.environ["SOFTGL_MAX_TEXTURE_SIZE"] == "256"

def test_settings_end_with_their_test():
    assert "SOFTGL_MAX_TEXTURE_SIZE" not in os.environ

@pytest.mark.parametrize("version", [
    pytest.param(b"OpenGL ES-CM 1.1", marks=pytest.mark.softgl(profile="es1")),
    pytest.param(b"OpenGL ES 2.0", marks=pytest.mark.softgl(profile="es2", es_version=2.0)),
    pytest.param(b"OpenGL ES 3.0", marks=pytest.mark.softgl(profile="es3")),
    pytest.param(b"1.1", marks=pytest.mark.softgl(preset="minimum", gl_version=1.1, disable_extensions="all")),
])
def test_versions(softgl_context, version):
    assert GL.glGetString(GL.GL_VERSION).startswith(version)
    fill(0, 1, 0, 1)
    assert softgl_context.frame()[0, 0].tolist() == [0, 255, 0, 255]
"""

ERRORS = """
import OpenGL
OpenGL.ERROR_CHECKING = False
import pytest
from OpenGL import GL

def test_unread(softgl_context):
    GL.glLineWidth(0)
    softgl_context.frame()

def test_read(softgl_context):
    GL.glLineWidth(0)
    assert GL.glGetError() == GL.GL_INVALID_VALUE

def test_one_of_each(softgl_context):
    GL.glPointSize(0)
    GL.glGetError()
    GL.glEnable(1)

@pytest.mark.softgl(profile="es2")
def test_es(softgl_context):
    GL.glDepthFunc(1)

@pytest.mark.softgl(disable_extensions="all")
def test_without_messages(softgl_context):
    GL.glEnable(1)

@pytest.fixture
def careless(softgl_context):
    yield
    GL.glEnd()

def test_in_teardown(careless):
    pass
"""


def test_idle_until_asked(pytester: pytest.Pytester) -> None:
    pytester.makepyfile("""
        import os, pathlib
        def test_idle():
            assert not [name for name in os.environ if name.startswith(("SOFTGL", "__EGL", "__GLX", "MUJOCO"))]
            assert "libsoftgl" not in pathlib.Path("/proc/self/maps").read_text()
    """)
    pytester.runpytest_subprocess("-Werror").assert_outcomes(passed=1)


@pytest.mark.parametrize("options", [["--softgl"], ["-o", "softgl=true", "-n2"]], ids=["option", "ini-xdist"])
def test_activates_before_conftest(pytester: pytest.Pytester, options: list[str]) -> None:
    pytester.makeconftest("import ctypes; ctypes.CDLL('libOSMesa.so.8').softglGetVersion")
    pytester.makepyfile("def test_nothing(): pass")
    pytester.runpytest_subprocess(*options).assert_outcomes(passed=1)


@pytest.mark.parametrize(
    "variables", [{}, {"PYOPENGL_PLATFORM": "osmesa"}, {"PYOPENGL_PLATFORM": "glx"}, {"SOFTGL_GL_LIBRARIES": "own"}]
)
def test_pyopengl_draws_in_the_context(
    pytester: pytest.Pytester, monkeypatch: pytest.MonkeyPatch, variables: dict[str, str]
) -> None:
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    pytester.makepyfile(DRAWING)
    pytester.runpytest_subprocess("--softgl", "--strict-markers").assert_outcomes(passed=11)


def test_unread_errors_fail_with_their_explanations(pytester: pytest.Pytester) -> None:
    pytester.makepyfile(test_errors=ERRORS)
    result = pytester.runpytest_subprocess("--softgl")
    result.assert_outcomes(passed=2, failed=4, errors=1)
    result.stdout.fnmatch_lines(
        [
            "unread GL error: GL_INVALID_OPERATION in glEnd: *",
            "unread GL error: GL_INVALID_VALUE in glLineWidth: the width is 0* (at *test_errors.py:7)",
            "unread GL error: GL_INVALID_ENUM in glEnable: *",
            "unread GL error: GL_INVALID_ENUM in glDepthFunc: *",
            "unread GL error: GL_INVALID_ENUM; *SOFTGL_DEBUG=errors",
        ]
    )
    result.stdout.no_fnmatch_line("*glPointSize*")


def test_failures_say_why(pytester: pytest.Pytester) -> None:
    pytester.makepyfile("""
        import pytest

        @pytest.mark.parametrize("_", [
            pytest.param(0, marks=pytest.mark.softgl(**keywords))
            for keywords in [{"size": 64}, {"profile": "es"}, {"threads": 0}, {"profile": "core", "gl_version": 2.1}]
        ])
        def test_wrong_marker(softgl_context, _):
            pass

        @pytest.mark.parametrize("turn", range(2))
        def test_pyopengl_raises(softgl_context, turn):
            from OpenGL import GL
            GL.glLineWidth(0)
    """)
    result = pytester.runpytest_subprocess("--tb=short")
    result.assert_outcomes(errors=4, failed=2)
    result.stdout.no_fnmatch_line("unread*")
    result.stdout.fnmatch_lines(
        [
            "*SettingError: size cannot be 64; *",
            "*SettingError: profile cannot be 'es'; *",
            '*SettingError: SOFTGL_THREADS cannot be "0"; *',
            "*SettingError: the settings allow no context of the profile 'core'",
            "*Messages of softgl*",
            "GL_INVALID_VALUE in glLineWidth: *",
        ]
    )


def test_other_contexts_come_and_go(pytester: pytest.Pytester, monkeypatch: pytest.MonkeyPatch, display: str) -> None:
    monkeypatch.setenv("DISPLAY", display)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent), prepend=os.pathsep)
    pytester.makepyfile("""
        import OpenGL, os, probe, pytest
        from OpenGL import GL
        from softgl.pytest_plugin import Context

        @pytest.fixture(scope="module")
        def lasting():
            context = Context(size=(7, 7))
            # PyOpenGL may arm its own check of errors here, which must not blind it in the fixture's context.
            GL.glFinish()
            return context

        @pytest.mark.parametrize("other", [probe.osmesa, probe.egl])
        def test_takes_the_thread_back(lasting, softgl_context, other):
            GL.glClearColor(1, 1, 1, 1)
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)
            other()
            assert (softgl_context.frame() == 255).all()
            with pytest.raises(GL.GLError):
                GL.glLineWidth(0)

        def test_gives_way_to_glx(lasting, softgl_context):
            softgl_context.release()
            assert "softgl" in probe.glx()
            assert not softgl_context.frame().any()
            assert os.environ.get("MUJOCO_GL") == (None if OpenGL.__version__.startswith("3.") else "egl")

        def test_the_earlier_one_is_current_again(lasting):
            assert GL.glGetIntegerv(GL.GL_VIEWPORT).tolist() == [0, 0, 7, 7]
    """)
    pytester.runpytest_subprocess("--softgl").assert_outcomes(passed=4)
