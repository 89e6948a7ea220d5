"""What each shipped network is made of, and what it is shown."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.random import Generator

from groundstation.training.larvae_scenes import larvae_scene
from groundstation.training.photos import Photos
from groundstation.training.pond_scenes import pond_scene
from groundstation.training.sample_scenes import sample_scene
from groundstation.training.scene import Scene
from groundstation.vision.kinds import LARVAE, POND, SAMPLE, Kind

# The inner channels kept in each block, of 64, 64, 128, 128, 256 and 256.
SLIM = (32, 24, 64, 48, 128, 64)


@dataclass(frozen=True)
class Recipe:
    kind: Kind
    painter: Callable[[Generator, Photos, int], Scene]
    side_px: int
    steps: int
    fresh: int  # new scenes in a batch
    stages: int
    frozen: int
    widths: tuple[int, ...] = ()

    def scene(self, photos: Photos, rng: Generator) -> Scene:
        return self.painter(rng, photos, self.side_px)


RECIPES = {
    "pond": Recipe(POND, pond_scene, 144, 10_000, fresh=5, stages=3, frozen=1, widths=SLIM),
    "sample": Recipe(SAMPLE, sample_scene, 144, 3500, fresh=8, stages=3, frozen=1),
    "larvae": Recipe(LARVAE, larvae_scene, 96, 4000, fresh=10, stages=2, frozen=0, widths=(48, 48, 96, 64)),
}
SORTING_SIDE_PX, SORTING_STEPS = 160, 1800
