"""A picture with known shrimp, and the steps that all kinds of made-up scene share."""

import math
from dataclasses import dataclass, field

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.scenes import paint
from groundstation.scenes.paint import Canvas, Pose, Shadow, log_uniform
from groundstation.vision.pictures import Pixels


@dataclass(frozen=True)
class Scene:
    """`shrimp` has rows of (x, y, length, angle), and includes those whose centres lie outside the picture.

    `hidden` is a coarse plane of how much a cloud of silt hides, from 0 to 1.
    """

    pixels: Pixels
    shrimp: Canvas = field(default_factory=lambda: np.empty((0, 4)))
    hidden: Canvas = field(default_factory=lambda: np.zeros((2, 2), np.float32))

    def resized(self, width: int, height: int) -> "Scene":
        scale = np.array([width, height]) / self.pixels.shape[1::-1]
        pixels = cv2.resize(self.pixels, (width, height), interpolation=cv2.INTER_AREA)
        return Scene(pixels, self.shrimp * (*scale, scale.mean(), 1), self.hidden)


def rows(poses: list[Pose]) -> Canvas:
    return np.array([(each.x_px, each.y_px, each.length_px, each.angle_rad) for each in poses]).reshape(-1, 4)


def anywhere(rng: Generator, side: int, length_px: float, overhang: float = 0.2) -> Pose:
    x, y = rng.uniform(-overhang * length_px, side + overhang * length_px, 2)
    return Pose(x, y, rng.uniform(0, math.tau), length_px)


def view(rng: Generator, photo: Scene, side: int, zoom: float, centre: Canvas, stretch: float = 0.0) -> Scene:
    """A square of a photo, turned at random. What lies outside the photo has its mean colour."""
    if zoom < 0.7:  # A warp alone would alias.
        height, width = photo.pixels.shape[:2]
        photo = photo.resized(max(1, round(width * zoom)), max(1, round(height * zoom)))
        centre, zoom = centre * zoom, 1.0
    angle = rng.uniform(0, math.tau) if rng.random() < 0.6 else rng.normal(0, 0.05)
    turn = Pose(0, 0, angle, zoom).axes * np.exp(np.array([1, -1]) * rng.normal(0, stretch))
    shift = side / 2 - turn @ centre
    outside = [*cv2.mean(photo.pixels)[:3], 0]
    # OpenCV puts a pixel's middle at whole numbers, and our positions put its corner there.
    matrix = np.column_stack([turn, shift + turn @ (0.5, 0.5) - 0.5])
    pixels = cv2.warpAffine(photo.pixels, matrix, (side, side), flags=cv2.INTER_CUBIC, borderValue=outside)
    along = np.column_stack([np.cos(photo.shrimp[:, 3]), np.sin(photo.shrimp[:, 3])]) @ turn.T
    lengths, angles = photo.shrimp[:, 2] * np.hypot(*along.T), np.arctan2(along[:, 1], along[:, 0])
    shrimp = np.column_stack([photo.shrimp[:, :2] @ turn.T + shift, lengths, angles])
    return Scene(pixels, shrimp[np.abs(shrimp[:, :2] - side / 2).max(axis=1) < (side + lengths) / 2])


def backdrop(rng: Generator, pool: list[Pixels], side: int, long_side_px: float) -> Canvas:
    """A square of one of these photos, as it is at this size, turned and mirrored to fill it."""
    photo = pool[rng.integers(len(pool))]
    zoom = long_side_px / max(photo.shape[:2])
    if zoom < 1:
        photo, zoom = cv2.resize(photo, None, fx=zoom, fy=zoom), 1
    centre = rng.uniform(0.2, 0.8, 2) * photo.shape[1::-1]
    turn: Canvas = cv2.getRotationMatrix2D(centre.tolist(), rng.uniform(0, 360), zoom)
    turn[:, 2] += side / 2 - centre
    crop = cv2.warpAffine(photo, turn, (side, side), borderMode=cv2.BORDER_REFLECT).astype(np.float32) / 255
    return np.ascontiguousarray(crop[..., rng.permutation(3)]) if rng.random() < 0.25 else crop


def paste(
    canvas: Canvas, cutout: Pixels, pose: Pose, width: float, tint: Canvas, opacity: float, shadow: Shadow
) -> Canvas:
    """Lay a BGRA cut-out on the canvas; `width` stretches it across. Returns how much of each pixel it covers."""
    across_px = pose.length_px * width * cutout.shape[0] / cutout.shape[1]
    size = max(2, round(pose.length_px)), max(2, round(across_px))
    sprite = cv2.resize(cutout, size, interpolation=cv2.INTER_AREA)
    turn: Canvas = cv2.getRotationMatrix2D((size[0] / 2, size[1] / 2), -math.degrees(pose.angle_rad), 1)
    turn[:, 2] += (pose.x_px - size[0] / 2, pose.y_px - size[1] / 2)
    layer = cv2.warpAffine(sprite, turn, canvas.shape[1::-1]).astype(np.float32) / 255
    cover = layer[..., 3] * opacity
    ink = cv2.cvtColor(layer, cv2.COLOR_BGRA2BGR) * paint.flat(canvas.shape, tint) * paint.three(cover)
    paint.lay(canvas, ink, cover, shadow, pose.length_px)
    return cover


def any_shadow(rng: Generator) -> Shadow:
    if rng.random() < 0.3:
        return Shadow()
    right, down = rng.normal(0, log_uniform(rng, 0.02, 0.14), 2)
    return Shadow(rng.uniform(0.15, 0.7), right, down, rng.uniform(0.01, 0.06))


def photograph(rng: Generator, canvas: Canvas, blur_px: float, mean_level: float) -> Pixels:
    """What a camera makes of it: blur, white balance, exposure, noise and JPEG."""
    if blur_px > 0.35:
        canvas = cv2.GaussianBlur(canvas, (0, 0), blur_px)
    balance = np.exp(rng.normal(0, 0.12, 3))
    if rng.random() < 0.3:
        balance[2] *= rng.uniform(0.4, 1)
    gain = mean_level / max(float(np.mean(cv2.mean(canvas)[:3] * balance)), 0.02)
    levels: Canvas = cv2.transform(canvas, np.diag(gain * balance))
    contrast = float(cv2.meanStdDev(levels - cv2.blur(levels, (31, 31)))[1].mean())
    noise = min(log_uniform(rng, 0.3, 3), max(0.6, contrast / 3))
    levels += paint.three(noise * rng.standard_normal(canvas.shape[:2], np.float32))
    levels += cv2.resize(noise * 0.6 * rng.standard_normal((48, 48, 3), np.float32), canvas.shape[1::-1])
    pixels: Pixels = np.clip(levels + 0.5, 0, 255).astype(np.uint8)
    if contrast > 4 and rng.random() < 0.5:
        encoded = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(55, 96))])[1]
        pixels = np.asarray(cv2.imdecode(encoded, cv2.IMREAD_COLOR))
    return pixels
