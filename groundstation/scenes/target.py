"""The contrast target on the camera's frame: a white ring on a black square, in a corner of the view."""

import numpy as np
from numpy.random import Generator

from groundstation.scenes.paint import Canvas, Figure, Pose, Shadow, rgb, stamp

SIDE = 0.08  # of the picture's long side
WHITE, BLACK = 0.85, 0.05


def draw(rng: Generator, canvas: Canvas, x_px: float, y_px: float, width_px: float, height_px: float) -> None:
    plate, tall = Figure(), height_px / width_px
    black, white = rgb(BLACK, BLACK, BLACK), rgb(WHITE, WHITE, WHITE)
    plate.spindle(np.array([-0.5, 0.5]), np.full(2, 0.5 * tall), black)
    plate.oval(0, 0, 0.4, 0.4 * tall, white)
    plate.oval(0, 0, 0.2, 0.2 * tall, black)
    stamp(rng, canvas, plate, Pose(x_px, y_px, 0, width_px), Shadow())
