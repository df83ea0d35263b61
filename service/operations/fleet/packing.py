"""The form in which a fleet's dataclasses travel between workers: MessagePack, which keeps every bit of a number."""

from typing import Any, TypeVar

import msgspec
import numpy as np

T = TypeVar("T")


def packed(value: Any) -> bytes:
    return msgspec.msgpack.encode(value, enc_hook=lambda array: (array.dtype.str, array.shape, array.tobytes()))


def unpacked(body: bytes, kind: type[T]) -> T:
    return msgspec.msgpack.decode(body, type=kind, dec_hook=_array)


def _array(_: type, saved: Any) -> Any:
    dtype, shape, data = saved
    return np.frombuffer(data, dtype).reshape(shape).copy()
