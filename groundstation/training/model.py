"""The networks: one that finds shrimp, and one that tells the kind of a picture."""

import torch
from torch import nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, interpolate

from groundstation.training.backbone import CHANNELS, Backbone, Module, convolution

_FEATURES = 64
_PRIOR_SCORE = -4.0


def _unit(inputs: int, outputs: int, size: int, dilation: int = 1) -> nn.Sequential:
    return nn.Sequential(convolution(inputs, outputs, size, 1, dilation), nn.BatchNorm2d(outputs), nn.ReLU(True))


class Finder(Module):  # type: ignore[misc]
    """Merges the backbone's stages down to `stride_px`, and gives the planes that `vision.network` describes."""

    def __init__(self, backbone: Backbone, stages: int, stride_px: int) -> None:
        super().__init__()
        self.backbone = backbone
        self._finest = (4, 8).index(stride_px)
        self.taps = nn.ModuleList(_unit(channels, _FEATURES, 1) for channels in CHANNELS[self._finest : stages])
        self.wide = _unit(_FEATURES, _FEATURES, 3, dilation=2)
        self.merges = nn.ModuleList(_unit(_FEATURES, _FEATURES, 3) for _ in self.taps[1:])
        self.answer = nn.Conv2d(_FEATURES, 5, 1)
        nn.init.normal_(self.answer.weight, std=0.01)
        self.answer.bias.data = torch.tensor([_PRIOR_SCORE, 0, 0, 2, _PRIOR_SCORE])

    def forward(self, pictures: torch.Tensor) -> torch.Tensor:
        stages = self.backbone(pictures)[self._finest :]
        *finer, features = (tap(stage) for tap, stage in zip(self.taps, stages, strict=True))
        features = features + self.wide(features)
        for merge in self.merges:
            features = merge(finer.pop() + interpolate(features, scale_factor=2.0))
        answer = self.answer(features)
        if self.training or not self._finest:
            return answer
        # A farm adapts the pond's network. The backbone's features still hold what the head has learnt to ignore.
        return torch.cat([answer, features, stages[0], interpolate(stages[1], scale_factor=2.0)], 1)

    @staticmethod
    def loss(planes: torch.Tensor, wanted: torch.Tensor) -> torch.Tensor:
        """Quality focal loss on the score, absolute errors on centre and length, and cross-entropy on the silt.

        The score learns the whole peak. Taught one cell alone, it would doubt a plain shrimp that lies between two.
        """
        score, closeness, weight = planes[:, 0], wanted[:, 0], wanted[:, 4]
        wrong = (
            binary_cross_entropy_with_logits(score, closeness, reduction="none") * (score.sigmoid() - closeness) ** 2
        )
        astray = (planes[:, 1:4] - wanted[:, 1:4]).abs().sum(1) * weight
        found = 4 * wrong.sum() / closeness.sum().clamp(min=20) + 0.25 * astray.sum() / weight.sum().clamp(min=1)
        return found + 0.5 * binary_cross_entropy_with_logits(planes[:, 4], wanted[:, 5])


class Sorter(Module):  # type: ignore[misc]
    """Gives a score for each kind of picture."""

    def __init__(self, backbone: Backbone, kinds: int) -> None:
        super().__init__()
        self.backbone = backbone
        self.answer = nn.Conv2d(CHANNELS[-1], kinds, 1)

    def forward(self, pictures: torch.Tensor) -> torch.Tensor:
        return self.answer(nn.functional.adaptive_avg_pool2d(self.backbone(pictures)[-1], 1))

    @staticmethod
    def loss(scores: torch.Tensor, wanted: torch.Tensor) -> torch.Tensor:
        return cross_entropy(scores.flatten(1), wanted, label_smoothing=0.05)
