"""The plug-in for pytest. It loads no OpenGL and sets no variable until an option, a marker or a fixture asks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Generator, Iterator

import pytest

from . import Error, __version__, _launcher, activate
from ._context import Context
from ._golden import Golden
from ._settings import as_flags, exported
from ._toolkits import keep_mujoco_off_glx

__all__ = ["Context", "Golden"]

# The keywords of the marker that are not settings of the library.
FRAME_KEYWORDS = ("size", "profile", "samples")
# The name under which a test's report carries a golden that it wrote, from a worker of pytest-xdist too.
WRITTEN = "softgl_golden_written"


@dataclass
class Drawing:
    """A test that has the fixture's context."""

    context: Context
    has_passed: bool = False


# Not the item's stash: this module must load in whatever old pytest is installed beside it.
DRAWINGS: dict[pytest.Item, Drawing] = {}


def pytest_addoption(parser: pytest.Parser) -> None:
    activation = "make softgl the OpenGL before conftest.py and the tests are imported"
    group = parser.getgroup("softgl")
    group.addoption("--softgl", action="store_true", help=activation)
    group.addoption("--softgl-update", action="store_true", help="accept the pictures as the new golden images")
    group.addoption("--softgl-report", metavar="FOLDER", help="where failed comparisons leave their pictures")
    parser.addini("softgl", activation, type="bool", default=False)
    parser.addini("softgl_goldens", "the folder of golden images, relative to each test file", default="golden")


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    if early_config.known_args_namespace.softgl or early_config.getini("softgl"):
        activate_for_session()


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "softgl(size=(256, 256), profile='compatibility', samples=0, **settings): run the test on softgl"
    )
    # A plug-in that conftest.py names comes too late for the hook above.
    if is_asked_for(config):
        activate_for_session()


def is_asked_for(config: pytest.Config) -> bool:
    return bool(config.getoption("softgl") or config.getini("softgl"))


@lru_cache(maxsize=None)
def activate_once() -> None:
    activate()
    keep_mujoco_off_glx()


def activate_for_session() -> None:
    try:
        activate_once()
    except Error as error:
        raise pytest.UsageError(f"softgl: {error}") from None


def pytest_report_header(config: pytest.Config) -> list[str]:
    return [f"OpenGL: softgl {__version__}"] if is_asked_for(config) else []


def marker_keywords(item: pytest.Item) -> dict[str, Any]:
    """Those of the test win over those of its class and its module."""
    keywords: dict[str, Any] = {}
    for marker in item.iter_markers("softgl"):
        if marker.args:
            raise TypeError("the softgl marker takes keywords only, as in softgl(size=(64, 64))")
        keywords = {**marker.kwargs, **keywords}
    return keywords


def pytest_runtest_setup(item: pytest.Item) -> None:
    """Runs before the test's fixtures, so that those of a wider scope draw with softgl too."""
    __tracebackhide__ = True
    uses_fixture = not {"softgl_context", "softgl_golden"}.isdisjoint(getattr(item, "fixturenames", ()))
    if uses_fixture or item.get_closest_marker("softgl"):
        activate_once()


@pytest.fixture(autouse=True)
def _softgl_settings(request: pytest.FixtureRequest) -> Iterator[None]:
    """Puts the marker's settings into the environment for one test."""
    settings = {name: value for name, value in marker_keywords(request.node).items() if name not in FRAME_KEYWORDS}
    variables = _launcher.variables_for(as_flags(settings)) if settings else {}
    with exported({name: text for name, text in variables.items() if name.startswith("SOFTGL_")}):
        yield


@pytest.fixture
def softgl_context(request: pytest.FixtureRequest, _softgl_settings: None) -> Iterator[Context]:
    """A fresh, current OpenGL context, shaped by the `softgl` marker. The test fails if it leaves a GL error unread."""
    __tracebackhide__ = True
    activate_once()
    keywords = marker_keywords(request.node)
    context = Context(**{name: keywords[name] for name in FRAME_KEYWORDS if name in keywords})
    DRAWINGS[request.node] = Drawing(context)
    yield context
    try:
        # Other fixtures may have drawn as they ended.
        if DRAWINGS.pop(request.node).has_passed:
            fail_on_unread_errors(context)
    finally:
        context._close()


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Runs after the test, unless that has raised. So an unread error is a failure, and not an error in teardown."""
    if item in DRAWINGS:
        fail_on_unread_errors(DRAWINGS[item].context)
        DRAWINGS[item].has_passed = True


def fail_on_unread_errors(context: Context) -> None:
    unread = context._take_unread_errors()
    if unread:
        pytest.fail(unread, pytrace=False)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    """Adds the context's messages to a failure, since PyOpenGL's exceptions give only an error's code."""
    report = (yield).get_result()
    if report.failed and item in DRAWINGS and (explanations := DRAWINGS[item].context._explanations()):
        report.sections.append(("Messages of softgl", explanations))


@pytest.fixture
def softgl_golden(request: pytest.FixtureRequest) -> Iterator[Golden]:
    """A function that compares a context's frame, or an array, with the test's golden image."""
    config = request.config
    reports = config.getoption("softgl_report")
    classes = [node.name for node in request.node.listchain() if isinstance(node, pytest.Class)]
    golden = Golden(
        folder=golden_folder(request.path, config),
        test=".".join([*classes, request.node.name]),
        reports=config.invocation_params.dir / reports if reports else config.rootpath / "softgl-report",
        update=config.getoption("softgl_update"),
    )
    yield golden
    request.node.user_properties.extend((WRITTEN, str(file)) for file in golden._written)


def golden_folder(test_file: Path, config: pytest.Config) -> Path:
    goldens: str = config.getini("softgl_goldens")
    return test_file.parent / goldens / test_file.stem


def pytest_terminal_summary(terminalreporter: Any) -> None:
    reports = (report for group in terminalreporter.stats.values() for report in group)
    properties = (pair for report in reports for pair in getattr(report, "user_properties", ()))
    written = sorted({file for name, file in properties if name == WRITTEN})
    if written:
        terminalreporter.section("goldens written")
        for file in written:
            terminalreporter.line(file)
