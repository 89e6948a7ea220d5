"""The first stages of an ImageNet ResNet-18, with its blocks slimmed where speed counts."""

from collections.abc import Sequence
from typing import Any

import scipy.linalg
import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import nn

PRETRAINED = "timm/resnet18.a1_in1k"
CHANNELS = (64, 128, 256)

Module: Any = nn.Module  # Type checks run without PyTorch.


def convolution(inputs: int, outputs: int, size: int, stride: int = 1, dilation: int = 1) -> nn.Conv2d:
    return nn.Conv2d(inputs, outputs, size, stride, dilation * (size // 2), dilation, bias=False)


class _Block(Module):  # type: ignore[misc]
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        stride = outputs // inputs
        self.conv1, self.bn1 = convolution(inputs, outputs, 3, stride), nn.BatchNorm2d(outputs)
        self.conv2, self.bn2 = convolution(outputs, outputs, 3), nn.BatchNorm2d(outputs)
        shortcut = [convolution(inputs, outputs, 1, stride), nn.BatchNorm2d(outputs)] if stride > 1 else []
        self.downsample = nn.Sequential(*shortcut)

    def forward(self, planes: torch.Tensor) -> torch.Tensor:
        return (self.bn2(self.conv2(self.bn1(self.conv1(planes)).relu_())) + self.downsample(planes)).relu_()

    def slim(self, planes: torch.Tensor, width: int) -> None:
        """Keep the inner channels that say most about these inputs, and let them stand in for the rest."""
        inner = self.bn1(self.conv1(planes)).relu().movedim(1, -1).flatten(0, 2).double()
        mean = inner.mean(0)
        weights = self.conv2.weight.double()
        heard = (inner - mean) * weights.square().sum((0, 2, 3)).sqrt()
        kept = torch.from_numpy(scipy.linalg.qr(heard.numpy(), mode="r", pivoting=True)[1][:width]).long()
        rest_from_kept = torch.linalg.lstsq((inner - mean)[:, kept], inner - mean).solution
        self.bn2.running_mean -= (weights.sum((2, 3)) @ (mean - mean[kept] @ rest_from_kept)).float()
        self.conv2.weight = nn.Parameter(torch.einsum("oihw,ki->okhw", weights, rest_from_kept).float().contiguous())
        self.conv1.weight = nn.Parameter(self.conv1.weight[kept])
        norm = nn.BatchNorm2d(width).eval()
        norm.load_state_dict({name: each[kept] if each.ndim else each for name, each in self.bn1.state_dict().items()})
        self.bn1 = norm


class Backbone(Module):  # type: ignore[misc]
    """Gives each stage's planes. Its parts are named as in the pretrained file.

    The stem and the first `frozen` stages keep ImageNet's edges and textures, which drawings would only narrow.
    `widths` are the inner channels to keep in each block, chosen on `pictures`.
    """

    def __init__(self, stages: int, frozen: int, widths: Sequence[int], pictures: torch.Tensor) -> None:
        super().__init__()
        self.conv1, self.bn1 = convolution(3, 64, 7, 2), nn.BatchNorm2d(64)
        self._stages = [
            nn.Sequential(_Block(inputs, outputs), _Block(outputs, outputs))
            for inputs, outputs in zip((64, *CHANNELS), CHANNELS[:stages], strict=False)
        ]
        for number, stage in enumerate(self._stages, 1):
            self.add_module(f"layer{number}", stage)
        pretrained = load_file(hf_hub_download(PRETRAINED, "model.safetensors"))
        self.load_state_dict({name: pretrained[name] for name in self.state_dict()})
        self.eval()
        _freeze(self, "conv1", "bn1")
        with torch.no_grad():
            planes = self._stem(pictures)
            for block, width in zip((block for stage in self._stages for block in stage), widths, strict=False):
                block.slim(planes, width)
                planes = block(planes)
        for block in (block for stage in self._stages[:frozen] for block in stage):
            _freeze(block, "conv1", "bn1")
            _freeze(block, "conv2", "bn2")
            if len(block.downsample):
                _freeze(block.downsample, "0", "1")
        self.train()

    def forward(self, pictures: torch.Tensor) -> list[torch.Tensor]:
        planes = [self._stem(pictures)]
        for stage in self._stages:
            planes.append(stage(planes[-1]))
        return planes[1:]

    def _stem(self, pictures: torch.Tensor) -> torch.Tensor:
        stem = self.conv1(pictures)
        return (_quick_pool(stem) if self.training else nn.functional.max_pool2d(stem, 3, 2, 1)).relu_()


def _freeze(owner: nn.Module, filters: str, norm: str) -> None:
    fused = nn.utils.fuse_conv_bn_eval(getattr(owner, filters), getattr(owner, norm))
    setattr(owner, filters, fused.requires_grad_(False))
    setattr(owner, norm, nn.Identity())


def _quick_pool(planes: torch.Tensor) -> torch.Tensor:
    """`max_pool2d(planes, 3, 2, 1)` for even sides, without the indices that make it slow on a CPU."""
    rows = torch.maximum(planes[:, :, 0::2], planes[:, :, 1::2])
    rows[:, :, 1:].clamp_min_(planes[:, :, 1:-1:2])
    pooled = torch.maximum(rows[..., 0::2], rows[..., 1::2])
    pooled[..., 1:].clamp_min_(rows[..., 1:-1:2])
    return pooled
