"""Writes a network as an ONNX file that OpenCV runs."""

import copy
import io
import warnings

import numpy as np
import onnx
import torch
from torch import nn


def export(network: nn.Module, *, small: bool, threshold: float = 0.0) -> bytes:
    """The threshold goes into the last bias, so that the file alone decides what is a shrimp."""
    network = copy.deepcopy(network).to(memory_format=torch.contiguous_format)
    network.answer.bias.data[0] -= threshold
    written = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # The newer exporter needs another package.
        torch.onnx.export(
            network,
            (torch.zeros(1, 3, 64, 64),),
            written,
            input_names=["picture"],
            output_names=["planes"],
            dynamic_axes={"picture": {2: "height", 3: "width"}, "planes": {2: "rows", 3: "columns"}},
            opset_version=17,
            dynamo=False,
        )
    model = onnx.load_from_string(written.getvalue())
    if small:
        _store_as_bytes(model.graph)
    onnx.checker.check_model(model)
    return bytes(model.SerializeToString())


def _store_as_bytes(graph: onnx.GraphProto) -> None:
    """Keep each large filter as 8-bit numbers and a scale: a quarter of the size, and a little slower to run."""
    for tensor in list(graph.initializer):
        weights = onnx.numpy_helper.to_array(tensor)
        if weights.ndim == 4 and weights.size > 20_000:
            name = tensor.name
            scales = np.maximum(np.abs(weights).max(axis=(1, 2, 3), keepdims=True), 1e-12) / 127
            tensor.CopyFrom(onnx.numpy_helper.from_array(np.rint(weights / scales).astype(np.int8), f"{name}.bytes"))
            graph.initializer.append(onnx.numpy_helper.from_array(scales.astype(np.float32), f"{name}.scales"))
            widen = onnx.helper.make_node("Cast", [f"{name}.bytes"], [f"{name}.floats"], to=onnx.TensorProto.FLOAT)
            graph.node.insert(0, onnx.helper.make_node("Mul", [f"{name}.floats", f"{name}.scales"], [name]))
            graph.node.insert(0, widen)
