"""Names a test's goldens, and has `softgl-run --compare` judge its pictures."""

from __future__ import annotations

import hashlib
import re
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from . import _launcher
from ._context import Context
from ._errors import Error
from ._png import Picture

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MISMATCH = 121
LONGEST_NAME = 80


def safe_name(text: str) -> str:
    """A part of a file's name. Different texts give different parts, and none holds a `+`."""
    plain = re.sub(r"[^A-Za-z0-9_.,=-]", "_", text)[:LONGEST_NAME]
    if plain == text:
        return plain
    return f"{plain}-{hashlib.sha256(text.encode(errors='backslashreplace')).hexdigest()[:8]}"


def name_of_test(test: str) -> str:
    """`test_cube[red-2]` becomes `test_cube-red-2`. No function has a dash in its name, so that is unambiguous."""
    return safe_name(re.sub(r"\[(.*)\]$", r"-\1", test))


class Golden:
    """Compares the pictures of one test with their files. Call it."""

    def __init__(self, folder: Path, test: str, reports: Path, update: bool) -> None:
        self._folder = folder
        self._test = name_of_test(test)
        self._options = [f"--report={reports}", *(["--update"] if update else [])]
        self._unnamed = 0
        self._used: set[Path] = set()
        self._written: list[Path] = []

    def __call__(
        self,
        picture: Context | ArrayLike,
        name: str | None = None,
        *,
        tolerance: int = 0,
        depth_tolerance: int = 0,
        outliers: int | str = 0,
    ) -> None:
        """Fails the test unless the picture is its golden, or writes the golden if this run updates.

        `picture` is the fixture's context, whose frame is taken without alpha, or an array with the top row first.
        `name` tells several pictures of a test apart. A channel may differ by `tolerance` levels of 255, a depth by
        `depth_tolerance` of 65535, and `outliers` pixels, a number or a share such as "0.5%", by more.
        """
        __tracebackhide__ = True
        pixels = picture._read().without_alpha() if isinstance(picture, Context) else Picture.of_array(picture)
        golden = self._claim(name)
        limits = [f"--tolerance={tolerance}", f"--depth-tolerance={depth_tolerance}", f"--outliers={outliers}"]
        before = golden.read_bytes() if golden.is_file() else None
        with tempfile.TemporaryDirectory(prefix="softgl-") as scratch:
            actual = Path(scratch, golden.name)
            actual.write_bytes(pixels.to_png())
            answer = _launcher.ask([*self._options, *limits, "--compare", str(golden), str(actual)])
        if answer.status == MISMATCH:
            raise AssertionError(answer.message.replace("--update or ", "--softgl-update or "))
        if answer.status != 0:
            raise Error(answer.message or f"softgl-run ended with status {answer.status}")
        if golden.read_bytes() != before:
            self._written.append(golden)

    def _claim(self, name: str | None) -> Path:
        if name is None:
            self._unnamed += 1
            suffix = "" if self._unnamed == 1 else f"+{self._unnamed}"
        else:
            suffix = f"+{safe_name(name)}"
        golden = self._folder / f"{self._test}{suffix}.png"
        if golden in self._used:
            raise ValueError(f"this test has compared a picture with {golden.name} already; give each its own name")
        self._used.add(golden)
        return golden
