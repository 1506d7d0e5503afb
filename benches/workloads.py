"""Seeded problems for the benchmarks, and the timing of the `ore` command on them."""

import itertools
import json
import os
import random
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

Matrix = list[list[str]]
DIFFERENTIAL, SHIFT = "QQ(t)[D; differential]", "QQ(t)[D; shift]"
RATIONAL, FINITE = "QQ[D]", f"GF({2**60 - 93})[D]"


@dataclass(frozen=True)
class Shape:
    """A dense random matrix: its size, its order, its degree in each variable, and a bound on its integers."""

    rows: int
    columns: int
    order: int
    degree: int = 1
    bound: int = 5


@dataclass(frozen=True)
class Workload:
    """Each input is a random matrix of its shape, times `factor` on the right if there is one."""

    task: str
    ring: str
    shapes: tuple[Shape, ...]
    factor: Shape | None = None

    def __str__(self) -> str:
        first = self.shapes[0]
        order = first.order + (self.factor.order if self.factor else 0)
        degree = first.degree + (self.factor.degree if self.factor else 0)
        size = "two operators" if len(self.shapes) > 1 else f"{first.rows}x{first.columns}"
        return f"{self.task}, {size}, order {order}" + f", degree {degree}" * bool(variables(self.ring))


@dataclass(frozen=True)
class Timing:
    seconds: float
    processor_seconds: float
    peak_bytes: int
    printed_bytes: int


def variables(ring: str) -> list[str]:
    names = re.search(r"\(([a-z,]+)\)\[", ring)
    return names[1].split(",") if names else []


def dense(chance: random.Random, ring: str, shape: Shape) -> Matrix:
    names = variables(ring)
    monomials = [
        "".join(f"*{name}^{power}" for name, power in zip(names, powers, strict=True))
        for powers in itertools.product(range(shape.degree + 1), repeat=len(names))
    ]

    def operator() -> str:
        terms = itertools.product(range(shape.order + 1), monomials)
        return " ".join(f"{chance.choice('+-')} {chance.randint(1, shape.bound)}{m}*D^{k}" for k, m in terms)

    return [[operator() for _ in range(shape.columns)] for _ in range(shape.rows)]


@contextmanager
def on_disk(matrices: Sequence[Matrix]) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.json") for index in range(len(matrices))]
        for path, matrix in zip(paths, matrices, strict=True):
            path.write_text(json.dumps(matrix))
        yield [str(path) for path in paths]


def inputs(ore: str, workload: Workload) -> list[Matrix]:
    chance = random.Random(1)
    matrices = [dense(chance, workload.ring, shape) for shape in workload.shapes]
    if workload.factor is None:
        return matrices
    factor, products = dense(chance, workload.ring, workload.factor), []
    for matrix in matrices:
        with on_disk([matrix, factor]) as files:
            text = subprocess.check_output([ore, "multiply", "--ring", workload.ring, "--format", "json", *files])
        products.append(json.loads(text)["product"])
    return products


def time_ore(ore: str, workload: Workload, matrices: Sequence[Matrix], flags: Sequence[str]) -> Timing | None:
    """The whole process, with reading and printing: the best of three runs if they are short. None if it fails."""
    timings: list[Timing] = []
    with on_disk(matrices) as files:
        command = [ore, workload.task, "--ring", workload.ring, "--format", "json", *flags, *files]
        command += ["--primitive"] * (workload.task != "ffreduce")
        while len(timings) < 3 and sum(timing.seconds for timing in timings) < 2:
            with tempfile.TemporaryFile() as output:
                start = time.perf_counter()
                process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
                _, process.returncode, usage = os.wait4(process.pid, 0)
                seconds = time.perf_counter() - start
                if process.returncode:
                    return None
                processor = usage.ru_utime + usage.ru_stime
                timings.append(Timing(seconds, processor, usage.ru_maxrss * 1024, output.seek(0, os.SEEK_END)))
    return min(timings, key=lambda timing: timing.seconds)
