"""The training loop."""

import math
from collections.abc import Callable

import torch
from torch import nn
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from groundstation.training.batches import Lessons

_LEARNING_RATE = 0.0015
_BACKBONE_SHARE = 0.5
_WARM_UP_STEPS = 100
_AVERAGE_EVERY = 10


def fit(network: nn.Module, lessons: Lessons, steps: int, report: Callable[[int, float], None]) -> nn.Module:
    """Gives the running average of the weights over about the last twentieth of the steps."""
    network = network.to(memory_format=torch.channels_last)
    groups = [
        {"params": list(part.parameters()), "lr": _LEARNING_RATE * (_BACKBONE_SHARE if part is network.backbone else 1)}
        for part in network.children()
    ]
    optimiser = torch.optim.AdamW(groups, weight_decay=0.02, fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min(1, (step + 1) / _WARM_UP_STEPS) * (0.51 + 0.49 * math.cos(math.pi * step / steps))
    )
    decay = max(0, 1 - 20 * _AVERAGE_EVERY / steps)
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(decay), use_buffers=True)
    # Without the processor's own bfloat16, emulating it is slower than float32.
    halved = torch.cpu._is_avx512_bf16_supported()
    for step in range(1, steps + 1):
        pictures, wanted = map(torch.from_numpy, next(lessons))
        with torch.autocast("cpu", torch.bfloat16, enabled=halved):
            answer = network(pictures.contiguous(memory_format=torch.channels_last))
        loss = network.loss(answer.float(), wanted)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        if (steps - step) % _AVERAGE_EVERY == 0:
            average.update_parameters(network)
        report(step, loss.item())
    return average.module.eval()
