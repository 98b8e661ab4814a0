"""Builds the wheel and the source distribution: the hooks of PEP 517, and a command for `make wheel`.

The wheel is the package in python/softgl with the tree of `make runtime` in softgl/_native. It uses no part of
Python's C interface, so one serves every Python 3. The same files give the same bytes.
"""

from __future__ import annotations

import argparse
import base64
import csv
import gzip
import hashlib
import io
import re
import stat
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any, Iterator, NamedTuple

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).resolve().parents[2]
NOTICES = Path("share/doc/softgl/THIRD-PARTY-NOTICES.txt")
# What a source distribution holds. Cargo wants the files of every target that its manifest names, tests included.
SOURCES = [
    "*.md",
    "*.toml",
    "Cargo.lock",
    "Makefile",
    "build.rs",
    "benches",
    "build",
    "capi-tests",
    "conformance",
    "crates",
    "docs",
    "examples",
    "include",
    "packaging",
    "python",
    "src",
    "tests",
]
LEFT_OUT = re.compile(r"(^|/)(\.[^/]*|__pycache__|target|softgl-report|examples/golden/build)(/|$)")


class File(NamedTuple):
    content: bytes
    mode: int = 0o644

    @classmethod
    def read(cls, path: Path) -> File:
        return cls(path.read_bytes(), 0o755 if path.stat().st_mode & stat.S_IXUSR else 0o644)


def read_toml(name: str) -> dict[str, Any]:
    return tomllib.loads((ROOT / name).read_text(encoding="utf-8"))


PROJECT = read_toml("pyproject.toml")["project"]
VERSION = read_toml("Cargo.toml")["workspace"]["package"]["version"]
RELEASE = f"{PROJECT['name']}-{VERSION}"
DIST_INFO = f"{RELEASE}.dist-info"


def files_below(top: Path, base: Path) -> Iterator[tuple[str, File]]:
    """The files at or below `top`, with their names from `base`."""
    for path in sorted([top, *top.rglob("*")]):
        name = path.relative_to(base).as_posix()
        if path.is_file() and not LEFT_OUT.search(name):
            yield name, File.read(path)


def metadata(*more_fields: str) -> File:
    fields = [
        "Metadata-Version: 2.4",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Classifier: {classifier}" for classifier in PROJECT["classifiers"]),
        *more_fields,
        "Description-Content-Type: text/markdown",
    ]
    return File("\n".join([*fields, "", ""]).encode() + (ROOT / PROJECT["readme"]).read_bytes())


def entry_points() -> File:
    lines = []
    for group, entries in {"console_scripts": PROJECT["scripts"], **PROJECT["entry-points"]}.items():
        lines += [f"[{group}]", *(f"{name} = {target}" for name, target in entries.items()), ""]
    return File("\n".join(lines).encode())


def description() -> dict[str, File]:
    """The part of .dist-info that is known before anything is compiled."""
    return {"METADATA": metadata(f"License-File: {NOTICES.name}"), "entry_points.txt": entry_points()}


def wheel_file(platform: str) -> File:
    tags = [f"Tag: py3-none-{tag}" for tag in platform.split(".")]
    return File(
        "\n".join(["Wheel-Version: 1.0", "Generator: softgl_build", "Root-Is-Purelib: false", *tags, ""]).encode()
    )


def record(files: dict[str, File]) -> File:
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for name, file in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(file.content).digest()).rstrip(b"=").decode()
        rows.writerow([name, f"sha256={digest}", len(file.content)])
    rows.writerow([f"{DIST_INFO}/RECORD", "", ""])
    return File(text.getvalue().encode())


def pack_wheel(runtime: Path, platform: str, folder: Path) -> Path:
    """Packs the package with a tree that `make runtime` has filled."""
    if not (runtime / NOTICES).is_file() or any(path.is_symlink() for path in runtime.rglob("*")):
        raise SystemExit(f"{runtime} is not a folder that `make runtime` has filled")
    files = dict(files_below(ROOT / "python/softgl", ROOT / "python"))
    files["softgl/__init__.py"] = File(files["softgl/__init__.py"].content.replace(b"@VERSION@", VERSION.encode()))
    files.update((f"softgl/_native/{name}", file) for name, file in files_below(runtime, runtime))
    files[f"{DIST_INFO}/licenses/{NOTICES.name}"] = files.pop(f"softgl/_native/{NOTICES}")
    files.update((f"{DIST_INFO}/{name}", file) for name, file in description().items())
    files[f"{DIST_INFO}/WHEEL"] = wheel_file(platform)
    files[f"{DIST_INFO}/RECORD"] = record(files)

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{RELEASE}-py3-none-{platform}.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for name, file in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | file.mode) << 16
            archive.writestr(entry, file.content, zipfile.ZIP_DEFLATED)
    return path


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory, DIST_INFO)
    folder.mkdir(parents=True, exist_ok=True)
    for name, file in description().items():
        (folder / name).write_bytes(file.content)
    return DIST_INFO


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """Compiles the library, unless the setting `runtime` names a tree that `make runtime` has filled."""
    if not sys.platform.startswith("linux"):
        raise SystemExit("softgl runs on Linux only")
    # What is linked against this machine's C library may not claim a manylinux tag.
    platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if config_settings and "runtime" in config_settings:
        return pack_wheel(Path(config_settings["runtime"]), platform, Path(wheel_directory)).name
    with tempfile.TemporaryDirectory() as runtime:
        make_runtime(runtime)
        return pack_wheel(Path(runtime), platform, Path(wheel_directory)).name


def make_runtime(folder: str) -> None:
    try:
        subprocess.run(["make", "runtime", f"DEST={folder}"], cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        rust = read_toml("Cargo.toml")["workspace"]["package"]["rust-version"]
        raise SystemExit(f"{error}\nBuilding softgl needs Rust {rust} or later, a C compiler and make.") from None


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = {"PKG-INFO": metadata("Dynamic: License-File")}
    for pattern in SOURCES:
        for top in sorted(ROOT.glob(pattern)):
            files.update(files_below(top, ROOT))

    path = Path(sdist_directory, f"{RELEASE}.tar.gz")
    path.parent.mkdir(parents=True, exist_ok=True)
    with gzip.GzipFile(path, "wb", mtime=0) as packed, tarfile.TarFile(fileobj=packed, mode="w") as archive:
        for name, file in files.items():
            entry = tarfile.TarInfo(f"{RELEASE}/{name}")
            entry.size = len(file.content)
            entry.mode = file.mode
            archive.addfile(entry, io.BytesIO(file.content))
    return path.name


def main() -> None:
    parser = argparse.ArgumentParser(description="Packs a wheel from files that are built already.")
    parser.add_argument("--runtime", type=Path, required=True, help="a folder that `make runtime` has filled")
    parser.add_argument("--platform", required=True, help="the platform tags of those files, joined by dots")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the wheel")
    arguments = parser.parse_args()
    print(f"wrote {pack_wheel(arguments.runtime, arguments.platform, arguments.out)}")


if __name__ == "__main__":
    main()
