"""Rational solutions of planted first-order systems: the `ore` command against ore_algebra's cyclic vector method.

    python benches/solutions.py [--ore target/release/ore] [--cap SECONDS] [--sizes 4 8 16] [--no-peer]

It needs python-flint. The peer needs passagemath, and ore_algebra on PYTHONPATH. Times are CPU seconds: for libore
those of the whole process on one thread, and for the peer those of its call alone.
"""

import argparse
import json
import math
import random
import resource
import signal
import subprocess
import sys
import time
from dataclasses import dataclass

from flint import fmpz_poly

RINGS = {"differential": "QQ(x)[X; differential]", "shift": "QQ(x)[X; shift]"}
X = fmpz_poly([0, 1])


@dataclass(frozen=True)
class System:
    """X*y = matrix*y, with this many independent rational solutions."""

    kind: str
    matrix: list[list[str]]
    dimension: int


def planted(kind: str, size: int) -> System:
    """A diagonal system, half of whose unknowns are rational, under a unimodular polynomial change of basis."""
    chance = random.Random(f"{kind} {size}")

    def moved(poly: fmpz_poly) -> fmpz_poly:
        return poly(X + 1) if kind == "shift" else poly

    entries = []
    for index in range(size):
        top, bottom = X + chance.randint(1, 9), chance.choice([X, X + 3, X * X + 1]) * (X - chance.randint(1, 3))
        if index % 2:
            entries.append((X * (index + 1) + 1, X + 2))
        elif kind == "shift":
            entries.append((moved(top) * bottom, moved(bottom) * top))
        else:
            entries.append((top.derivative() * bottom - top * bottom.derivative(), top * bottom))
    common = fmpz_poly([1])
    for _, bottom in entries:
        common *= bottom // common.gcd(bottom)
    rows = [[top * (common // bottom) * int(i == j) for j in range(size)] for i, (top, bottom) in enumerate(entries)]

    # Each step adds a multiple of one unknown to another. Two sweeps of them leave no entry zero.
    pairs = [(i, j) for i in range(size) for j in range(i)]
    for i, j in [*reversed(pairs), *((j, i) for i, j in pairs)]:
        factor = chance.choice([-1, 1]) + X * chance.choice([-1, 1]) * int(abs(i - j) == 1)
        rows[i] = [own + moved(factor) * other for own, other in zip(rows[i], rows[j], strict=True)]
        if kind == "differential":
            rows[i][j] += factor.derivative() * common
        for row in rows:
            row[j] -= row[i] * factor
    return System(kind, [[f"({entry})/({common})" for entry in row] for row in rows], (size + 1) // 2)


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_libore(command: str, system: System) -> float:
    text = "[" + ",\n".join("[" + ", ".join(row) + "]" for row in system.matrix) + "]"
    options = ["--ring", RINGS[system.kind], "--first-order", "--threads", "1", "--format", "json"]
    start = children_time()
    done = subprocess.run([command, "solutions", *options, "-"], input=text, text=True, capture_output=True, check=True)
    seconds = children_time() - start
    if len(json.loads(done.stdout)["solutions"]) != system.dimension:
        sys.exit("libore did not find the planted solutions")
    return seconds


def time_peer(system: System, cap: int) -> float | None:
    """None where the peer reaches the cap."""
    job = json.dumps([system.kind, system.matrix, cap])
    done = subprocess.run([sys.executable, __file__, "--as-peer"], input=job, text=True, capture_output=True)
    if done.returncode == -signal.SIGPROF:
        return None
    if done.returncode:
        sys.exit(f"the peer failed:\n{done.stderr}")
    seconds, dimension = json.loads(done.stdout)
    if dimension != system.dimension:
        sys.exit(f"the peer found {dimension} solutions, not {system.dimension}")
    return float(seconds)


def run_peer() -> None:
    import passagemath_symbolics as sage
    from ore_algebra import OreAlgebra
    from ore_algebra.ideal import solve_coupled_system_CVM

    kind, matrix, cap = json.load(sys.stdin)
    field = sage.QQ["x"].fraction_field()
    algebra = OreAlgebra(field, "Sx" if kind == "shift" else "Dx")
    solve_coupled_system_CVM([[field(0), field(1)], [field("2/x^2"), field(0)]], [], algebra)  # lazy imports
    rows = [[field(entry) for entry in row] for row in matrix]
    signal.setitimer(signal.ITIMER_PROF, cap)
    start = time.process_time()
    solutions = solve_coupled_system_CVM(rows, [], algebra)
    seconds = time.process_time() - start
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(json.dumps([seconds, len(solutions)]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ore", default="target/release/ore")
    parser.add_argument("--cap", type=int, default=30, help="the most CPU seconds for the peer on one system")
    parser.add_argument("--sizes", type=int, nargs="+", default=[4, 8, 16])
    parser.add_argument("--no-peer", action="store_true")
    parser.add_argument("--as-peer", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.as_peer:
        run_peer()
        return 0
    print("| System | Size | libore | ore_algebra | Ratio |\n|---|---|---|---|---|")
    slow = False
    for system in (planted(kind, size) for kind in RINGS for size in options.sizes):
        own, columns = time_libore(options.ore, system), "| |"
        if not options.no_peer:
            measured = time_peer(system, options.cap)
            peer, mark = (options.cap, "> ") if measured is None else (measured, "")
            columns = f"{mark}{peer:.3g} s | {mark}{math.floor(peer / own)} |"
            slow |= peer >= 1 and peer < 10 * own
        print(f"| {system.kind} | {len(system.matrix)} | {own:.3f} s | {columns}", flush=True)
    return int(slow)


if __name__ == "__main__":
    sys.exit(main())
