"""Runs the tests that need more than Rust and a C compiler, on a private Xvfb and under softgl-run.

They are our own programs for GLX, EGL and an installed prefix, and the lists of Debian's unmodified
piglit tests. Those of GLX and EGL run twice: through libglvnd, and through our own libraries.
Anything but a pass counts as a failure, a skip too. .ci/run names the packages.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

import piglit_lists as piglit

HERE = Path(__file__).resolve().parent
TIMEOUT_SECONDS = 300
# These read windows back from the server, so nothing may cover theirs.
NEEDS_THE_SCREEN = re.compile("^glx@|@egl|^softgl@|front|swap|drawbuffer")
OF_GLX_OR_EGL = re.compile("^glx@|@egl")
LIBRARIES = "SOFTGL_GL_LIBRARIES"


@dataclass
class Test:
    name: str
    command: list[str]
    passed: str = ""
    """What the output must hold, besides an exit status of 0."""
    environment: dict[str, str] = field(default_factory=dict)

    def failure(self, folder: Path) -> str | None:
        """Runs the test, and describes how it failed if it did."""
        try:
            done = subprocess.run(
                self.command,
                env=os.environ | self.environment,
                cwd=folder,
                timeout=TIMEOUT_SECONDS,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                errors="replace",
                check=False,
            )
        except subprocess.TimeoutExpired:
            return f"FAILED {self.name}: no end after {TIMEOUT_SECONDS} s"
        if done.returncode == 0 and self.passed in done.stdout:
            return None
        heading = f"FAILED {self.name}: status {done.returncode} from {' '.join(self.command)}"
        return "\n    ".join([heading, *done.stdout.splitlines()[-20:]])


def on_both_libraries(tests: list[Test]) -> list[Test]:
    return tests + [
        replace(
            test,
            name=f"{test.name}, without libglvnd",
            environment=test.environment | {LIBRARIES: "own"},
        )
        for test in tests
    ]


@contextmanager
def x_server(*options: str) -> Iterator[str]:
    """Starts Xvfb on a free display, and yields the display's name."""
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1280x1024x24",
        "-nolisten",
        "tcp",
        "-noreset",
        *options,
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            yield f":{number}" if number else sys.exit("Xvfb did not start")
        finally:
            server.terminate()


def renderer_checks(launcher: str) -> list[Test]:
    """libglvnd turns to Mesa in silence, and piglit does not look at the renderer."""
    return [
        Test(
            f"wflinfo {platform} {api}",
            [launcher, "wflinfo", "-p", platform, "-a", api],
            "renderer string: softgl",
        )
        for platform in ("glx", "x11_egl", "surfaceless_egl")
        for api in ("gl", "gles1", "gles2", "gles3")
    ]


def own_tests(launcher: str, folder: Path, bare_display: str) -> list[Test]:
    def build(name: str, *libraries: str) -> list[str]:
        flags = [
            "-std=gnu99",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-pthread",
            f"-I{HERE.parent / 'capi-tests'}",
            f"-I{HERE.parent / 'include'}",
        ]
        compiler = os.environ.get("CC", "cc")
        subprocess.run(
            [compiler, *flags, HERE / f"{name}.c", "-o", folder / name, *libraries],
            check=True,
        )
        return [launcher, str(folder / name)]

    on_x11 = {
        "glx": build("glx", "-lGL", "-lX11"),
        "glx drawables": build("glx_drawables", "-lGL", "-lX11"),
        "glx in its host": build("glx_host", "-lGL", "-lEGL", "-lX11"),
        "egl on x11": build("egl_x11", "-lEGL", "-lOpenGL", "-lX11"),
        "dispatch": build("dispatch", "-lGL", "-lEGL", "-lX11"),
        "reload": build("reload", "-lX11", "-ldl"),
    }
    egl = build("egl", "-lEGL", "-lOpenGL", "-ldl")
    bare = {"DISPLAY": bare_display}
    of_interfaces = [
        *(Test(f"softgl@{name}", command) for name, command in on_x11.items()),
        *(
            Test(
                f"softgl@{name}, on a server without GLX and MIT-SHM",
                command,
                environment=bare,
            )
            for name, command in on_x11.items()
        ),
        Test("softgl@egl beside a server", egl),
        Test("softgl@egl without a server", egl, environment={"DISPLAY": ""}),
        Test("softgl@egl with es", build("egl_es", "-lEGL", "-lGLESv2")),
        Test("softgl@es 1 program", build("es1_program", "-lEGL", "-lGLESv1_CM")),
        Test("softgl@es 2 program", build("es2_program", "-lEGL", "-lGLESv2")),
        Test("softgl@glxinfo", [launcher, "glxinfo"], "renderer string: softgl"),
    ]
    return [
        *on_both_libraries(of_interfaces),
        Test("softgl@exports", [str(HERE / "exports.sh"), launcher]),
        Test("softgl@install", [str(HERE / "install.sh"), str(Path(launcher).parent)]),
    ]


def piglit_tests(launcher: str, whole_lists: bool) -> list[Test]:
    names = piglit.listed_names(whole_lists)
    commands = piglit.commands(names)
    tests = [
        Test(name, [launcher, *commands[name]], piglit.PASSED, piglit.ENVIRONMENT)
        for name in names
    ]
    of_interfaces = [test for test in tests if OF_GLX_OR_EGL.search(test.name)]
    others = [test for test in tests if not OF_GLX_OR_EGL.search(test.name)]
    return on_both_libraries(of_interfaces) + others


def count_failures(tests: list[Test], folder: Path, workers: int | None) -> int:
    failures = 0
    with ThreadPoolExecutor(workers) as pool:
        for failure in filter(None, pool.map(lambda test: test.failure(folder), tests)):
            print(failure, flush=True)
            failures += 1
    return failures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "built", type=Path, help="the folder with softgl-run and the library"
    )
    parser.add_argument(
        "-k", default="", metavar="PATTERN", help="only the tests whose name matches"
    )
    parser.add_argument(
        "--all", action="store_true", help="all of the long lists, not a sample"
    )
    arguments = parser.parse_args()
    whole_lists = arguments.all or bool(arguments.k)
    launcher = str(arguments.built.resolve() / "softgl-run")
    os.environ[LIBRARIES] = "system"

    with (
        tempfile.TemporaryDirectory() as scratch,
        x_server() as os.environ["DISPLAY"],
        x_server("-extension", "GLX", "-extension", "MIT-SHM") as bare_display,
    ):
        folder = Path(scratch)
        if count_failures(on_both_libraries(renderer_checks(launcher)), folder, 1):
            sys.exit("programs do not get the library")
        tests = own_tests(launcher, folder, bare_display) + piglit_tests(
            launcher, whole_lists
        )
        tests = [test for test in tests if re.search(arguments.k, test.name)]
        alone = [test for test in tests if NEEDS_THE_SCREEN.search(test.name)]
        together = [test for test in tests if not NEEDS_THE_SCREEN.search(test.name)]
        failures = count_failures(alone, folder, 1) + count_failures(
            together, folder, os.cpu_count()
        )
    print(f"{len(tests) - failures} passed, {failures} failed")
    sys.exit(failures > 0 or not tests)


if __name__ == "__main__":
    main()
