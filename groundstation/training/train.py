"""From photos to a model file."""

import tempfile
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import torch
from torch import nn

from groundstation.training.backbone import Backbone
from groundstation.training.batches import Lessons, finding_lessons, sorting_lessons
from groundstation.training.export import export
from groundstation.training.fit import fit
from groundstation.training.model import Finder, Sorter
from groundstation.training.photos import Photos
from groundstation.training.recipes import SLIM, SORTING_SIDE_PX, Recipe
from groundstation.training.threshold import choose_threshold
from groundstation.training.whole_scenes import PAINTERS
from groundstation.vision.kinds import BY_NAME, POND
from groundstation.vision.model_file import with_note
from groundstation.vision.network import Network

Report = Callable[[int, float], None]


def train_finder(recipe: Recipe, photos: Photos, steps: int, seed: int, report: Report) -> nn.Module:
    torch.manual_seed(seed)
    lessons = finding_lessons(
        np.random.default_rng([seed, 0]), partial(recipe.scene, photos), recipe.kind, recipe.fresh
    )
    backbone = Backbone(recipe.stages, recipe.frozen, recipe.widths, _first_pictures(lessons))
    return fit(Finder(backbone, recipe.stages, recipe.kind.stride_px), lessons, steps, report)


def finder_file(finder: nn.Module, recipe: Recipe, photos: Photos, seed: int) -> bytes:
    def written(threshold: float) -> bytes:
        model = export(finder, small=recipe.kind is not POND, threshold=threshold)
        return with_note(model, kind=recipe.kind.name, threshold=round(threshold, 2))

    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, "trial.onnx")
        trial.write_bytes(written(0.0))
        return written(choose_threshold(Network(trial), recipe, photos, np.random.default_rng([seed, 1])))


def sorter_file(photos: Photos, steps: int, seed: int, report: Report) -> bytes:
    torch.manual_seed(seed)
    painters = [partial(PAINTERS[name], photos=photos, side=SORTING_SIDE_PX) for name in BY_NAME]
    lessons = sorting_lessons(np.random.default_rng(seed), painters)
    sorter = Sorter(Backbone(3, 2, SLIM, _first_pictures(lessons)), len(painters))
    return export(fit(sorter, lessons, steps, report), small=True)


def _first_pictures(lessons: Lessons) -> torch.Tensor:
    return torch.from_numpy(np.concatenate([pictures for pictures, _ in islice(lessons, 8)]))
