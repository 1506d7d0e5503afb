"""Seeded problems for the benchmarks and the tests."""

import random

import libore

DIFFERENTIAL = libore.Ring("QQ(t)[D; differential]")


def dense(size: int, order: int, degree: int, bits: int, seed: int = 1) -> libore.Matrix:
    """A random matrix with one more row than columns, whose kernel is costly."""
    draw = random.Random(seed)

    def entry() -> str:
        powers = [f"t^{j}*D^{k}" for j in range(degree + 1) for k in range(order + 1)]
        return " + ".join(f"({draw.getrandbits(bits) - 2 ** (bits - 1)})*{power}" for power in powers)

    rows = (", ".join(entry() for _ in range(size)) for _ in range(size + 1))
    return libore.Matrix(DIFFERENTIAL, "[[" + "], [".join(rows) + "]]")


def endless() -> libore.Matrix:
    """No machine finds the kernel of this while anyone waits."""
    return dense(12, 6, 6, 200)
