"""Measures a build of libsoftgl beside Mesa's llvmpipe, and prints the tables of docs/performance.md.

Libraries take turns, and each one's time is the median frame of its best round, since a busy machine only
ever adds time. With several peers, the fastest counts. The library runs with AVX2, which is llvmpipe's own
vector width. The run fails if it does not draw the first peer's pictures. Needs a C compiler, numpy and a peer
(Debian's libosmesa6), for --egl-peer the headers of EGL, and for the last table PyPI's mujoco.
"""

import argparse
import importlib.util
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from chart import bar_chart
from race import HERE, SETS, Bench, Contender, peer_on_egl

# They time a whole context, not a frame, and stay out of the means.
LATENCIES = ("testcase", "coldstart", "compile")
TITLES = {"scenes": "Fixed function", "shaders": "Shaders", "habits": "Habits"}
FORMATS = {"SRGB8_ALPHA8": 0x8C43, "RGBA16F": 0x881A}
FILTERS = ("fastest", "balanced", "nicest", "reference")


class Result(NamedTuple):
    # How many times as fast as the peer, with AVX2 and then on any better level.
    ratios: tuple[float, ...]
    memory_share: float


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(title: str | None, *cells: str, words: int = 1) -> None:
    """Starts a table. Its first `words` columns are text, and the others numbers."""
    print(f"\n## {title}\n" if title else "")
    row(*cells)
    row(*["---"] * words, *["---:"] * (len(cells) - words))


def times(ratio: float) -> str:
    return f"{ratio:.2f}x" if ratio < 10 else f"{ratio:.0f}x"


def milliseconds(ms: float) -> str:
    return f"{ms:.3g}" if ms < 100 else f"{ms:.0f}"


def means(results: dict[str, Result]) -> list[float]:
    columns = zip(*(result.ratios for result in results.values()), strict=True)
    return [statistics.geometric_mean(column) for column in columns]


def speed(
    bench: Bench,
    title: str,
    scenes: list[str],
    levels: dict[str, Contender],
    peers: list[Contender],
) -> dict[str, Result]:
    """Prints the tables of one set, and returns the results of its frame scenes."""
    others = [f"With {name}" for name in levels][1:]
    columns = ["ms", "llvmpipe ms", "Faster", *others, "MiB", "llvmpipe MiB"]
    heading(title, "Scene", *columns)
    results = {}
    for scene in scenes:
        ours, peer = bench.challenge(scene, list(levels.values()), peers)
        ratios = tuple(peer.ms / figures.ms for figures in ours)
        memory = f"{ours[0].mib:.0f}", f"{peer.mib:.0f}"
        row(
            scene,
            *map(milliseconds, (ours[0].ms, peer.ms)),
            *map(times, ratios),
            *memory,
        )
        if scene not in LATENCIES:
            results[scene] = Result(ratios, ours[0].mib / peer.mib)
    if results:
        label = f"**Geometric mean of the {len(results)} frame scenes**"
        row(label, "", "", *[f"**{times(mean)}**" for mean in means(results)], "", "")
    heading(None, "Scene", "What it draws", words=2)
    for scene in scenes:
        row(scene, bench.scenes[scene].description)
    return results


def summary(sets: dict[str, dict[str, Result]], library: Path, folder: Path) -> None:
    columns = ["Slowest scene", "Faster there", "Geometric mean", "Most memory"]
    heading("Summary", "Set", *columns, words=2)
    for title, results in sets.items():
        least, slowest = min((each.ratios[0], name) for name, each in results.items())
        share = max(result.memory_share for result in results.values())
        row(title, slowest, times(least), times(means(results)[0]), f"{share:.0%}")
    stripped = folder / "stripped.so"
    subprocess.run(["strip", "-o", stripped, library], check=True)
    print(f"\n`libsoftgl.so` is {stripped.stat().st_size / 1e6:.1f} MB when stripped.")


def compare(*cells: str, ours: float, theirs: float) -> None:
    row(*cells, milliseconds(ours), milliseconds(theirs), times(theirs / ours))


def formats(bench: Bench, library: Contender, peers: list[Contender]) -> None:
    heading("Other formats", "Format", "Scene", "ms", "llvmpipe ms", "Faster", words=2)
    choices = ("texture", "SRGB8_ALPHA8"), ("texture", "RGBA16F"), ("buffer", "RGBA16F")
    for part, name in choices:
        choice = {f"SCENES_{part.upper()}": str(FORMATS[name])}
        rivals = [peer.given(**choice) for peer in peers]
        for scene in ("trilinear", "sprites"):
            ours, peer = bench.challenge(scene, [library.given(**choice)], rivals)
            compare(f"`{name}` {part}", scene, ours=ours[0].ms, theirs=peer.ms)


def scaling(bench: Bench, library: Contender) -> None:
    columns = ["ms before", "ms after", "Time", "MiB after"]
    heading("Scaling", "Change", "Scene", *columns, words=2)
    changes = [
        ("One thread to two", "SOFTGL_THREADS", "2", "pbr skinning aniso16 mesh"),
        ("Ten times the pixels", "SCENES_PIXELS", "10", "trilinear phong"),
        ("Ten times the triangles", "SCENES_TRIANGLES", "10", "mesh"),
        ("Ten times the instances", "SCENES_INSTANCES", "10", "instances"),
        ("Ten times the objects", "SCENES_OBJECTS", "10", "lists uniforms"),
    ]
    for change, variable, value, scenes in changes:
        contenders = [library.given(**{variable: each}) for each in ("1", value)]
        for scene in scenes.split():
            before, after = bench.race(scene, contenders)
            figures = (
                *map(milliseconds, (before.ms, after.ms)),
                f"{after.ms / before.ms:.2f}x",
            )
            row(change, scene, *figures, f"{after.mib:.0f}")


def filtering(bench: Bench, library: Contender, peers: list[Contender]) -> None:
    columns = ["Filter at degree 16", "Mean dB", "Worst angle dB", "`aniso16` ms"]
    heading("Anisotropic filtering: quality and cost", *columns)
    names = [f"`{name}`" for name in FILTERS] + [bench.name_of(peer) for peer in peers]
    contenders = [library.given(SOFTGL_ANISO=name) for name in FILTERS] + peers
    costs = bench.race("aniso16", contenders)
    for name, contender, cost in zip(names, contenders, costs, strict=True):
        arguments = contender.library, "--cache", bench.folder
        scores = contender.numbers(sys.executable, HERE / "quality.py", *arguments)
        row(name, *map(str, scores), milliseconds(cost.ms))


def simulator(bench: Bench, library: Contender, peers: list[Contender]) -> None:
    def as_osmesa(number: int, contender: Contender) -> Contender:
        folder = bench.folder / f"osmesa{number}"
        folder.mkdir()
        # A bare name is the system's, which the empty folder leaves in charge.
        if "/" in contender.library:
            for name in ("libOSMesa.so", "libOSMesa.so.8"):
                (folder / name).symlink_to(Path(contender.library).resolve())
        return contender.given(MUJOCO_GL="osmesa", LD_LIBRARY_PATH=str(folder))

    heading("A real program", "Program", "ms", "llvmpipe ms", "Faster")
    contenders = [as_osmesa(*entry) for entry in enumerate([library, *peers])]
    rounds = [
        [each.numbers(sys.executable, HERE / "simulator.py")[0] for each in contenders]
        for _ in range(bench.rounds)
    ]
    ours, *theirs = map(min, zip(*rounds, strict=True))
    compare("MuJoCo", ours=ours, theirs=min(theirs))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("library", type=Path)
    add("scenes", nargs="*", help=f"only these scenes or sets ({', '.join(SETS)})")
    add("--peer", action="append", help="an OSMesa library; default: the system's")
    add("--egl-peer", action="append", type=Path, help="the prefix of a Mesa with EGL")
    add("--rounds", type=int, default=3)
    add("--ms", type=int, default=200, help="how long frames are timed in a round")
    add("--chart", type=Path, help="write the ratios here, as SVG, but for the habits")
    return parser.parse_intermixed_args()


def report(args: argparse.Namespace, bench: Bench) -> None:
    library = Contender(str(args.library.resolve()), {"SOFTGL_SIMD": "avx2"})
    levels = {"AVX2": library}
    if "avx512vl" in Path("/proc/cpuinfo").read_text():
        levels["AVX-512"] = library.given(SOFTGL_SIMD="avx512")
    peers = [Contender(peer) for peer in args.peer or ["libOSMesa.so.8"]]
    for number, prefix in enumerate(args.egl_peer or []):
        peers.append(peer_on_egl(prefix, bench.folder / f"egl{number}"))
    wanted = set(args.scenes or SETS)
    if unknown := wanted - {*SETS, *bench.scenes}:
        sys.exit(f"no such scene: {', '.join(sorted(unknown))}")
    print("Peers: " + ", ".join(map(bench.name_of, peers)))

    sets: dict[str, dict[str, Result]] = {}
    for name, title in TITLES.items():
        scenes = [scene for scene in bench.scenes_of(name) if wanted & {name, scene}]
        if scenes and (results := speed(bench, title, scenes, levels, peers)):
            sets[title] = results
    if sets:
        summary(sets, args.library, bench.folder)
    if args.chart:
        charted = sets.get(TITLES["scenes"], {}) | sets.get(TITLES["shaders"], {})
        ratios = {scene: result.ratios for scene, result in charted.items()}
        args.chart.write_text(bar_chart(ratios, tuple(levels)))
    if not args.scenes:
        formats(bench, library, peers)
        filtering(bench, library, peers)
        scaling(bench, library)
        if importlib.util.find_spec("mujoco"):
            simulator(bench, library, [peer for peer in peers if not peer.is_on_egl])


def main() -> None:
    args = parse_arguments()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.rounds, args.ms)
        report(args, bench)
    if bench.mismatches:
        sys.exit(f"the picture is not the peer's: {', '.join(bench.mismatches)}")


if __name__ == "__main__":
    main()
