"""Turns an array into the PNG file that `softgl-run --compare` takes."""

from __future__ import annotations

import struct
import zlib
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# PNG's colour types, by the number of channels.
COLOUR_TYPES = {1: 0, 3: 2, 4: 6}


class Picture(NamedTuple):
    width: int
    height: int
    channels: int
    bits: int
    # The top row first, and the high byte of a sample first.
    samples: bytes

    @classmethod
    def of_array(cls, pixels: ArrayLike) -> Picture:
        import numpy as np

        array = np.asarray(pixels)
        if array.ndim == 2:
            array = array[..., np.newaxis]
        if array.ndim != 3 or array.shape[2] not in COLOUR_TYPES or array.size == 0:
            raise ValueError(
                f"a picture has the shape (height, width) or (height, width, 1, 3 or 4), not {np.shape(pixels)}"
            )
        height, width, channels = array.shape
        kind = array.dtype.kind
        if kind not in "biuf":
            raise ValueError(f"a picture is made of numbers, not of {array.dtype}")

        is_deep = (kind == "u" and array.itemsize == 2) or (kind == "f" and channels == 1)
        full = 65535 if is_deep else 255
        most = 1 if kind in "bf" else full
        if not ((array >= 0) & (array <= most)).all():
            raise ValueError(
                f"the values of a picture of {array.dtype} must be from 0 to {most}, "
                f"and these are from {array.min()} to {array.max()}; scale or clip them"
            )
        levels = np.rint(array.astype(np.float64) * full) if kind in "bf" else array
        return cls(width, height, channels, 16 if is_deep else 8, levels.astype(">u2" if is_deep else "u1").tobytes())

    def without_alpha(self) -> Picture:
        """For a picture of four channels of 8 bits."""
        samples = bytearray(self.samples)
        del samples[3::4]
        return self._replace(channels=3, samples=bytes(samples))

    def to_png(self) -> bytes:
        row = len(self.samples) // self.height
        unfiltered = b"".join(b"\0" + self.samples[start : start + row] for start in range(0, len(self.samples), row))
        header = struct.pack(">IIBBBBB", self.width, self.height, self.bits, COLOUR_TYPES[self.channels], 0, 0, 0)
        chunks = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(unfiltered)) + chunk(b"IEND", b"")
        return b"\x89PNG\r\n\x1a\n" + chunks


def chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))
