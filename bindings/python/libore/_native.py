"""The shared library, and the scopes that own its handles.

No handle outlives the call that made it. So nothing leaks on an interrupt, and nothing is stale after a fork.
"""

import ctypes
import functools
import itertools
import os
import sys
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int32, c_int64, c_void_p, py_object
from pathlib import Path
from typing import Any, Self

from ._errors import BadInputError, error

# h: a handle, p: an array, s: a string, i: int32_t, l: int64_t, d: double. The result comes first.
C_TYPES: dict[str, Any] = {"h": c_void_p, "p": c_void_p, "s": c_char_p, "i": c_int32, "l": c_int64, "d": c_double}
PROTOTYPES = {
    "version": "s",
    "last_status": "i",
    "last_message": "s",
    "free_owned": "ls",
    "count_handles": "l",
    "task_number": "is",
    "part_name": "si",
    "method_name": "si",
    "ring_parse_owned": "hss",
    "ring_text": "sh",
    "ring_characteristic": "lh",
    "ring_variable_count": "lh",
    "ring_variable": "shl",
    "ring_operator_count": "lh",
    "ring_operator": "shl",
    "ring_sigma": "hhll",
    "ring_delta": "hhll",
    "parse": "hhslh",
    "print": "hhih",
    "import": "hhllplplplh",
    "export_terms": "lhpl",
    "export_monomials": "lhpl",
    "export_bytes": "lhpl",
    "matrix_ring": "hh",
    "matrix_rows": "lh",
    "matrix_columns": "lh",
    "run": "hiplh",
    "describe": "hiplh",
    "share": "hpllh",
    "merge": "hplplplh",
    "result_wanted": "lhpl",
    "result_wait": "ihl",
    "result_message": "sh",
    "result_phase": "sh",
    "result_steps_done": "lh",
    "result_steps_total": "lh",
    "result_method": "ih",
    "result_is_proved": "ih",
    "result_part_count": "lh",
    "result_part": "ihl",
    "result_value_type": "ihi",
    "result_count": "lhi",
    "result_matrix_at": "hhil",
    "result_integers": "lhipl",
    "result_bytes": "lhipl",
    "options_new_owned": "hs",
    "options_set_background": "ihi",
    "options_set_threads": "ihi",
    "options_set_time_limit": "ihd",
    "options_set_memory_limit": "ihl",
    "options_set_method": "ihi",
    "options_set_certify": "ihi",
    "options_set_primitive": "ihi",
    "options_set_products": "ihi",
    "options_set_seed": "ihl",
    "options_set_portable": "ihi",
    "options_set_checkpoint": "ihs",
    "options_set_shifts": "ihpl",
    "options_set_transformation": "ihi",
    "options_set_columns": "ihi",
    "options_set_order": "ihpl",
    "options_set_degree_type": "ihpl",
    "options_set_cofactors": "ihi",
    "options_set_claim": "ihi",
    "options_set_end": "ihi",
    "options_set_one_step": "ihi",
    "options_set_kind": "ihi",
    "options_set_terms": "ihl",
    "options_set_skip": "ihl",
    "options_set_point": "ihs",
    "options_set_start": "ihl",
    "options_set_unknown": "ihl",
    "options_set_first_order": "ihi",
}
RUNNING, INCOMPLETE = 7, 8
MAIN_PART = 0
WAIT_MILLISECONDS = 20

Progress = Callable[[str, int, int], object]


def load() -> dict[str, Any]:
    bundled = Path(__file__).with_name("libore.dylib" if sys.platform == "darwin" else "libore.so")
    path = os.environ.get("LIBORE_LIBRARY") or str(bundled)
    try:
        library = ctypes.CDLL(path)
        functions = {name: library["ore_" + name] for name in PROTOTYPES}
    except (OSError, AttributeError) as cause:
        raise ImportError(f"cannot load libore from {path}: {cause}") from None
    for name, function in functions.items():
        function.restype, *function.argtypes = (C_TYPES[letter] for letter in PROTOTYPES[name])
    return functions


FUNCTIONS = load()


def ore(name: str, *arguments: object) -> Any:
    """Calls ore_<name>, and raises its failure. A returned string is decoded."""
    value = FUNCTIONS[name](*arguments)
    if status := FUNCTIONS["last_status"]():
        raise error(status, FUNCTIONS["last_message"]().decode())
    return value.decode() if isinstance(value, bytes) else value


def c_string(text: str | bytes, what: str) -> bytes:
    if not isinstance(text, str | bytes):
        raise TypeError(f"{what} must be a string, not {type(text).__name__}")
    encoded = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    if 0 in encoded:
        raise BadInputError(f"{what} holds a zero byte")
    return encoded


def fetch(name: str, *arguments: object, item_size: int = 1) -> bytes:
    """The array that ore_<name> copies out."""
    length = ore(name, *arguments, None, 0)
    words = (c_int64 * (length * item_size // 8 + 1))()
    ore(name, *arguments, words, length)
    return bytes(memoryview(words).cast("B")[: length * item_size])


def finish(job: int, progress: Progress | None = None) -> int:
    """Waits for a job in short steps, between which Python handles signals. Raises the job's failure."""
    while (status := ore("result_wait", job, WAIT_MILLISECONDS)) == RUNNING:
        if progress and (phase := ore("result_phase", job)):
            progress(phase, ore("result_steps_done", job), ore("result_steps_total", job))
    if status not in (0, INCOMPLETE):
        raise error(status, ore("result_message", job))
    return job


# Python raises a pending interrupt on entering any function of its own, so a clean-up written in Python can be
# skipped. This one is C from the start. The C function never looks at the three arguments that `with` adds.
LEAVE = ctypes.CFUNCTYPE(None, c_char_p, py_object, py_object, py_object)(
    ctypes.cast(FUNCTIONS["free_owned"], c_void_p).value or 0
)
OWNERS = itertools.count()


class Scope:
    """The owner of all handles made through it. Leaving it cancels its jobs and frees them all."""

    def __init__(self) -> None:
        self.owner = b"python-%x-%d" % (id(OWNERS), next(OWNERS))

    def __enter__(self) -> Self:
        return self

    @property
    def __exit__(self) -> Callable[[object, object, object], None]:
        return functools.partial(LEAVE, self.owner)

    def ring(self, description: str) -> int:
        return int(ore("ring_parse_owned", c_string(description, "the description of the ring"), self.owner))

    def options(self) -> int:
        """New options, under which work runs as a job."""
        handle: int = ore("options_new_owned", self.owner)
        ore("options_set_background", handle, 1)
        return handle
