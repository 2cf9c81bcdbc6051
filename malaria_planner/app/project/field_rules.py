"""Applies the types of `base.fields` to a whole project: checks its ranges, and follows renamed areas."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin, get_type_hints

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.fields import NamesArea, Within
from malaria_planner.base.language import _
from malaria_planner.base.typed_numbers import as_given

Settings = TypeVar("Settings")


def check_fields(value: Any, hint: Any = Any, path: str = "") -> None:
    """Raises a PlannerError that names the first field that is out of range, or whose own `check` fails."""
    hint, marks = _unwrapped(hint)
    if is_dataclass(value):
        kind: type = type(value)
        for name, inner in _hints(kind).items():
            check_fields(getattr(value, name), inner, f"{path}.{name}" if path else name)
        try:
            getattr(value, "check", lambda: None)()
        except PlannerError as error:
            raise PlannerError(f"{path}: {error}") from None
    elif isinstance(value, dict):
        for key, inner in value.items():
            check_fields(key, _member(hint, 0), path)
            check_fields(inner, _member(hint, 1), f"{path}.{key}")
    elif isinstance(value, tuple | list) and _has_rules(hint):
        for at, inner in enumerate(value):
            check_fields(inner, _member(hint, at), f"{path}[{at}]")
    elif isinstance(value, int | float):
        for limits in marks:
            if isinstance(limits, Within) and not limits.holds(value):
                raise PlannerError(_out_of_range(path, value, limits))


def with_areas_renamed(settings: Settings, names: Mapping[str, str]) -> Settings:
    """Where areas are merged, the settings of the one that keeps its name win, or else those of the first."""
    renamed: Settings = _renamed(settings, type(settings), names) if names else settings
    return renamed


def _renamed(value: Any, hint: Any, names: Mapping[str, str]) -> Any:
    if not _has_rules(hint, NamesArea):
        return value
    hint, marks = _unwrapped(hint)
    if is_dataclass(value) and not isinstance(value, type):
        hints = _hints(type(value))
        return replace(value, **{name: _renamed(getattr(value, name), inner, names) for name, inner in hints.items()})
    if isinstance(value, dict):
        keys = {key: _renamed(key, _member(hint, 0), names) for key in value}
        moved: dict[Any, Any] = {}
        for old, new in keys.items():
            if new not in moved or new == old:
                moved[new] = _renamed(value[old], _member(hint, 1), names)
        return moved
    if isinstance(value, tuple):
        members = [_renamed(inner, _member(hint, at), names) for at, inner in enumerate(value)]
        is_list_of_names = get_args(hint)[-1] is Ellipsis and all(isinstance(each, str) for each in members)
        return tuple(dict.fromkeys(members) if is_list_of_names else members)
    for mark in marks:
        if isinstance(mark, NamesArea) and isinstance(value, str):
            before, joint, name = value.partition(mark.after) if mark.after else ("", "", value)
            return before + joint + names.get(name, name)
    return value


@cache
def _hints(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind, include_extras=True)
    return {field.name: hints[field.name] for field in fields(kind)}


@cache
def _unwrapped(hint: Any) -> tuple[Any, tuple[object, ...]]:
    """The type without `| None`, and the marks on it."""
    options = [option for option in get_args(hint) if option is not NoneType]
    if get_origin(hint) in (Union, UnionType) and len(options) == 1:
        return _unwrapped(options[0])
    if get_origin(hint) is Annotated:
        inner, marks = _unwrapped(options[0])
        return inner, (*marks, *options[1:])
    return hint, ()


def _member(hint: Any, at: int) -> Any:
    members = get_args(hint)
    if get_origin(hint) is list or (members and members[-1] is Ellipsis):
        return members[0]
    return members[at] if at < len(members) else Any


@cache
def _has_rules(hint: Any, mark: type = object, inside: tuple[type, ...] = ()) -> bool:
    """Whether anything of this type needs a visit, so that long runs of plain numbers can be skipped."""
    if isinstance(hint, type) and is_dataclass(hint):
        members = _hints(hint).values() if hint not in inside else ()
        return mark is object or any(_has_rules(each, mark, (*inside, hint)) for each in members)
    if isinstance(hint, Within | NamesArea):
        return isinstance(hint, mark)
    return any(_has_rules(each, mark, inside) for each in get_args(hint))


def _out_of_range(path: str, value: float, limits: Within) -> str:
    if limits.above_low and value <= limits.low:
        text = _("{key} is {value}, but must be more than {low}")
    elif math.isinf(limits.high):
        text = _("{key} is {value}, but must be {low} or more")
    else:
        text = _("{key} is {value}, but must be from {low} to {high}")
    return text.format(key=path, value=as_given(value, 12), low=as_given(limits.low), high=as_given(limits.high))
