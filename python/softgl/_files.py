"""Where the wheel keeps its compiled files."""

from pathlib import Path

NATIVE = Path(__file__).resolve().parent / "_native"
LAUNCHER = NATIVE / "bin/softgl-run"
LIBRARY = NATIVE / "lib/libsoftgl.so.0"
# Small libraries that lead to it from the names of OSMesa and of libglvnd's vendors. The folders within hold those that
# stand in for libglvnd itself.
ALIASES = NATIVE / "lib/softgl"
