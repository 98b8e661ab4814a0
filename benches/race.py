"""Builds the sets of scenes, and times libraries on them in turn."""

import json
import math
import os
import re
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
SETS = ("scenes", "shaders", "habits")
# Over blocks of 8x8, which forgives legal differences in filtering.
SAME_PICTURE_DB = 30
# A peer that takes this many times as long as another is left out of the later rounds.
HOPELESS = 1.4


class Figures(NamedTuple):
    ms: float
    mib: float


class Scene(NamedTuple):
    program: Path
    description: str


@dataclass(frozen=True)
class Contender:
    library: str
    environment: dict[str, str] = field(default_factory=dict)
    # Whether it has only the part of OSMesa that the scenes use.
    is_on_egl: bool = False

    def given(self, **variables: str) -> "Contender":
        return replace(self, environment=self.environment | variables)

    def text(self, *command: str | Path) -> str:
        environment = os.environ | self.environment
        return subprocess.check_output(command, env=environment, text=True, timeout=600)

    def numbers(self, *command: str | Path) -> list[float]:
        return [float(word) for word in self.text(*command).split()]


def build(source: str, output: Path, *flags: str | Path) -> Path:
    include = HERE.parent / "include"
    command = ["cc", "-O2", "-I", include, HERE / source, "-o", output, *flags]
    subprocess.run([str(word) for word in command], check=True)
    return output


def peer_on_egl(prefix: Path, folder: Path) -> Contender:
    """The Mesa that is installed under `prefix`, with its own libglvnd."""
    folder.mkdir()
    libraries = prefix.resolve() / "lib"
    vendor = {"library_path": str(libraries / "libEGL_mesa.so.0")}
    manifest = folder / "egl.json"
    manifest.write_text(json.dumps({"file_format_version": "1.0.0", "ICD": vendor}))
    flags = ["-shared", "-fPIC", f'-DMANIFEST="{manifest}"', f"-Wl,-rpath,{libraries}"]
    adapter = folder / "osmesa.so"
    build("osmesa_on_egl.c", adapter, *flags, libraries / "libEGL.so.1")
    return Contender(str(adapter), is_on_egl=True)


def blocks(picture: Path) -> NDArray[Any]:
    header, data = picture.read_bytes().split(b"\n", 1)
    width, height = map(int, header.split()[1:3])
    pixels = np.frombuffer(data, np.uint8).reshape(height // 8, 8, width // 8, 8, 3)
    return np.asarray(pixels.mean((1, 3)))


class Bench:
    def __init__(self, folder: Path, rounds: int, milliseconds: int) -> None:
        self.folder = folder
        self.rounds = rounds
        self.milliseconds = milliseconds
        self.scenes: dict[str, Scene] = {}
        # The scenes in which a picture was not the first peer's.
        self.mismatches: list[str] = []
        for name in SETS:
            program = build(f"{name}.c", folder / name, "-lm", "-ldl")
            listing = subprocess.check_output([program, "--describe"], text=True)
            for line in listing.splitlines():
                scene, description = line.split(" ", 1)
                self.scenes[scene] = Scene(program, description)

    def scenes_of(self, name: str) -> list[str]:
        scenes = self.scenes.items()
        return [key for key, scene in scenes if scene.program.name == name]

    def name_of(self, peer: Contender) -> str:
        version = peer.text(self.folder / SETS[0], peer.library).strip()
        mesa = re.search(r"Mesa (\d+\.\d+)", version)
        return f"llvmpipe {mesa[1]}" if mesa else version

    def lap(self, scene: str, contender: Contender, *picture: Path) -> Figures:
        timed = contender.given(SCENES_MS=str(self.milliseconds))
        program = self.scenes[scene].program
        return Figures(*timed.numbers(program, contender.library, scene, *picture))

    def race(self, scene: str, contenders: list[Contender]) -> list[Figures]:
        """The best round of each."""
        rounds = [
            [self.lap(scene, contender) for contender in contenders]
            for _ in range(self.rounds)
        ]
        return [min(laps) for laps in zip(*rounds, strict=True)]

    def challenge(
        self, scene: str, ours: list[Contender], peers: list[Contender]
    ) -> tuple[list[Figures], Figures]:
        """The best round of each of ours, and that of the fastest peer."""
        contenders = ours + peers
        pictures = [self.folder / f"{number}.ppm" for number in range(len(contenders))]
        best = [
            self.lap(scene, contender, picture)
            for contender, picture in zip(contenders, pictures, strict=True)
        ]
        error = ((blocks(pictures[0]) - blocks(pictures[len(ours)])) ** 2).mean()
        if 10 * math.log10(255**2 / max(error, 1e-5)) < SAME_PICTURE_DB:
            self.mismatches.append(scene)
        for _ in range(1, self.rounds):
            limit = HOPELESS * min(best[len(ours) :]).ms
            for number, contender in enumerate(contenders):
                if number < len(ours) or best[number].ms < limit:
                    best[number] = min(best[number], self.lap(scene, contender))
        return best[: len(ours)], min(best[len(ours) :])
