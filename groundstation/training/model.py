"""The network: ResNet-18 up to its third stage, with the last two stages merged into a small head."""

from typing import Any

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import nn

BACKBONE = "timm/resnet18.a1_in1k"
_FEATURES = 64
_PRIOR_SCORE = -4.0

Module: Any = nn.Module  # Type checks run without PyTorch.


def _convolution(inputs: int, outputs: int, size: int, stride: int = 1, dilation: int = 1) -> nn.Conv2d:
    return nn.Conv2d(inputs, outputs, size, stride, dilation * (size // 2), dilation, bias=False)


def _unit(inputs: int, outputs: int, size: int, dilation: int = 1) -> nn.Sequential:
    return nn.Sequential(_convolution(inputs, outputs, size, 1, dilation), nn.BatchNorm2d(outputs), nn.ReLU(True))


class _Block(Module):  # type: ignore[misc]
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        stride = outputs // inputs
        self.conv1, self.bn1 = _convolution(inputs, outputs, 3, stride), nn.BatchNorm2d(outputs)
        self.conv2, self.bn2 = _convolution(outputs, outputs, 3), nn.BatchNorm2d(outputs)
        shortcut = [_convolution(inputs, outputs, 1, stride), nn.BatchNorm2d(outputs)] if stride > 1 else []
        self.downsample = nn.Sequential(*shortcut)

    def forward(self, planes: torch.Tensor) -> torch.Tensor:
        return (self.bn2(self.conv2(self.bn1(self.conv1(planes)).relu_())) + self.downsample(planes)).relu_()


class _Backbone(Module):  # type: ignore[misc]
    """Its parts are named as in the pretrained file."""

    def __init__(self) -> None:
        super().__init__()
        self.conv1, self.bn1 = _convolution(3, 64, 7, 2), nn.BatchNorm2d(64)
        self.layer1 = nn.Sequential(_Block(64, 64), _Block(64, 64))
        self.layer2 = nn.Sequential(_Block(64, 128), _Block(128, 128))
        self.layer3 = nn.Sequential(_Block(128, 256), _Block(256, 256))
        pretrained = load_file(hf_hub_download(BACKBONE, "model.safetensors"))
        self.load_state_dict({name: pretrained[name] for name in self.state_dict()})
        # ImageNet's first edges and textures are kept as they are: drawings would only narrow them.
        _freeze(self, "conv1", "bn1")
        for block in self.layer1:
            _freeze(block, "conv1", "bn1")
            _freeze(block, "conv2", "bn2")

    def forward(self, pictures: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        stem = self.conv1(pictures).relu_()
        stem = _quick_pool(stem) if self.training else nn.functional.max_pool2d(stem, 3, 2, 1)
        fine = self.layer2(self.layer1(stem))
        return fine, self.layer3(fine)


def _freeze(owner: nn.Module, convolution: str, norm: str) -> None:
    fused = nn.utils.fuse_conv_bn_eval(getattr(owner, convolution).eval(), getattr(owner, norm).eval())
    setattr(owner, convolution, fused.requires_grad_(False))
    setattr(owner, norm, nn.Identity())


def _quick_pool(planes: torch.Tensor) -> torch.Tensor:
    """`max_pool2d(planes, 3, 2, 1)` for even sides, without the indices that make it slow on a CPU."""
    rows = torch.maximum(planes[:, :, 0::2], planes[:, :, 1::2])
    rows[:, :, 1:].clamp_min_(planes[:, :, 1:-1:2])
    pooled = torch.maximum(rows[..., 0::2], rows[..., 1::2])
    pooled[..., 1:].clamp_min_(rows[..., 1:-1:2])
    return pooled


class Finder(Module):  # type: ignore[misc]
    """Gives the three planes that `vision.network` describes."""

    def __init__(self) -> None:
        super().__init__()
        self.backbone = _Backbone()
        self.fine = _unit(128, _FEATURES, 1)
        self.coarse = _unit(256, _FEATURES, 1)
        self.wide = _unit(_FEATURES, _FEATURES, 3, dilation=2)
        self.merge = _unit(_FEATURES, _FEATURES, 3)
        self.answer = nn.Conv2d(_FEATURES, 3, 1)
        nn.init.normal_(self.answer.weight, std=0.01)
        self.answer.bias.data = torch.tensor([_PRIOR_SCORE, 0, 0])

    def forward(self, pictures: torch.Tensor) -> torch.Tensor:
        fine, coarse = self.backbone(pictures)
        coarse = self.coarse(coarse)
        coarse = nn.functional.interpolate(coarse + self.wide(coarse), scale_factor=2.0)
        return self.answer(self.merge(self.fine(fine) + coarse))
