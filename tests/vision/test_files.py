import struct

import cv2
import numpy as np
import pytest

from groundstation.errors import InputError
from groundstation.vision import Count, marked_jpeg
from groundstation.vision.pictures import decode_picture

UNREADABLE = Count("unreadable", None, (), None)


def encoded(ending, pixels, *options):
    return cv2.imencode(ending, pixels, options)[1].tobytes()


def with_exif(jpeg, orientation, thumbnail=b""):
    exif = b"Exif\0\0II*\0" + struct.pack("<IHHHIII", 8, 1, 0x0112, 3, 1, orientation, 0) + thumbnail
    return jpeg[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + jpeg[2:]


def assert_same_marks(marks, expected, within_px):
    assert len(marks) == len(expected) > 0
    assert np.linalg.norm(np.array(marks)[:, None] - expected, axis=2).min(axis=1).max() < within_px


def test_the_same_picture_gives_the_same_count_under_any_name(count, clear_jpeg):
    assert count(clear_jpeg) == count(clear_jpeg, "\u867e \u0e01\u0e38\u0e49\u0e07 99.JPG")


def test_marks_are_given_after_exif_rotation(count, clear_jpeg):
    on_its_side = encoded(".jpg", cv2.rotate(decode_picture(clear_jpeg), cv2.ROTATE_90_COUNTERCLOCKWISE))
    assert_same_marks(count(with_exif(on_its_side, 6)).marks, count(clear_jpeg).marks, 12)


@pytest.mark.parametrize("zoom", [0.5, 2])
def test_marks_scale_with_the_picture(count, clear_jpeg, zoom):
    resized = encoded(".jpg", cv2.resize(decode_picture(clear_jpeg), None, fx=zoom, fy=zoom))
    assert_same_marks(np.array(count(resized).marks) / zoom, count(clear_jpeg).marks, 12)


@pytest.mark.parametrize(
    "save",
    [
        lambda pixels: encoded(".png", pixels.astype(np.uint16) * 257),
        lambda pixels: encoded(".png", cv2.cvtColor(pixels, cv2.COLOR_BGR2BGRA)),
        lambda pixels: encoded(".png", cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY)),
        lambda pixels: encoded(".webp", pixels, cv2.IMWRITE_WEBP_QUALITY, 95),
        lambda pixels: encoded(".jpg", pixels, cv2.IMWRITE_JPEG_PROGRESSIVE, 1) + bytes(2000),
    ],
    ids=["16-bit", "alpha", "grey", "webp", "progressive and padded"],
)
def test_other_encodings_count_alike(count, clear_jpeg, save):
    assert count(save(decode_picture(clear_jpeg))).count == count(clear_jpeg).count


@pytest.mark.parametrize(
    "damage",
    [
        lambda jpeg: b"",
        lambda jpeg: b"station,count\n",
        lambda jpeg: jpeg[:100],
        lambda jpeg: jpeg[:-500],
        lambda jpeg: jpeg[:20_000] + bytes(4096) + jpeg[24_096:],
        lambda jpeg: jpeg[:20_000] + jpeg[-2:],
        lambda jpeg: with_exif(jpeg, 1, encoded(".jpg", np.zeros((8, 8), np.uint8)))[:30_000],
        lambda jpeg: encoded(".png", decode_picture(jpeg))[:300_000],
    ],
    ids=["empty", "text", "header", "cut off", "lost sectors", "closed early", "cut off with a thumbnail", "cut PNG"],
)
def test_a_broken_file_is_unreadable(count, clear_jpeg, damage):
    assert count(damage(clear_jpeg)) == UNREADABLE


def test_a_large_flat_area_is_not_taken_for_damage():
    pixels = np.zeros((900, 1200, 3), np.uint8)
    pixels[-50:] = 200
    assert decode_picture(encoded(".jpg", pixels, cv2.IMWRITE_JPEG_OPTIMIZE, 1)) is not None


def test_a_missing_file_is_unreadable(counter, tmp_path):
    assert counter.count_file(tmp_path / "gone.jpg") == UNREADABLE
    with pytest.raises(InputError, match=r"gone\.jpg"):
        marked_jpeg(tmp_path / "gone.jpg", [])


def test_a_ring_is_drawn_round_each_mark_of_a_shrunken_picture(tmp_path, clear_jpeg):
    path = tmp_path / "picture.jpg"
    path.write_bytes(clear_jpeg)
    plain, marked = (decode_picture(marked_jpeg(path, marks, long_side=640)) for marks in ([], [(400, 200)]))
    assert marked.shape == (360, 640, 3)
    assert np.argwhere(cv2.absdiff(plain, marked).max(axis=2) > 50).mean(axis=0) == pytest.approx((100, 200), abs=3)
    assert decode_picture(marked_jpeg(path, [], long_side=5000)).shape == (720, 1280, 3)
