"""What the wheel holds, the command that it installs, and the source distribution."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import sys
import tarfile
from importlib import metadata
from pathlib import Path

import pytest

import softgl

ROOT = Path(__file__).resolve().parents[2]
FILES = metadata.files("softgl") or []
SCRIPT = next(str(file.locate()) for file in FILES if file.name == "softgl-run" and "_native" not in file.parts)
both_commands = pytest.mark.parametrize(
    "command", [[SCRIPT], [sys.executable, "-m", "softgl"]], ids=["script", "module"]
)


def test_the_wheel_holds_one_library_and_the_notices() -> None:
    assert [file.name for file in FILES if (file.size or 0) > 4 << 20] == ["libsoftgl.so.0"]
    assert {"py.typed", "THIRD-PARTY-NOTICES.txt"} <= {file.name for file in FILES}
    assert not metadata.requires("softgl")


@both_commands
def test_the_versions_agree(command: list[str]) -> None:
    assert softgl.__version__ == metadata.version("softgl")
    assert subprocess.check_output([*command, "--version"], text=True) == f"softgl-run {softgl.__version__}\n"


@both_commands
def test_the_status_is_that_of_the_program(command: list[str]) -> None:
    assert subprocess.call([*command, "sh", "-c", "exit 7"]) == 7
    assert subprocess.call([*command, "sh", "-c", "kill -TERM $$"]) == -signal.SIGTERM
    assert subprocess.call([*command, "no-such-program"]) == 127


@both_commands
def test_python_leaves_no_trace_in_the_program(command: list[str]) -> None:
    show = ["sh", "-c", 'grep -E "^Sig(Ign|Blk)" /proc/self/status; echo "$LC_CTYPE"']
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("LC_", "LANG"))}
    assert subprocess.check_output([*command, *show], env=plain) == subprocess.check_output(show, env=plain)


def test_the_source_distribution_holds_the_sources_and_no_build() -> None:
    if sys.version_info < (3, 11):
        pytest.importorskip("tomli")
    hook = "import softgl_build; print(softgl_build.build_sdist('.'))"
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python/backend")}
    name = subprocess.check_output([sys.executable, "-c", hook], env=environment, text=True).strip()
    with tarfile.open(name) as archive:
        held = {member.partition("/")[2] for member in archive.getnames()}
    assert {"PKG-INFO", "pyproject.toml", "Makefile", "Cargo.lock", "build.rs", "python/softgl/py.typed"} <= held
    sources = [file for folder in ["src", "crates", "build", "packaging"] for file in (ROOT / folder).rglob("*")]
    assert {str(file.relative_to(ROOT)) for file in sources if file.is_file() and file.suffix != ".pyc"} <= held
    assert not [member for member in held if re.match("target|build-out|.*__pycache__", member)]
