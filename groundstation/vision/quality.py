"""Whether a picture is good enough to count."""

import cv2
import numpy as np

from groundstation.vision.pictures import Pixels


def judge(pixels: Pixels) -> tuple[str, float]:
    grey = cv2.cvtColor(pixels.astype(np.float32), cv2.COLOR_BGR2GRAY)
    if np.percentile(pixels.max(axis=2), 90) < 24:
        return "too_dark", 0.0
    if (grey > 248).mean() > 0.25:
        return "overexposed", 0.0
    detail = float(np.percentile(np.abs(cv2.GaussianBlur(grey, (0, 0), 1.2) - cv2.GaussianBlur(grey, (0, 0), 6)), 99.5))
    return "ok" if detail > 2 else "too_murky", detail / 255
