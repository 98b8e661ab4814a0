"""`softgl.activate`: whom it reaches, its settings, and what it refuses."""

from __future__ import annotations

import ctypes.util
import shutil
import sys
from pathlib import Path

import pytest
from programs import are_softgl, python

import softgl

NATIVE = Path(softgl.__file__).parent / "_native"
needs_libglvnd = pytest.mark.skipif(
    not all(map(ctypes.util.find_library, ["GLdispatch", "GL", "EGL"])), reason="needs libglvnd"
)
needs_mesa = pytest.mark.skipif(
    not all(map(ctypes.util.find_library, ["OSMesa", "EGL_mesa", "GLX_mesa"])), reason="needs Mesa"
)
with_and_without_libglvnd = pytest.mark.parametrize("libraries", ["auto", "own"])


def test_importing_changes_nothing() -> None:
    code = """
        before = dict(entry.split("=", 1) for entry in open("/proc/self/environ").read().split("\\0") if entry)
        assert dict(os.environ) == before
        assert "_native" not in open("/proc/self/maps").read()
        print(ctypes.util.find_library.__module__)
    """
    assert python(code, LC_ALL="C.UTF-8") == ["ctypes.util"]


@with_and_without_libglvnd
def test_every_name_leads_to_softgl(libraries: str, display: str) -> None:
    code = f"""
        softgl.activate(gl_libraries={libraries!r})
        for file in ["libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"]:
            print(probe.osmesa(file))
        for file in ["libGL.so.1", "libGL.so", "libOpenGL.so.0", "libOpenGL.so", "libGLESv2.so.2", "libGLESv1_CM.so.1"]:
            print(probe.egl("libEGL.so", file))
        print(probe.glx())
    """
    assert are_softgl(python(code, DISPLAY=display), 10)


@with_and_without_libglvnd
def test_find_library_needs_no_tools(libraries: str) -> None:
    code = f"""
        ctypes.util.find_library = {{"m": "libm.so.6"}}.get
        softgl.activate(gl_libraries={libraries!r})
        from ctypes.util import find_library
        assert find_library("m") == "libm.so.6"
        print(probe.osmesa(find_library("OSMesa")))
        for name in ["GL", "OpenGL", "GLESv2"]:
            assert find_library(name)
            print(probe.egl(find_library("EGL"), find_library(name)))
    """
    assert are_softgl(python(code), 4)


@with_and_without_libglvnd
def test_children_use_softgl(libraries: str) -> None:
    code = f"""
        import multiprocessing
        if __name__ == "__main__":
            if len(sys.argv) == 1:
                softgl.activate(gl_libraries={libraries!r})
                probe.headless()
                for method in ["fork", "spawn", "forkserver"]:
                    with multiprocessing.get_context(method).Pool(1) as pool:
                        print(*pool.apply(probe.headless), sep="\\n", flush=True)
                softgl.activate()
                subprocess.run([sys.executable, __file__, "plain"], check=True)
                subprocess.run([sys.executable, __file__, "again"], check=True)
            else:
                if sys.argv[1] == "again":
                    softgl.activate()
                print(*probe.headless(), sep="\\n")
    """
    assert are_softgl(python(code), 10)


def test_a_refused_context_is_explained_only_on_request() -> None:
    code = """
        softgl.activate()
        major_version = 0x36
        print(ctypes.CDLL("libOSMesa.so").OSMesaCreateContextAttribs((ctypes.c_int * 3)(major_version, 4, 0), None))
        os.dup2(1, 2)
        softgl.activate(debug="errors")
        ctypes.CDLL("libOSMesa.so").OSMesaCreateContextAttribs((ctypes.c_int * 3)(major_version, 5, 0), None)
    """
    [explanation] = [line for line in python(code) if line != "0"]
    assert "OpenGL 5.0" in explanation


def test_works_under_the_launcher() -> None:
    code = """
        probe.headless()
        softgl.activate()
        print(*probe.headless(), probe.osmesa(name=0x1F02), sep="\\n")
    """
    *renderers, version = python(code, launcher=[sys.executable, "-m", "softgl", "--gl-version=3.0"])
    assert are_softgl(renderers, 2)
    assert version.startswith("3.0")


def test_settings_take_python_values_and_add_up() -> None:
    code = """
        from pathlib import Path
        softgl.activate(gl_version=2.1, jit=False, threads=2, capture=Path("frames"), capture_with=["alpha", "depth"])
        first = dict(os.environ)
        softgl.activate()
        assert dict(os.environ) == first
        softgl.activate(capture=None, pixel=(3, 4))
        print(*(os.environ.get("SOFTGL_" + name) for name in ["JIT", "THREADS", "CAPTURE", "CAPTURE_WITH", "PIXEL"]))
        print(first["SOFTGL_CAPTURE"])
        print(probe.osmesa(name=0x1F02)[:3])
    """
    assert python(code) == ["off 2 None alpha,depth 3,4", str(Path("frames").resolve()), "2.1"]


def test_a_wrong_setting_changes_nothing() -> None:
    code = """
        for wrong in [{"threads": 0}, {"thread": 2}, {"tolerance": 2}, {"capture": True}, {"debug": "a\\0"}]:
            print(refusal(softgl.SettingError, aniso="nicest", **wrong))
        os.environ["SOFTGL_ANISO"] = "best"
        print(refusal(ValueError))
        assert "_native" not in open("/proc/self/maps").read()
    """
    assert python(code) == [
        'SOFTGL_THREADS cannot be "0"; allowed: 1 to 256',
        "thread is not a setting; softgl-run --help lists them",
        "tolerance is not a setting; softgl-run --help lists them",
        "capture cannot be True; allowed: a path, or None",
        "debug cannot be 'a\\x00', which holds a null character",
        'SOFTGL_ANISO cannot be "best"; allowed: fastest, balanced, nicest or reference',
    ]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, "egl 1"),
        ({"DISPLAY": ""}, "egl 1"),
        ({"DISPLAY": ":77"}, "None None"),
        ({"MUJOCO_GL": "glfw", "PYGLET_HEADLESS": "0"}, "glfw 0"),
        ({"PYOPENGL_PLATFORM": "osmesa"}, "osmesa 1"),
    ],
)
def test_defaults_leave_the_choices_of_the_user(given: dict[str, str], expected: str) -> None:
    code = """
        softgl.activate()
        print(os.environ.get("MUJOCO_GL"), os.environ.get("PYGLET_HEADLESS"))
    """
    assert python(code, (), **given) == [expected]


def test_pyopengl_follows_mujoco_to_osmesa() -> None:
    code = """
        softgl.activate()
        from OpenGL import GL, arrays, osmesa
        frame = arrays.GLubyteArray.zeros((1, 1, 4))
        osmesa.OSMesaMakeCurrent(osmesa.OSMesaCreateContext(GL.GL_RGBA, None), frame, GL.GL_UNSIGNED_BYTE, 1, 1)
        print(GL.glGetString(GL.GL_RENDERER))
    """
    assert are_softgl(python(code, MUJOCO_GL="osmesa"), 1)


def test_variables_that_name_another_opengl_give_way(display: str) -> None:
    code = """
        softgl.activate()
        print(probe.glx(), probe.osmesa(os.environ["OSMESA_LIBRARY"]), sep="\\n")
        print(probe.egl(os.environ["GLCONTEXT_LINUX_LIBEGL"], os.environ["GLCONTEXT_LINUX_LIBGL"]))
    """
    others = {name: "/opt/other" for name in ["OSMESA_LIBRARY", "GLCONTEXT_LINUX_LIBGL", "GLCONTEXT_LINUX_LIBEGL"]}
    others.update(__GLX_VENDOR_LIBRARY_NAME="mesa", __GLX_FORCE_VENDOR_LIBRARY_0="mesa")
    assert are_softgl(python(code, (), DISPLAY=display, __EGL_VENDOR_LIBRARY_FILENAMES="other.json", **others), 3)


@needs_libglvnd
def test_a_loaded_libglvnd_is_steered(display: str) -> None:
    code = """
        for file in ["libGL.so.1", "libEGL.so.1"]:
            ctypes.CDLL(file, ctypes.RTLD_GLOBAL)
        softgl.activate()
        print(probe.glx(), *probe.headless(), sep="\\n")
    """
    assert are_softgl(python(code, DISPLAY=display), 3)


@needs_libglvnd
def test_our_egl_works_beside_a_loaded_libgl(display: str) -> None:
    """As after `import cv2` in a container with libglvnd's libGL and without its libEGL."""
    code = """
        ctypes.CDLL("libGL.so.1")
        softgl.activate(gl_libraries="own")
        print(probe.glx(), probe.egl(gl_file="libOpenGL.so.0"), sep="\\n")
        print(probe.egl(ctypes.util.find_library("EGL"), ctypes.util.find_library("GL")))
    """
    assert are_softgl(python(code, DISPLAY=display), 3)


@needs_mesa
@pytest.mark.parametrize(
    ("use", "named"),
    [
        ("ctypes.CDLL('libOSMesa.so.8')", "libOSMesa.so.8"),
        ("ctypes.CDLL('libEGL.so.1').eglQueryString(None, 0x3055)", "libEGL_mesa.so.0"),
        ("probe.glx()", "libGLX_mesa.so.0"),
    ],
)
def test_mesa_is_refused_by_name(use: str, named: str, display: str) -> None:
    [message] = python(f"{use}\nprint(refusal(softgl.OtherOpenGLError, threads=1))", DISPLAY=display)
    assert named in message
    assert "Call softgl.activate() before" in message


@needs_libglvnd
def test_an_egl_that_found_no_driver_is_refused() -> None:
    code = """
        ctypes.CDLL("libEGL.so.1").eglQueryString(None, 0x3055)
        print(refusal(softgl.OtherOpenGLError, threads=1))
    """
    [message] = python(code, __EGL_VENDOR_LIBRARY_FILENAMES="none.json")
    assert "has chosen its drivers already" in message


def test_a_libgl_of_another_kind_is_refused() -> None:
    code = """
        import shutil
        shutil.copy(next(line.split()[-1] for line in open("/proc/self/maps") if "/libm." in line), "libGL.so.1")
        ctypes.CDLL("./libGL.so.1")
        print(refusal(softgl.OtherOpenGLError))
    """
    [message] = python(code)
    assert "libGL.so.1 (which is not libglvnd's)" in message


def test_another_copy_is_refused() -> None:
    shutil.copy(NATIVE / "lib/libsoftgl.so.0", ".")
    [message] = python("ctypes.CDLL('./libsoftgl.so.0')\nprint(refusal(softgl.OtherOpenGLError))")
    assert "another copy of softgl" in message


def test_a_running_fork_server_gets_a_warning() -> None:
    code = """
        import multiprocessing.forkserver, warnings
        if __name__ == "__main__":
            multiprocessing.forkserver.ensure_running()
            with warnings.catch_warnings(record=True) as caught:
                softgl.activate()
            print(caught[0].message)
    """
    assert "workers will not use softgl" in python(code)[0]
