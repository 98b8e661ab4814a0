"""The plug-in's comparison with golden images."""

from __future__ import annotations

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from softgl import Error
from softgl.pytest_plugin import Golden

PAGE = Path(__file__).resolve().parents[2] / "docs/python.md"


def documented(name: str) -> str:
    """The block of the page that starts with this file's name."""
    [block] = re.findall(rf"```\w+\n(# {re.escape(name)}\n.*?)```", PAGE.read_text(), re.DOTALL)
    return str(block)


def golden(update: bool = False) -> Golden:
    return Golden(Path("golden"), "test", Path("reports"), update)


def test_the_documented_example_passes_fails_on_a_change_and_updates(pytester: pytest.Pytester) -> None:
    example = documented("test_triangle.py")
    Path("pytest.ini").write_text(documented("pytest.ini"))
    Path("test_triangle.py").write_text(example)
    file = Path("golden/test_triangle/test_triangle.png")
    result = pytester.runpytest_subprocess("--softgl-update")
    result.assert_outcomes(passed=1)
    result.stdout.fnmatch_lines(["*goldens written*", f"*/{file}"])
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
    first = file.read_bytes()

    Path("test_triangle.py").write_text(example.replace("(1, 0.5, 0)", "(1, 0.6, 0)"))
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*test_triangle.png: * pixels * differ*", "*--softgl-update or SOFTGL_UPDATE=1 *"])
    report = {path.name for path in Path("softgl-report").glob("*/*")}
    assert report == {"index.html", "test_triangle.actual.png", "test_triangle.diff.png"}
    assert file.read_bytes() == first

    pytester.runpytest_subprocess("--softgl-update").assert_outcomes(passed=1)
    assert file.read_bytes() != first
    assert not list(Path("softgl-report").iterdir())
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_workers_give_each_case_its_own_file(pytester: pytest.Pytester, monkeypatch: pytest.MonkeyPatch) -> None:
    pytester.makepyfile(
        test_names="""
        import pytest
        IDS = ["red-2", "a/b", "a_b", "a b", "../../up", "", "\\u00e9", "x" * 300, "x" * 301, "red-2+2"]

        class TestSides:
            @pytest.mark.parametrize("level", range(len(IDS)), ids=IDS)
            def test_lit(self, softgl_context, softgl_golden, level):
                for step, name in enumerate([None, None, "../depth"]):
                    softgl_golden(softgl_context.frame()[:2, :2] + 3 * level + step, name)
        """
    )
    with monkeypatch.context() as updating:
        updating.setenv("SOFTGL_UPDATE", "1")
        result = pytester.runpytest_subprocess("-n2", "-o", "softgl_goldens=pictures")
    result.assert_outcomes(passed=10)
    result.stdout.fnmatch_lines(["*/TestSides.test_lit-red-2+2.png", "*/TestSides.test_lit-red-2.png"])
    assert len(list(Path("pictures/test_names").iterdir())) == len(list(Path().rglob("*.png"))) == 30
    pytester.runpytest_subprocess("-o", "softgl_goldens=pictures").assert_outcomes(passed=10)


def test_a_captured_frame_is_the_golden_of_the_context(pytester: pytest.Pytester) -> None:
    Path("test_triangle.py").write_text(documented("test_triangle.py"))
    capturing = [sys.executable, "-m", "softgl", "--capture=frames"]
    subprocess.run([*capturing, sys.executable, "-m", "pytest", "--softgl-update"], check=True)
    pair = ["frames/frame-000000.png", "golden/test_triangle/test_triangle.png"]
    assert subprocess.call([sys.executable, "-m", "softgl", "--compare", *pair]) == 0


def test_the_comparison_alone_activates(pytester: pytest.Pytester) -> None:
    pytester.makepyfile("""
        import ctypes
        def test_draws_by_itself(softgl_golden):
            assert ctypes.CDLL("libOSMesa.so.8").softglGetVersion
    """)
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_a_missing_golden_fails() -> None:
    with pytest.raises(AssertionError, match="does not exist; --softgl-update"):
        golden()(np.zeros((2, 2, 3), np.uint8))
    assert not Path("golden").exists()


def test_tolerances() -> None:
    picture = np.full((10, 10, 3), 100, np.uint8)
    golden(update=True)(picture)
    picture[0] += 2
    picture[5, 7, 1] = 0
    golden()(picture, tolerance=2, outliers=1)
    golden()(picture, outliers="11%")
    with pytest.raises(AssertionError, match="the most is 100 of 255 at 7,5"):
        golden()(picture, tolerance=2)
    with pytest.raises(Error, match="tolerance cannot be"):
        golden()(picture, tolerance=-1)


def test_arrays_of_any_layout_and_type() -> None:
    picture = np.arange(72, dtype=np.uint8).reshape(4, 6, 3)
    golden(update=True)(picture)
    upside_down = picture[::-1].copy()
    golden()(np.asfortranarray(picture))
    golden()(upside_down[::-1])
    golden()(picture.tolist())
    golden()((picture / 255).astype(np.float32))
    with pytest.raises(AssertionError, match="upside down"):
        golden()(upside_down)


def test_depths_keep_sixteen_bits() -> None:
    depths = np.array([[0, 1000], [40000, 65530]], np.uint16)
    golden(update=True)(depths)
    golden()(depths / 65535)
    golden()(depths + 1, depth_tolerance=1)
    with pytest.raises(AssertionError):
        golden()(depths + 1, tolerance=1)


@pytest.mark.parametrize(
    ("array", "complaint"),
    [
        (np.zeros(4), "shape"),
        (np.zeros((0, 4, 3)), "shape"),
        (np.zeros((3, 8, 8)), "shape"),
        (np.full((2, 2), 2.5), "from 0 to 1"),
        (np.full((2, 2, 3), np.nan), "from 0 to 1"),
        (np.full((2, 2), -1), "from 0 to 255"),
        (np.full((2, 2), "a"), "numbers"),
    ],
)
def test_what_is_no_picture_is_refused(array: np.typing.NDArray[np.generic], complaint: str) -> None:
    with pytest.raises(ValueError, match=complaint):
        golden(update=True)(array)


def test_a_name_serves_once() -> None:
    compare = golden(update=True)
    compare([[1]], "left")
    with pytest.raises(ValueError, match="its own name"):
        compare([[2]], "left")
