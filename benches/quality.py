"""Scores a library's anisotropic filter against the ideal picture of a receding plane, in dB (PSNR).

The ideal is level 0 under a Gaussian pixel filter (sigma 0.5 pixel, the width of trilinear filtering),
from 1,024 samples a pixel. Scored are the pixels that are minified along both axes and whose footprint
is at most 16 times as long as wide. The plane is rolled about the view axis, since cheap filters fail
on diagonals. Prints the mean and the worst score of the rolls.
"""

import argparse
import ctypes
import math
import statistics
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

SIZE, TEXELS, FOCAL, DENSITY, ROLLS = 256, 512, 8.0, 0.16, (0, 15, 30, 45)
TEXTURE_2D, RGB, RGBA, RGB8, UNSIGNED_BYTE, QUADS = (
    0x0DE1,
    0x1907,
    0x1908,
    0x8051,
    0x1401,
    7,
)
UNPACK_ALIGNMENT, MIN_FILTER, TRILINEAR, MAX_ANISOTROPY = 0x0CF5, 0x2801, 0x2703, 0x84FE


def pattern() -> Array:
    """A checkerboard in red, thin lines in green, and natural noise in blue."""
    y, x = np.mgrid[:TEXELS, :TEXELS]
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(TEXELS)] * 2)) + 1 / 64
    noise = np.fft.ifft2(
        np.fft.fft2(np.random.default_rng(1).normal(size=x.shape)) / frequency
    ).real
    checker = (x * 14 // TEXELS + y * 14 // TEXELS) % 2 * 255
    grid = ((x + y) * 11 % TEXELS < 50) | (x * 9 % TEXELS < 40)
    return np.dstack(
        [checker, grid * 255, np.clip(128 + 60 * noise / noise.std(), 0, 255)]
    ).astype(np.uint8)


def plane(x: Array, y: Array, roll: int) -> tuple[Array, Array, Array]:
    """Homogeneous texture coordinates (s, t, q) of the plane at window position x, y."""
    c, s = math.cos(math.radians(roll)), math.sin(math.radians(roll))
    x, y = 2 * x / SIZE - 1, 2 * y / SIZE - 1
    across, down = c * x + s * y, 1.5 - (c * y - s * x)
    return (
        DENSITY * (0.96 * across + 0.28 * FOCAL) * 3,
        DENSITY * (0.96 * FOCAL - 0.28 * across) * 3,
        down * 0.5,
    )


def texel_at(x: Array, y: Array, roll: int) -> Array:
    s, t, q = plane(x, y, roll)
    return np.stack([s / q * TEXELS, t / q * TEXELS])


def footprints(roll: int) -> Array:
    """The Jacobian d(u, v) / d(x, y) of every pixel."""
    y, x = np.mgrid[:SIZE, :SIZE] + 0.5
    steps = [(0.01, 0.0), (0.0, 0.01)]
    slopes = [
        (texel_at(x + dx, y + dy, roll) - texel_at(x - dx, y - dy, roll)) / 0.02
        for dx, dy in steps
    ]
    return np.stack(slopes, -1).transpose(1, 2, 0, 3)


def ideal(texture: Array, roll: int) -> tuple[Array, Array]:
    """The pixels that are scored, and their ideal colours."""
    major, minor = np.moveaxis(np.linalg.svd(footprints(roll), compute_uv=False), -1, 0)
    scored = (minor >= 1.5) & (major <= 16 * minor)
    y, x = np.add(np.nonzero(scored), 0.5)
    total = np.zeros((len(x), 3))
    for i in range(1024):
        radius, angle = (
            0.5 * math.sqrt(-2 * math.log((i + 0.5) / 1024)),
            i * math.pi * (3 - math.sqrt(5)),
        )
        u, v = np.floor(
            texel_at(x + radius * math.cos(angle), y + radius * math.sin(angle), roll)
        ).astype(int)
        total += texture[v % TEXELS, u % TEXELS]
    return scored, total / 1024


def cached_ideal(texture: Array, roll: int, folder: Path) -> tuple[Array, Array]:
    path = folder / f"ideal-{roll}.npz"
    if not path.exists():
        scored, colours = ideal(texture, roll)
        np.savez(path, scored=scored, colours=colours)
    with np.load(path) as arrays:
        return arrays["scored"], arrays["colours"]


def mipmaps(texture: Array) -> list[Array]:
    levels = [texture.astype(float)]
    while len(levels[-1]) > 1:
        half = len(levels[-1]) // 2
        levels.append(levels[-1].reshape(half, 2, half, 2, 3).mean((1, 3)))
    return [level.round().astype(np.uint8) for level in levels]


class Renderer:
    def __init__(self, path: str, texture: Array) -> None:
        self.library = library = ctypes.CDLL(path)
        library.OSMesaCreateContextExt.restype = (
            library.OSMesaGetProcAddress.restype
        ) = ctypes.c_void_p
        self.frame = np.zeros((SIZE, SIZE, 4), np.uint8)
        context = ctypes.c_void_p(library.OSMesaCreateContextExt(RGBA, 0, 0, 0, None))
        if not library.OSMesaMakeCurrent(
            context, self.frame.ctypes, UNSIGNED_BYTE, SIZE, SIZE
        ):
            raise SystemExit(f"{path} made no context")
        self.gl("BindTexture", TEXTURE_2D, 1)
        self.gl("PixelStorei", UNPACK_ALIGNMENT, 1)
        self.gl("TexParameteri", TEXTURE_2D, MIN_FILTER, TRILINEAR)
        for index, level in enumerate(mipmaps(texture)):
            self.gl(
                "TexImage2D",
                TEXTURE_2D,
                index,
                RGB8,
                len(level),
                len(level),
                0,
                RGB,
                UNSIGNED_BYTE,
                level.ctypes,
            )
        self.gl("Enable", TEXTURE_2D)

    def gl(self, name: str, *args: object) -> None:
        function = ctypes.CFUNCTYPE(None)(
            self.library.OSMesaGetProcAddress(b"gl" + name.encode())
        )
        function(
            *[ctypes.c_float(arg) if isinstance(arg, float) else arg for arg in args]
        )

    def draw(self, roll: int, degree: int) -> Array:
        self.gl("TexParameterf", TEXTURE_2D, MAX_ANISOTROPY, float(degree))
        self.gl("Begin", QUADS)
        for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
            s, t, q = map(float, plane(np.array(x * SIZE), np.array(y * SIZE), roll))
            self.gl("TexCoord4f", s, t, 0.0, q)
            self.gl("Vertex2f", 2.0 * x - 1, 2.0 * y - 1)
        self.gl("End")
        pixels = np.zeros_like(self.frame)
        self.gl("ReadPixels", 0, 0, SIZE, SIZE, RGBA, UNSIGNED_BYTE, pixels.ctypes)
        return pixels[..., :3].astype(float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="any OSMesa-compatible library")
    parser.add_argument("--degree", type=int, default=16)
    parser.add_argument("--cache", type=Path, help="a folder to keep the ideals in")
    args = parser.parse_args()
    texture = pattern()
    renderer = Renderer(args.library, texture)
    scores = []
    for roll in ROLLS:
        scored, wanted = (
            cached_ideal(texture, roll, args.cache)
            if args.cache
            else ideal(texture, roll)
        )
        scores.append(
            10
            * math.log10(
                255**2
                / ((renderer.draw(roll, args.degree)[scored] - wanted) ** 2).mean()
            )
        )
    print(f"{statistics.mean(scores):.1f} {min(scores):.1f}")


if __name__ == "__main__":
    main()
