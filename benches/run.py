"""Measures a build of libsoftgl beside Mesa's llvmpipe, and prints the tables of docs/performance.md.

Libraries take turns, and each one's time is the median frame of its best round, since a busy machine only
ever adds time. With several peers, the faster counts. A ratio is given only where the library draws the
first peer's picture. Needs a C compiler, numpy and the peer (Debian's libosmesa6), and for the
last table PyPI's mujoco.
"""

import argparse
import importlib.util
import math
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from chart import bar_chart
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
LATENCIES = ("testcase", "coldstart")
# Over blocks of 8x8, which forgives legal differences in filtering.
SAME_PICTURE_DB = 30
FORMATS = {"SRGB8_ALPHA8": 0x8C43, "RGBA16F": 0x881A}


class Figures(NamedTuple):
    ms: float
    mib: float


@dataclass
class Contender:
    library: str
    environment: dict[str, str] = field(default_factory=dict)

    def output(self, *command: str | Path) -> list[float]:
        text = subprocess.check_output(
            command, env=os.environ | self.environment, text=True, timeout=600
        )
        return [float(word) for word in text.split()]


@dataclass
class Bench:
    folder: Path
    rounds: int

    def __post_init__(self) -> None:
        self.program = self.folder / "scenes"
        include = HERE.parent / "include"
        subprocess.run(
            [
                "cc",
                "-O2",
                "-I",
                include,
                HERE / "scenes.c",
                "-o",
                self.program,
                "-lm",
                "-ldl",
            ],
            check=True,
        )

    def scenes(self) -> list[str]:
        return subprocess.check_output(self.program, text=True).split()

    def race(self, scene: str, contenders: list[Contender]) -> list[Figures]:
        def lap(number: int, contender: Contender) -> Figures:
            return Figures(
                *contender.output(
                    self.program,
                    contender.library,
                    scene,
                    self.folder / f"{number}.ppm",
                )
            )

        rounds = [
            [lap(*entry) for entry in enumerate(contenders)] for _ in range(self.rounds)
        ]
        return [min(laps) for laps in zip(*rounds, strict=True)]

    def blocks(self, number: int) -> NDArray[Any]:
        header, data = (self.folder / f"{number}.ppm").read_bytes().split(b"\n", 1)
        width, height = map(int, header.split()[1:3])
        return np.asarray(
            np.frombuffer(data, np.uint8)
            .reshape(height // 8, 8, width // 8, 8, 3)
            .mean((1, 3))
        )

    def check_picture(self, scene: str, peer: int) -> None:
        """Holds the first picture of the last race against another."""
        error = max(((self.blocks(0) - self.blocks(peer)) ** 2).mean(), 1e-5)
        if 10 * math.log10(255**2 / error) < SAME_PICTURE_DB:
            sys.exit(f"{scene}: the picture is not the peer's")


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def speed(
    bench: Bench, library: str, peers: list[Contender], scenes: list[str]
) -> dict[str, tuple[float, float]]:
    """Returns the ratios of each frame scene, on the best level and on AVX2."""
    ratios = {}
    heading("Scene", "ms", "llvmpipe ms", "Faster", "With AVX2", "MiB", "llvmpipe MiB")
    for scene in scenes:
        ours, avx2, *theirs = bench.race(
            scene,
            [Contender(library), Contender(library, {"SOFTGL_SIMD": "avx2"}), *peers],
        )
        bench.check_picture(scene, 2)
        peer = min(theirs)
        pair = peer.ms / ours.ms, peer.ms / avx2.ms
        row(
            scene,
            f"{ours.ms:.3g}",
            f"{peer.ms:.3g}",
            *[f"{r:.1f}x" for r in pair],
            f"{ours.mib:.0f}",
            f"{peer.mib:.0f}",
        )
        if scene not in LATENCIES:
            ratios[scene] = pair
    if ratios:
        means = [
            f"**{statistics.geometric_mean(column):.1f}x**"
            for column in zip(*ratios.values(), strict=True)
        ]
        row(
            f"**Geometric mean of the {len(ratios)} frame scenes**",
            "",
            "",
            *means,
            "",
            "",
        )
    return ratios


def compare(*cells: str, ours: float, theirs: float) -> None:
    row(*cells, f"{ours:.3g}", f"{theirs:.3g}", f"{theirs / ours:.1f}x")


def formats(bench: Bench, library: str, peers: list[Contender]) -> None:
    heading("Format", "Scene", "ms", "llvmpipe ms", "Faster")
    libraries = [library, *(peer.library for peer in peers)]
    for part, name in (
        ("texture", "SRGB8_ALPHA8"),
        ("texture", "RGBA16F"),
        ("buffer", "RGBA16F"),
    ):
        choice = {f"SCENES_{part.upper()}": str(FORMATS[name])}
        for scene in ("trilinear", "sprites"):
            ours, *theirs = bench.race(
                scene, [Contender(each, choice) for each in libraries]
            )
            bench.check_picture(scene, 1)
            compare(f"`{name}` {part}", scene, ours=ours.ms, theirs=min(theirs).ms)


def simulator(bench: Bench, library: str, peers: list[Contender]) -> None:
    def as_osmesa(number: int, path: str) -> Contender:
        folder = bench.folder / f"osmesa{number}"
        folder.mkdir()
        # A bare name is the system's, which the empty folder leaves in charge.
        for name in ("libOSMesa.so", "libOSMesa.so.8") if "/" in path else ():
            (folder / name).symlink_to(Path(path).resolve())
        return Contender(path, {"MUJOCO_GL": "osmesa", "LD_LIBRARY_PATH": str(folder)})

    heading("Program", "ms", "llvmpipe ms", "Faster")
    contenders = [
        as_osmesa(*entry)
        for entry in enumerate([library, *(peer.library for peer in peers)])
    ]
    rounds = [
        [each.output(sys.executable, HERE / "simulator.py")[0] for each in contenders]
        for _ in range(bench.rounds)
    ]
    ours, *theirs = map(min, zip(*rounds, strict=True))
    compare("MuJoCo", ours=ours, theirs=min(theirs))


def scaling(bench: Bench, library: str) -> None:
    heading("Change", "Scene", "ms before", "ms after", "Time", "MiB after")
    changes = [
        ("One thread to two", ("aniso16", "mesh"), "SOFTGL_THREADS", "2"),
        ("Ten times the pixels", ("trilinear", "fill"), "SCENES_PIXELS", "10"),
        ("Ten times the triangles", ("mesh",), "SCENES_TRIANGLES", "10"),
    ]
    for change, scenes, variable, value in changes:
        for scene in scenes:
            before, after = bench.race(
                scene, [Contender(library, {variable: v}) for v in ("1", value)]
            )
            row(
                change,
                scene,
                f"{before.ms:.3g}",
                f"{after.ms:.3g}",
                f"{after.ms / before.ms:.2f}x",
                f"{after.mib:.0f}",
            )


def filtering(bench: Bench, library: str, peers: list[Contender]) -> None:
    heading("Filter at degree 16", "Mean dB", "Worst angle dB", "`aniso16` ms")
    filters = {
        f"`{name}`": Contender(library, {"SOFTGL_ANISO": name})
        for name in ("fastest", "balanced", "nicest")
    }
    filters |= {f"Peer {number}": peer for number, peer in enumerate(peers, 1)}
    for (name, contender), figures in zip(
        filters.items(), bench.race("aniso16", list(filters.values())), strict=True
    ):
        scores = contender.output(
            sys.executable, HERE / "quality.py", contender.library
        )
        row(name, *map(str, scores), f"{figures.ms:.3g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path)
    parser.add_argument("scenes", nargs="*", help="only these, and no other table")
    parser.add_argument(
        "--peer", action="append", help="an OSMesa library; default: the system's"
    )
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--chart", type=Path, help="write the ratios here, as SVG")
    args = parser.parse_args()
    library, peers = (
        str(args.library.resolve()),
        [Contender(peer) for peer in args.peer or ["libOSMesa.so.8"]],
    )

    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.rounds)
        ratios = speed(bench, library, peers, args.scenes or bench.scenes())
        if args.chart:
            args.chart.write_text(bar_chart(ratios, ("best level", "AVX2")))
        if not args.scenes:
            formats(bench, library, peers)
            scaling(bench, library)
            filtering(bench, library, peers)
            if importlib.util.find_spec("mujoco"):
                simulator(bench, library, peers)


if __name__ == "__main__":
    main()
