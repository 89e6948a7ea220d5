"""The real photographs that training may use. Only these sets are opened; all allow commercial use."""

import json
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from groundstation.errors import InputError
from groundstation.vision.pictures import Pixels, find_pictures, read_picture

_SHORTEST_CUTOUT_PX = 90
_CUTOUT_PX = 160
_SLIMMEST, _STOUTEST = 0.12, 0.36  # width over length of the outline's box; a stouter animal is curled up dead


@dataclass(frozen=True)
class Photos:
    """`cutouts` are BGRA, lying along x, and centred. `unseen_empty` are never trained on: they set the threshold."""

    underwater: list[Pixels]
    dry: list[Pixels]
    cutouts: list[Pixels]
    unseen_empty: list[Pixels]


def load_photos(data: Path) -> Photos:
    return Photos(
        underwater=_folder(data / "underwater-empty" / "train"),
        dry=_folder(data / "no-shrimp" / "train"),
        cutouts=_cutouts(data / "sample-table"),
        unseen_empty=_folder(data / "underwater-empty" / "dev"),
    )


def _read(path: Path) -> Pixels:
    pixels = read_picture(path)
    if pixels is None:
        raise InputError(f"{path} cannot be read as a picture. Copy the set again.")
    return pixels


def _folder(folder: Path) -> list[Pixels]:
    return [_read(path) for path in find_pictures([folder])]


def _cutouts(folder: Path) -> list[Pixels]:
    index = folder / "train_outlines.json"
    try:
        outlines = json.loads(index.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"{index} cannot be read. Copy the set again.") from error
    cutouts = []
    for name in sorted(outlines):
        pixels = _read(folder / "train" / name)
        for outline in outlines[name]:
            cutout = _cut(pixels, np.array(outline, np.float32))
            if cutout is not None:
                cutouts.append(cutout)
    return cutouts


def _cut(pixels: Pixels, outline: Pixels) -> Pixels | None:
    centre, (length, width), angle_deg = cv2.minAreaRect(outline)
    if width > length:
        length, width, angle_deg = width, length, angle_deg + 90
    whole = outline.min() > 2 and (outline.max(axis=0) < np.array(pixels.shape[1::-1]) - 2).all()
    if not whole or length < _SHORTEST_CUTOUT_PX or not _SLIMMEST < width / length < _STOUTEST:
        return None
    size = _CUTOUT_PX, _CUTOUT_PX // 2
    upright = cv2.getRotationMatrix2D(centre, angle_deg, _CUTOUT_PX / length)
    upright[:, 2] += np.array(size) / 2 - centre
    mask = np.zeros(size[::-1], np.uint8)
    cv2.fillPoly(mask, [np.rint(outline @ upright[:, :2].T + upright[:, 2]).astype(np.int32)], 255)
    edge = cv2.GaussianBlur(cv2.erode(mask, np.ones((2, 2), np.uint8)), (0, 0), 0.8)
    return np.dstack([cv2.warpAffine(pixels, upright, size), edge])
