"""Inside Sage: what converting an answer of 10 MB costs, and how soon an alarm stops a call.

The conversion is timed from the library's handle to the Sage matrix. The baseline builds the same matrix from
lists of Python integers that are ready, with Sage's own constructors.
"""

import random
import time
from collections.abc import Callable
from typing import Any

from cysignals.alarm import AlarmInterrupt, alarm
from passagemath_symbolics import GF, QQ, ZZ, matrix
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

import libore
from libore._matrix import download, upload
from libore._native import Scope
from problems import endless

SIZE = 4


def least_cpu_time(work: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(3):
        start = time.process_time()
        value = work()
        times.append(time.process_time() - start)
    return min(times), value


def compare(title: str, ring: Any, lists: list[Any], element: Callable[[Any], Any]) -> None:
    baseline, built = least_cpu_time(lambda: matrix(ring, SIZE, SIZE, [element(entry) for entry in lists]))
    own = libore.Matrix(ring, built)
    with Scope() as scope:
        handle = upload(scope, own)
        ours, converted = least_cpu_time(lambda: download(handle).to_sage(ring))
    if converted != built:
        raise SystemExit(f"{title}: the conversion is wrong")
    size = len(own.format("json")) / 1e6
    print(f"{title:42} {size:5.1f} MB  from lists {baseline:.3f} s  libore {ours:.3f} s  ratio {ours / baseline:.2f}")


def conversions() -> None:
    draw = random.Random(1)

    def numbers(count: int, bits: int) -> list[int]:
        return [draw.getrandbits(bits) + 1 for _ in range(count)]

    field = QQ["t"].fraction_field()
    ore = OrePolynomialRing(field, field.derivation(), "D")

    def polynomial(coefficients: list[int]) -> Any:
        return field.ring()(ZZ["t"](coefficients))

    for bits, degree, order in [(1000, 200, 5), (30, 400, 45)]:
        lists = [[(numbers(degree, bits), numbers(degree, bits)) for _ in range(order)] for _ in range(SIZE**2)]
        title = f"QQ(t)[D], fractions, {bits} bits"
        compare(title, ore, lists, lambda entry: ore([polynomial(a) / polynomial(b) for a, b in entry]))
        polynomials = [[numbers(degree, bits) for _ in range(2 * order)] for _ in range(SIZE**2)]
        title = f"QQ(t)[D], polynomials, {bits} bits"
        compare(title, ore, polynomials, lambda entry: ore([field(polynomial(a)) for a in entry]))
    for ring, bits, length in [(QQ["z"], 1000, 2000), (GF(2**61 - 1)["z"], 60, 22000)]:
        title = f"{'GF(p)' if ring.characteristic() else 'QQ'}[z], {bits} bits"
        compare(title, ring, [numbers(length, bits) for _ in range(SIZE**2)], ring)


def interrupts() -> None:
    problem, delays = endless(), []
    for moment in (0.01, 0.05, 0.1, 0.3, 0.7, 1.5, 3.0):
        start = time.monotonic()
        alarm(moment)
        try:
            libore.minimal_kernel_basis(problem)
        except AlarmInterrupt:
            delays.append(time.monotonic() - start - moment)
    print(f"longest of {len(delays)} delays from an alarm to its exception: {max(delays):.3f} s")


if __name__ == "__main__":
    conversions()
    interrupts()
