"""Turns a fit or its inputs into bytes and back. The bytes hold only numbers, text and names, never code.

The form is MessagePack. Anything but a number, text or None is a list that starts with its kind. An array that is used
twice is written once.
"""

import dataclasses
import sys
from collections.abc import Mapping
from typing import Any

import msgspec
import numpy as np

from malaria_planner.models import catalogue
from malaria_planner.models.declaration import Model

_TRUSTED = ("malaria_planner.models.", "malaria_planner.base.")  # whose dataclasses may be made from a file
_NUMBER_TYPES = ("<f8", "<f4", "<i8", "<i4", "|b1")
_LARGE = 20_000  # numbers; such arrays hold random multipliers, of which seven digits are plenty


class NotPackable(Exception):
    """The value holds something that another run of the program could not make again."""


def packed(value: object, shorten: bool = False) -> bytes:
    """With `shorten`, large arrays are rounded to single precision, which halves their size."""
    arrays: list[Any] = []

    def plain(part: Any) -> Any:
        if isinstance(part, np.generic):
            return part.item()
        if part is None or type(part) in (bool, int, float, str):
            return part
        if isinstance(part, np.ndarray):
            if not any(part is other for other in arrays):
                arrays.append(part)
            return ["array", next(place for place, other in enumerate(arrays) if part is other)]
        if type(part) in (tuple, list):
            return [type(part).__name__, *map(plain, part)]
        if isinstance(part, Mapping):
            return ["dict", *([plain(key), plain(item)] for key, item in part.items())]
        if isinstance(part, Model) and catalogue.models().get(part.name) is part:
            return ["model", part.name]
        if _is_trusted(kind := type(part)):
            fields = (plain(getattr(part, field.name)) for field in dataclasses.fields(kind))
            return ["object", kind.__module__, kind.__name__, *fields]
        raise NotPackable(kind.__name__)

    try:
        return msgspec.msgpack.encode([plain(value), [_array_entry(array, shorten) for array in arrays]])
    finally:
        arrays.clear()  # `plain` refers to itself, so it would keep them until the next search for garbage


def unpacked(content: bytes | memoryview) -> Any:
    """Raises ValueError where the bytes are not such a value."""
    arrays: list[Any] = []

    def whole(part: Any) -> Any:
        match part:
            case ["array", int(place)]:
                return arrays[place]
            case ["tuple", *items]:
                return tuple(map(whole, items))
            case ["list", *items]:
                return list(map(whole, items))
            case ["dict", *pairs]:
                return {whole(key): whole(item) for key, item in pairs}
            case ["model", str(name)]:
                return catalogue.models()[name]
            case ["object", str(module), str(name), *fields] if _is_trusted(kind := vars(sys.modules[module])[name]):
                return kind(*map(whole, fields))
            case None | int() | float() | str():
                return part
        raise ValueError

    try:
        tree, entries = msgspec.msgpack.decode(content)
        arrays += [_array(*entry) for entry in entries]
        return whole(tree)
    except (msgspec.DecodeError, LookupError, TypeError, RecursionError) as error:
        raise ValueError from error
    finally:
        arrays.clear()


def _is_trusted(kind: Any) -> bool:
    is_dataclass = isinstance(kind, type) and dataclasses.is_dataclass(kind)
    return is_dataclass and kind.__module__.startswith(_TRUSTED) and kind is not Model


def _array_entry(array: Any, shorten: bool) -> list[Any]:
    if array.dtype.str not in _NUMBER_TYPES:
        raise NotPackable(array.dtype.str)
    written = "<f4" if shorten and array.size >= _LARGE and array.dtype.str == "<f8" else array.dtype.str
    return [array.dtype.str, written, array.shape, array.astype(written, copy=False).tobytes()]


def _array(kind: str, written: str, shape: list[int], content: bytes) -> Any:
    if kind not in _NUMBER_TYPES or written not in _NUMBER_TYPES:
        raise ValueError
    return np.frombuffer(content, written).astype(kind).reshape(shape)
