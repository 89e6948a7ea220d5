"""The training loop."""

import math
from collections.abc import Callable, Iterator

import torch
from torch.nn.functional import logsigmoid
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from groundstation.training.model import Finder
from groundstation.vision.network import Floats

_LEARNING_RATE = 0.0015
_BACKBONE_SHARE = 0.5
_WARM_UP_STEPS = 100
_AVERAGE_EVERY = 10


def fit(
    lessons: Iterator[tuple[Floats, Floats]], steps: int, seed: int, report: Callable[[int, float], None]
) -> Finder:
    """Gives the running average of the weights over about the last twentieth of the steps."""
    torch.manual_seed(seed)
    finder = Finder().to(memory_format=torch.channels_last)
    groups = [
        {"params": list(part.parameters()), "lr": _LEARNING_RATE * (_BACKBONE_SHARE if part is finder.backbone else 1)}
        for part in finder.children()
    ]
    optimiser = torch.optim.AdamW(groups, weight_decay=0.02, fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min(1, (step + 1) / _WARM_UP_STEPS) * (0.51 + 0.49 * math.cos(math.pi * step / steps))
    )
    decay = max(0, 1 - 20 * _AVERAGE_EVERY / steps)
    average = AveragedModel(finder, multi_avg_fn=get_ema_multi_avg_fn(decay), use_buffers=True)
    # Without the processor's own bfloat16, emulating it is slower than float32.
    halved = torch.cpu._is_avx512_bf16_supported()
    for step in range(1, steps + 1):
        pictures, wanted = map(torch.from_numpy, next(lessons))
        with torch.autocast("cpu", torch.bfloat16, enabled=halved):
            planes = finder(pictures.contiguous(memory_format=torch.channels_last))
        loss = _loss(planes.float(), wanted)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        if (steps - step) % _AVERAGE_EVERY == 0:
            average.update_parameters(finder)
        report(step, loss.item())
    averaged: Finder = average.module.eval()
    return averaged


def _loss(planes: torch.Tensor, wanted: torch.Tensor) -> torch.Tensor:
    """CenterNet's focal loss on the score, and the absolute error of the way to the centre."""
    score, closeness, weight = planes[:, 0], wanted[:, 0], wanted[:, 3]
    centre, belief = closeness == 1, score.sigmoid()
    missed = -logsigmoid(score) * (1 - belief) ** 2 * centre
    imagined = -logsigmoid(-score) * belief**2 * (1 - closeness) ** 4
    astray = (planes[:, 1:] - wanted[:, 1:3]).abs().sum(1) * weight
    return (missed + imagined).sum() / centre.sum().clamp(min=1) + 0.5 * astray.sum() / weight.sum().clamp(min=1)
