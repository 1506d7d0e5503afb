"""Shares the images of a problem out to an executor, which does all scheduling and all retries."""

import os
import time
from array import array
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import count
from typing import Any, TypeVar

from ._arrays import words
from ._errors import BadInputError, LimitError
from ._native import INCOMPLETE, MAIN_PART, WAIT_MILLISECONDS, Progress, Scope, fetch, finish, ore
from ._options import configured

T = TypeVar("T")

# Of all options, only these bear on a share or a merge. The others are part of the problem.
RESOURCES = ("threads", "time_limit", "memory_limit", "portable")
# A share that arrives damaged this often is taken for a fault that asking again will not cure.
MAX_DELIVERIES = 5
# Fewer shares than were asked for often do, so a merge is tried again after this many times as long as the last took.
MERGE_SPACING = 50


def compute_share(problem: bytes, number: int, resources: Mapping[str, Any]) -> bytes:
    """What a worker runs."""
    with Scope() as scope:
        job = ore("share", problem, len(problem), number, configured(scope, resources))
        return fetch("result_bytes", finish(job), MAIN_PART)


class Shares:
    """The shares that have arrived, and those that are under way."""

    def __init__(self, executor: Any, problem: bytes, resources: Mapping[str, Any]) -> None:
        self.given, self.problem, self.resources = executor, problem, resources
        # Dask must not take a second request for a share to be the first, whose answer it still has.
        self.executor = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
        self.arrived: dict[int, bytes] = {}
        self.running: dict[Future[bytes], int] = {}
        self.deliveries: Counter[int] = Counter()

    def workers(self) -> int:
        if hasattr(self.given, "nthreads"):
            return max(1, sum(self.given.nthreads().values()))
        return int(getattr(self.given, "_max_workers", None) or os.cpu_count() or 1)

    def request(self, number: int) -> None:
        self.running[self.executor.submit(compute_share, self.problem, number, self.resources)] = number

    def collect(self, wanted: Sequence[int], patience: float, tick: Callable[[], None]) -> None:
        """Returns when the wanted shares have arrived, or any has after `patience` seconds.

        Workers that would be idle go on to later ones.
        """
        for number in wanted:
            if self.deliveries[number] == MAX_DELIVERIES:
                raise BadInputError(f"share {number} came damaged {MAX_DELIVERIES} times; check the workers' libore")
            self.arrived.pop(number, None)
            if number not in self.running.values():
                self.request(number)
        workers, known, due = self.workers(), len(self.arrived), time.monotonic() + patience
        later = (number for number in count() if number not in self.arrived and number not in self.running.values())
        while not all(number in self.arrived for number in wanted):
            # Without a bound, one slow worker would let the others run ahead for ever.
            while len(self.running) < workers and len(self.arrived) + len(self.running) <= 2 * (max(wanted) + workers):
                self.request(next(later))
            tick()
            for future in wait(self.running, WAIT_MILLISECONDS / 1000, FIRST_COMPLETED).done:
                number = self.running.pop(future)
                self.arrived[number] = future.result()
                self.deliveries[number] += 1
            if len(self.arrived) > known and time.monotonic() > due:
                return

    def cancel(self) -> None:
        for future in self.running:
            future.cancel()


def check(executor: Any, settings: Mapping[str, Any]) -> None:
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be an Executor or a Dask Client, not {type(executor).__name__}")
    if settings.get("checkpoint") is not None:
        raise BadInputError("a checkpoint saves the images of one process: give either checkpoint= or executor=")
    if settings.get("method") not in (None, "auto", "modular"):
        raise BadInputError(f"only the modular method has images to share out, not {settings['method']}")


def shared_out(
    problem: bytes, settings: Mapping[str, Any], executor: Any, progress: Progress | None, read: Callable[[int], T]
) -> T:
    """Merges shares until they give the answer, and reads that."""
    resources = {name: settings[name] for name in RESOURCES if settings.get(name)}
    # Workers may lack the system that these numbers come from.
    resources = {name: float(value) if name == "time_limit" else int(value) for name, value in resources.items()}
    deadline = time.monotonic() + resources.get("time_limit", float("inf"))
    shares = Shares(executor, problem, resources)

    def tick(*report: Any) -> None:
        if time.monotonic() > deadline:
            raise LimitError(f"the time limit of {resources['time_limit']} s was reached")
        if progress:
            progress(*report or ("shares", len(shares.arrived), 0))

    try:
        while True:
            start = time.monotonic()
            with Scope() as scope:
                data, sizes = b"".join(shares.arrived.values()), array("q", map(len, shares.arrived.values()))
                options = configured(scope, resources)
                job = ore("merge", problem, len(problem), data, len(data), sizes.tobytes(), len(sizes), options)
                if ore("result_wait", finish(job, tick), 0) != INCOMPLETE:
                    return read(job)
                wanted = list(words(fetch("result_wanted", job, item_size=8)))
            shares.collect(wanted, MERGE_SPACING * (time.monotonic() - start), tick)
    finally:
        shares.cancel()
