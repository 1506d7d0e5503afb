"""Finds the system that a call's matrices come from, so that its answers go back there."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from numbers import Rational
from typing import Any, Literal

from ._arrays import Place, Writer
from ._errors import BadInputError, OreError
from ._matrix import Matrix, Products, Ring, parsed, wrap, writer_for

Vectors = Literal["rows", "columns"] | None
Grid = tuple[int, int, Sequence[Any]]


class Host(ABC):
    """Converts between the objects of one system, in one ring, and libore's."""

    ring: Ring

    @abstractmethod
    def grid(self, value: Any) -> Grid | None:
        """The size of one of the system's matrices, and its entries row after row. None for anything else."""

    @abstractmethod
    def write(self, writer: Writer, place: Place, element: Any) -> None:
        """Adds the terms of one of the system's elements."""

    @abstractmethod
    def give(self, matrix: Matrix, free: bool) -> Any:
        """One of the system's matrices. If it is `free` of operators, it lies over the field of coefficients."""

    def is_vector(self, value: Any) -> bool:
        return is_flat_list(value)

    def vector(self, matrix: Any) -> Any:
        """A given matrix with one row or one column, as the system's vector."""
        return matrix

    def is_element(self, value: Any) -> bool:
        return not isinstance(value, str | bytes | list | tuple | Matrix) and self.grid(value) is None

    def take(self, value: Any, products: Products, vectors: Vectors = None) -> Matrix:
        """A matrix from a text, a matrix, a list of rows, a vector or an element."""
        if isinstance(value, str | bytes):
            return parsed(self.ring, value, products)
        if isinstance(value, Matrix):
            if value.base_ring() != self.ring:
                raise BadInputError(f"a matrix is over {value.base_ring()}, but the ring is {self.ring}")
            return value
        if self.is_vector(value):
            if not vectors:
                raise BadInputError("a matrix is needed, not a vector: give a list of rows")
            value = [list(value)] if vectors == "rows" else [[item] for item in value]
        rows, columns, entries = self.grid(value) or listed_grid(value)
        writer = writer_for(self.ring)
        for index, entry in enumerate(entries):
            place = divmod(index, columns)
            try:
                self.write_any(writer, place, entry, products)
            except OreError as cause:
                if len(entries) == 1:
                    raise
                raise type(cause)(f"in the entry [{place[0]}, {place[1]}]: {cause}") from None
        return wrap(self.ring, writer.finish(rows, columns))

    def write_any(self, writer: Writer, place: Place, entry: Any, products: Products) -> None:
        if isinstance(entry, str | Matrix):
            single = self.take(entry, products)
            if single.dimensions() != (1, 1):
                raise BadInputError("an entry must be one operator, not a matrix")
            writer.copy(place, single._arrays, (0, 0))
        elif isinstance(entry, Rational):
            # Sage has methods where Python has attributes.
            above, below = (int(part() if callable(part) else part) for part in (entry.numerator, entry.denominator))
            constant = [0] * writer.variables
            writer.term(place, [0] * writer.operators, [(constant, above)], [(constant, below)])
        else:
            self.write(writer, place, entry)


def is_flat_list(value: Any) -> bool:
    return isinstance(value, list | tuple) and any(not isinstance(row, list | tuple) for row in value)


def listed_grid(value: Any) -> Grid:
    rows = value if isinstance(value, list | tuple) else [[value]]
    if len({len(row) for row in rows}) > 1:
        raise BadInputError(f"the rows have different lengths: {', '.join(str(len(row)) for row in rows)}")
    return len(rows), len(rows[0]) if rows else 0, [entry for row in rows for entry in row]


class OwnHost(Host):
    """For libore's matrices, and for texts and lists."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring

    def grid(self, value: Any) -> None:
        return None

    def write(self, writer: Writer, place: Place, element: Any) -> None:
        raise BadInputError(f"an entry must be a text, an integer or a Fraction, not {type(element).__name__}")

    def give(self, matrix: Matrix, free: bool) -> Matrix:
        return matrix


def plain_names(names: Sequence[str]) -> list[str]:
    """The names themselves where a description can hold them, and others in their place: a name is never syntax."""
    chosen: list[str] = []
    for name in names:
        plain = name if name[:1].isalpha() and re.sub("[0-9_]", "", name).isalpha() else "v"
        while plain in chosen or (plain != name and plain in names):
            plain += "_"
        chosen.append(plain)
    return chosen


def system_of(value: Any) -> str:
    """The package that defines the value, which is found without importing any."""
    packages = {kind.__module__.partition(".")[0] for kind in type(value).__mro__}
    return next((package for package in ("sage", "sympy") if package in packages), "")


def leaves(values: Sequence[Any]) -> list[Any]:
    return [leaf for value in values for leaf in (leaves(value) if isinstance(value, list | tuple) else [value])]


def host_for(values: Sequence[Any], ring: Any) -> Host:
    values = leaves(values)
    # Sage's preparser turns every literal into one of its numbers, so those say nothing.
    systems = {system_of(value) for value in [ring, *values] if not isinstance(value, Rational)}
    if ring is None:
        ring = next((value.base_ring() for value in values if isinstance(value, Matrix)), None)
    if "sage" in systems:
        from ._sage import SageHost

        return SageHost.of_values(values, ring)
    if "sympy" in systems:
        from ._sympy import SympyHost

        return SympyHost(values, ring)
    if ring is None:
        raise BadInputError('the ring is not known: give it, as in ring="QQ(t)[D; differential]"')
    return OwnHost(Ring(ring))
