"""The contrast target on the camera's frame: a white ring on a black square, in a corner of the view."""

import numpy as np
from numpy.random import Generator

from groundstation.scenes.paint import Canvas, Figure, Pose, Shadow, rgb, stamp

SIDE = 0.08  # of the picture's long side
WHITE, BLACK = 0.85, 0.05


def draw(rng: Generator, canvas: Canvas, x_px: float, y_px: float, side_px: float) -> None:
    plate = Figure()
    black, white = rgb(BLACK, BLACK, BLACK), rgb(WHITE, WHITE, WHITE)
    plate.spindle(np.array([-0.5, 0.5]), np.full(2, 0.5), black)
    plate.oval(0, 0, 0.4, 0.4, white)
    plate.oval(0, 0, 0.2, 0.2, black)
    stamp(rng, canvas, plate, Pose(x_px, y_px, 0, side_px), Shadow())
