"""Matrices as the three flat arrays of ore_import(), which `include/ore.h` describes."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby
from typing import Any

from ._errors import LimitError

Place = tuple[int, int]
# The exponents and the integer coefficient of each monomial.
Polynomial = Iterable[tuple[Sequence[int], int]]


def words(data: bytes) -> Sequence[int]:
    return memoryview(data).cast("q")


@dataclass(frozen=True)
class Arrays:
    rows: int
    columns: int
    operators: int
    variables: int
    terms: bytes
    monomials: bytes
    digits: bytes

    def term_field(self, index: int) -> list[int]:
        return memoryview(self.terms).cast("q")[index :: self.operators + 4].tolist()

    def monomial_field(self, index: int) -> list[int]:
        return memoryview(self.monomials).cast("q")[index :: self.variables + 2].tolist()

    def integers(self) -> list[int]:
        """The coefficient of each monomial."""
        values = self.monomial_field(self.variables + 1)
        if not self.digits:
            return values
        digits, read = self.digits, int.from_bytes
        sized = zip(self.monomial_field(self.variables), values, strict=True)
        return [read(digits[at : at + size], "little", signed=True) if size else at for size, at in sized]

    def exponents(self, order: Sequence[int]) -> list[tuple[int, ...]]:
        """The exponents of each monomial, for the variables with these indices."""
        if not order:
            return [()] * (len(self.monomials) // 16)
        return list(zip(*map(self.monomial_field, order), strict=True))

    def powers(self) -> list[tuple[int, ...]]:
        """The powers of the operators in each term."""
        return list(zip(*(self.term_field(2 + index) for index in range(self.operators)), strict=True))

    def fractions(self) -> Iterator[tuple[int, int, int]]:
        """For each term, where its numerator starts, where its denominator starts, and where that ends."""
        counts = [0] * (2 * len(self.terms) // (8 * (self.operators + 4)))
        counts[::2], counts[1::2] = self.term_field(self.operators + 2), self.term_field(self.operators + 3)
        bounds = list(accumulate(counts, initial=0))
        return zip(bounds[::2], bounds[1::2], bounds[2::2], strict=False)

    @cached_property
    def entries(self) -> dict[Place, slice]:
        """The terms of each nonzero entry."""
        found, start = {}, 0
        for place, terms in groupby(zip(self.term_field(0), self.term_field(1), strict=True)):
            found[place] = slice(start, start := start + len(list(terms)))
        return found

    @cached_property
    def spans(self) -> list[tuple[int, int, int]]:
        return list(self.fractions())


class Writer:
    """Collects terms. Exported entries that are copied in row after row give the arrays that an export would."""

    def __init__(self, operators: int, variables: int) -> None:
        self.operators, self.variables = operators, variables
        self.terms, self.monomials, self.digits = array("q"), array("q"), bytearray()

    def polynomial(self, monomials: Polynomial) -> int:
        before = len(self.monomials)
        for exponents, integer in monomials:
            self.monomials.extend(exponents)
            if -(2**63) <= integer < 2**63:
                self.monomials.extend((0, integer))
            else:
                size = (integer.bit_length() // 64 + 1) * 8
                self.monomials.extend((size, len(self.digits)))
                self.digits += integer.to_bytes(size, "little", signed=True)
        return (len(self.monomials) - before) // (self.variables + 2)

    def term(self, place: Place, powers: Sequence[Any], numerator: Polynomial, denominator: Polynomial = ()) -> None:
        """An empty denominator stands for 1."""
        try:
            self.terms.extend((*place, *powers, self.polynomial(numerator), self.polynomial(denominator)))
        except OverflowError:
            raise LimitError("an exponent is past the limit") from None

    def copy(self, place: Place, source: Arrays, origin: Place) -> None:
        """Adds the entry of `source` at `origin`."""
        if (entry := source.entries.get(origin)) is None:
            return
        terms, width = words(source.terms), self.operators + 4
        for start in range(entry.start * width, entry.stop * width, width):
            self.terms.extend((*place, *terms[start + 2 : start + width]))
        monomials, width = words(source.monomials), self.variables + 2
        for start in range(source.spans[entry.start][0] * width, source.spans[entry.stop - 1][2] * width, width):
            *exponents, size, value = monomials[start : start + width]
            self.monomials.extend((*exponents, size, len(self.digits) if size else value))
            if size:
                self.digits += source.digits[value : value + size]

    def finish(self, rows: int, columns: int) -> Arrays:
        data = self.terms.tobytes(), self.monomials.tobytes(), bytes(self.digits)
        return Arrays(rows, columns, self.operators, self.variables, *data)
