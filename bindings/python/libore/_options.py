"""Keyword arguments, and how they become the options of the C API."""

import ctypes
import operator
import os
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, SupportsFloat, TypedDict

from ._errors import BadInputError, LimitError
from ._native import PROTOTYPES, Progress, Scope, c_string, ore


class Options(TypedDict, total=False):
    """The keywords that every function takes."""

    ring: Any
    method: Literal["auto", "modular", "fraction-free", "linearization", "direct", "eg"]
    certify: bool
    primitive: bool
    threads: int
    time_limit: SupportsFloat | None
    memory_limit: int | None
    seed: int | None
    portable: bool
    products: Literal["ore", "commutative"] | None
    checkpoint: str | os.PathLike[str] | None
    executor: Any
    progress: bool | Progress


CHOICES = {
    "method": {"auto": 0, "modular": 1, "fraction-free": 2, "linearization": 3, "direct": 4, "eg": 5},
    "products": {"ore": 1, "commutative": 2},
    "end": {"leading": 0, "trailing": 1},
    "kind": {"rational": 0, "polynomial": 1, "series": 2, "laurent": 3},
    "format": {"text": 0, "json": 1, "maple": 2, "sage": 3, "latex": 4},
}
SETTERS = {name.removeprefix("options_set_"): types[2:] for name, types in PROTOTYPES.items() if "_set_" in name}
del SETTERS["background"]


def choice(name: str, value: str) -> int:
    if value not in CHOICES[name]:
        raise BadInputError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
    return CHOICES[name][value]


def task_number(name: str) -> int:
    return int(ore("task_number", c_string(name, "the name of the task")))


def word(name: str, value: Any, bits: int = 64) -> int:
    """ctypes would silently cut an integer that does not fit."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} takes integers, not {type(value).__name__}") from None
    if not -(1 << bits - 1) <= number < 1 << bits - 1:
        raise LimitError(f"{name} takes integers of at most {bits - 1} bits")
    return number


def c_arguments(name: str, value: Any) -> tuple[object, ...]:
    if name in CHOICES:
        return (choice(name, value),)
    match name, SETTERS[name]:
        case "time_limit" | "memory_limit", _ if value == 0:
            raise BadInputError(f"{name} must be positive; None stands for no limit")
        case "claim", _:
            return (task_number(value),)
        case "checkpoint", _:
            return (c_string(os.fsencode(value), "the name of the checkpoint folder"),)
        case "point", _:
            return (c_string(str(value), "the point"),)
        case _, "pl":
            items = [word(name, item) for item in (value if isinstance(value, Iterable) else [value])]
            return (ctypes.c_int64 * len(items))(*items), len(items)
        case _, "d":
            return (float(value),)
        case _, kind:
            return (word(name, value, 32 if kind == "i" else 64),)


def configured(scope: Scope, settings: Mapping[str, Any]) -> int:
    """Options with these settings, where None stands for the default."""
    handle = scope.options()
    for name, value in settings.items():
        if name not in SETTERS:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is not None:
            ore("options_set_" + name, handle, *c_arguments(name, value))
    return handle


@contextmanager
def reporting(progress: bool | Progress) -> Iterator[Progress | None]:
    """The caller's function, or for True one that keeps a line on standard error up to date."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return
    shown, due = "", time.monotonic() + 0.25

    def show(phase: str, done: int, total: int) -> None:
        nonlocal shown, due
        if time.monotonic() >= due:
            line = f"{phase}: {done} of {total}" if total else f"{phase}: {done}" if done else phase
            print("\r" + line.ljust(len(shown)), end="", file=sys.stderr, flush=True)
            shown, due = line, time.monotonic() + 0.25

    try:
        yield show
    finally:
        if shown:
            print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr, flush=True)
