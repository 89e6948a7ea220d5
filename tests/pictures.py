"""Pictures as bytes and as pixels."""

import cv2
import numpy as np


def encoded(ending, pixels, *options):
    return cv2.imencode(ending, pixels, options)[1].tobytes()


def decoded(data):
    return cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR)
