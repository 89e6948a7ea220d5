"""Picture files: finding them, and reading them whole and upright."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from groundstation.errors import InputError

Pixels = NDArray[Any]  # uint8 BGR, shaped (height, width, 3)

_ENDINGS = frozenset({".jpg", ".jpeg", ".png", ".webp", ".bmp", ".tif", ".tiff", ".heic", ".heif"})
_JPEG_START, _JPEG_END = b"\xff\xd8", b"\xff\xd9"
_START_OF_SCAN = 0xDA
# With the standard Huffman codes, which cameras use, no picture gives a sector of zeros. With others a flat area does.
_STANDARD_CODES = bytes.fromhex("0002010303020403050504040000017d")
_LOST_SECTOR = bytes(512)
_FILLER_LEVEL = 128


def find_pictures(paths: Iterable[Path]) -> list[Path]:
    """The files named, and the pictures in and under the folders named, each once."""
    found: dict[Path, Path] = {}
    for path in paths:
        if path.is_dir():
            inside = [file for file in sorted(path.rglob("*")) if _is_picture(file, path)]
            if not inside:
                raise InputError(f"{path} holds no pictures. Give a folder of JPEG, PNG or WebP files.")
        elif path.is_file():
            inside = [path]
        else:
            raise InputError(f"{path} does not exist. Give a picture, or a folder of pictures.")
        for file in inside:
            found.setdefault(file.resolve(), file)
    return list(found.values())


def _is_picture(file: Path, folder: Path) -> bool:
    hidden = any(part.startswith(".") for part in file.relative_to(folder).parts)
    return file.suffix.lower() in _ENDINGS and not hidden and file.is_file()


def read_picture(path: Path) -> Pixels | None:
    """None for a file that is missing, cut off or no picture."""
    try:
        # cv2.imread cannot open every name on Windows.
        return decode_picture(path.read_bytes())
    except OSError:
        return None


def decode_picture(data: bytes) -> Pixels | None:
    if not data or (data.startswith(_JPEG_START) and not _is_whole_jpeg(data)):
        return None
    try:
        pixels = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR)
    except cv2.error:
        return None
    return None if pixels is None or (data.startswith(_JPEG_START) and _ends_in_filler(pixels)) else pixels


def _ends_in_filler(pixels: Pixels) -> bool:
    """Where a JPEG's data runs out before its end marker, the decoder paints the rest an exact middle grey."""
    edges = pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]
    return sum(bool((edge == _FILLER_LEVEL).all()) for edge in edges) == 1


def _is_whole_jpeg(data: bytes) -> bool:
    """A decoder fills in what is missing, and the shrimp there would be lost without a word."""
    at = len(_JPEG_START)
    # The headers are stepped over, because a thumbnail among them has an end marker of its own.
    while at + 4 <= len(data) and data[at] == 0xFF:
        if data[at + 1] == _START_OF_SCAN:
            end = data.find(_JPEG_END, at)
            return end > 0 and not (_STANDARD_CODES in data[:at] and _LOST_SECTOR in data[at:end])
        at += 1 if data[at + 1] == 0xFF else 2 + int.from_bytes(data[at + 2 : at + 4], "big")
    return False
