"""Other systems on the benchmarks' problems. Each peer reads its input, and returns the call that is to be timed.

`flint` needs python-flint, `sage` needs passagemath, and `ore_algebra` needs that and its package on PYTHONPATH.
"""

import importlib
import re
from collections.abc import Callable, Sequence
from typing import Any

from workloads import DIFFERENTIAL, FINITE, Matrix, Workload

Call = Callable[[], object]


def coefficients(operator: str) -> list[list[int]]:
    """By power of D, then of t, for a sum of monomials and of parenthesised polynomials times powers of D."""

    def power(name: str, term: str) -> int:
        found = re.search(rf"{name}(?:\^(\d+))?", term)
        return int(found[1] or 1) if found else 0

    table: dict[tuple[int, int], int] = {}
    for sign, group, rest in re.findall(r"(?=.)([+-]?)(?:\(([^)]*)\))?([^+-]*)", operator.replace(" ", "")):
        for term in re.findall(r"[+-]?[^+-]+", group) or [rest]:
            digits = re.match(r"[+-]?(\d*)", term)
            value = int(digits[1] or 1) if digits else 1
            table[power("D", rest), power("t", term)] = -value if (sign == "-") != term.startswith("-") else value
    order, degree = (max(key[side] for key in table) for side in (0, 1))
    return [[table.get((k, j), 0) for j in range(degree + 1)] for k in range(order + 1)]


class FlintRows:
    """Rows of operators over FLINT's Z[t], each a dictionary from (power, column) to a nonzero polynomial."""

    def __init__(self, ring: str) -> None:
        self.poly, self.differential = importlib.import_module("flint").fmpz_poly, ring == DIFFERENTIAL

    def read(self, matrix: Matrix, identity: bool) -> list[dict[tuple[int, int], Any]]:
        rows = [
            {(k, j): self.poly(c) for j, entry in enumerate(row) for k, c in enumerate(coefficients(entry)) if any(c)}
            for row in matrix
        ]
        return [row | {(0, len(matrix[0]) + i): self.poly(1)} for i, row in enumerate(rows)] if identity else rows

    def combine(self, *terms: tuple[Any, dict[tuple[int, int], Any]]) -> dict[tuple[int, int], Any]:
        total: dict[tuple[int, int], Any] = {}
        for factor, row in terms:
            for place, c in row.items() if factor else ():
                total[place] = total.get(place, 0) + factor * c
        return {place: c for place, c in total.items() if c}

    def step(self, row: dict[tuple[int, int], Any]) -> dict[tuple[int, int], Any]:
        if not self.differential:
            return {(k + 1, j): c(self.poly([1, 1])) for (k, j), c in row.items()}
        raised = {(k + 1, j): c for (k, j), c in row.items()}
        return self.combine((1, raised), (1, {place: c.derivative() for place, c in row.items()}))

    def ffreduce(self, matrix: Matrix) -> None:
        """Cheng 2003, chapter 3, for d/dt."""
        rows, width = self.read(matrix, identity=True), len(matrix[0])
        degrees, divisor = [0] * len(rows), self.poly(1)
        order = len(rows) * max(k for row in rows for k, _ in row) + 1
        for place in ((k, j) for k in range(order) for j in range(width)):
            live = [i for i, row in enumerate(rows) if place in row]
            if not live:
                continue
            chosen = min(live, key=degrees.__getitem__)
            pivot, lead = rows[chosen], rows[chosen][place]
            terms = [(lead, self.step(pivot)), (-lead.derivative(), pivot)]
            for i in set(range(len(rows))) - {chosen}:
                mixed = self.combine((lead, rows[i]), (-rows[i].get(place, 0), pivot))
                rows[i] = {key: c / divisor for key, c in mixed.items()}
                terms.append((-pivot.get((degrees[i] - 1, width + i), 0), rows[i]))
            rows[chosen] = {key: c / divisor for key, c in self.combine(*terms).items()}
            degrees[chosen], divisor = degrees[chosen] + 1, lead

    def weak_popov(self, matrix: Matrix, identity: bool) -> None:
        """Row reduction with content removal, up to distinct pivots in the columns of the matrix."""
        width, waiting = len(matrix[0]), self.read(matrix, identity)
        owners: dict[int, dict[tuple[int, int], Any]] = {}

        def lead(row: dict[tuple[int, int], Any]) -> tuple[int, int]:
            return max((place for place in row if place[1] < width), default=(-1, -1))

        while waiting:
            waiting.sort(key=lead)
            row = waiting.pop()
            place = lead(row)
            if place[0] < 0 or owners.setdefault(place[1], row) is row:
                continue
            if lead(owners[place[1]]) > place:
                waiting.append(owners[place[1]])
                owners[place[1]] = row
                continue
            by = owners[place[1]]
            while lead(by) < place:
                by = self.step(by)
            row, content = self.combine((by[place], row), (-row[place], by)), self.poly(0)
            for c in row.values():
                content = content if content == 1 else content.gcd(c)
            waiting.append({key: c / content for key, c in row.items()})


def flint(workload: Workload, inputs: Sequence[Matrix]) -> Call:
    rows, stacked = FlintRows(workload.ring), [row for matrix in inputs for row in matrix]
    if workload.task == "ffreduce":
        return lambda: rows.ffreduce(stacked)
    return lambda: rows.weak_popov(stacked, identity=workload.task in ("nullspace", "lclm"))


def sage(workload: Workload, inputs: Sequence[Matrix]) -> Call:
    system = importlib.import_module("passagemath_symbolics")
    ring = (system.GF(int(FINITE[3:-4])) if workload.ring == FINITE else system.QQ)["D"]
    matrix = system.matrix(ring, [[ring([c for (c,) in coefficients(entry)]) for entry in row] for row in inputs[0]])
    call: Call = matrix.popov_form if workload.task == "popov" else matrix.minimal_kernel_basis
    return call


def ore_algebra(workload: Workload, inputs: Sequence[Matrix]) -> Call:
    base = importlib.import_module("passagemath_symbolics").ZZ["t"]
    ring = importlib.import_module("ore_algebra").OreAlgebra(base, "Dt" if workload.ring == DIFFERENTIAL else "St")
    first, second = (ring([base(c) for c in coefficients(matrix[0][0])]) for matrix in inputs)
    # The first call imports modules, which is not to be timed.
    (ring.gen() + 1).lclm(ring.gen() - base.gen()).gcrd(ring.gen() + 1)
    return lambda: first.lclm(second) if workload.task == "lclm" else first.gcrd(second, prs="primitive")


def peers_of(workload: Workload) -> list[Callable[[Workload, Sequence[Matrix]], Call]]:
    if "(t)" not in workload.ring:
        return [sage]
    return [ore_algebra, flint] if len(workload.shapes) > 1 else [flint]
