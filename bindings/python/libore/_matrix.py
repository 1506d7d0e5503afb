"""libore's own rings and matrices. They are plain values, and hold nothing of the library."""

import operator
import sys
from array import array
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from typing import Any, Literal

from ._arrays import Arrays, Place, Writer
from ._errors import BadInputError, OreError, UnsupportedError
from ._native import MAIN_PART, Scope, fetch, finish, ore
from ._options import choice, configured, task_number

PICKLE_VERSION = 1
Products = Literal["ore", "commutative"] | None


@lru_cache(maxsize=256)
def ring_facts(description: str) -> tuple[str, int, tuple[str, ...], tuple[str, ...]]:
    with Scope() as scope:
        ring = scope.ring(description)
        variables, operators = (
            tuple(ore(kind, ring, index) for index in range(ore(kind + "_count", ring)))
            for kind in ("ring_variable", "ring_operator")
        )
        return ore("ring_text", ring), ore("ring_characteristic", ring), variables, operators


class Ring:
    """A ring of Ore polynomials, from a description such as "QQ(t)[D; differential]" or "GF(11)[x]"."""

    def __init__(self, description: "str | Ring") -> None:
        text = str(description) if isinstance(description, Ring) else description
        self._text, self._characteristic, self._variables, self._operators = ring_facts(text)

    def characteristic(self) -> int:
        """0 over QQ, and p over GF(p)."""
        return self._characteristic

    def variable_names(self) -> tuple[str, ...]:
        """The names of the variables and parameters of the coefficients."""
        return self._variables

    def operator_names(self) -> tuple[str, ...]:
        """The names of the operators. In QQ[z], the one operator is z."""
        return self._operators

    def __call__(self, element: Any, products: Products = None) -> "Matrix":
        """An element, from its text or from a number, as a matrix of size 1 by 1."""
        return Matrix(self, [[element]], products)

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Ring) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Ring({self._text!r})"

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Ring, (self._text,)


class Matrix:
    """An immutable matrix over a `Ring`.

    `entries` is a text such as "[[D^2 + t, D], [t*D, 1]]", or a list of rows of texts, integers, fractions and 1 by 1
    matrices, or a matrix of Sage or SymPy. `products` says how a text such as "D*t" is read.
    """

    _ring: Ring
    _arrays: Arrays

    def __init__(self, ring: Any, entries: Any, products: Products = None) -> None:
        from ._hosts import host_for

        host = host_for([entries], ring)
        self._ring, self._arrays = host.ring, normalized(host.take(entries, products))._arrays

    def base_ring(self) -> Ring:
        """The ring of the entries."""
        return self._ring

    def nrows(self) -> int:
        """The number of rows."""
        return self._arrays.rows

    def ncols(self) -> int:
        """The number of columns."""
        return self._arrays.columns

    def dimensions(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.nrows(), self.ncols()

    def is_zero(self) -> bool:
        """Whether all entries are zero."""
        return not self._arrays.terms

    def transpose(self) -> "Matrix":
        """The rows as columns, with the entries unchanged."""
        rows, columns = range(self.nrows()), range(self.ncols())
        return self._arranged([[(i, j) for i in rows] for j in columns], len(rows))

    def matrix_from_rows(self, rows: Iterable[int]) -> "Matrix":
        """The rows with these indices, in this order."""
        return self._part([range(self.nrows())[i] for i in rows], range(self.ncols()))

    def matrix_from_columns(self, columns: Iterable[int]) -> "Matrix":
        """The columns with these indices, in this order."""
        return self._part(range(self.nrows()), [range(self.ncols())[j] for j in columns])

    def format(self, format: Literal["text", "json", "maple", "sage", "latex"] = "text") -> str:
        """The matrix as the `ore` command prints it."""
        with Scope() as scope:
            job = ore("print", upload(scope, self), choice("format", format), scope.options())
            return fetch("result_bytes", finish(job), MAIN_PART).decode().rstrip("\n")

    def to_sage(self, ring: Any = None) -> Any:
        """The matrix over a given Sage ring with the same description, or else over a new one."""
        from ._sage import SageHost

        host = SageHost.matching(self._ring) if ring is None else SageHost(ring)
        if host.ring != self._ring:
            raise BadInputError(f"the matrix is over {self._ring}, not over {host.ring}")
        converted = host.give(self, free=False)
        if isinstance(converted, Matrix):
            raise UnsupportedError("Sage has no ring for Ore polynomials with negative powers")
        return converted

    def to_sympy(self) -> Any:
        """The matrix in commutative symbols, where each coefficient is meant to stand left of its operator."""
        from ._sympy import SympyHost

        return SympyHost([], self._ring).give(self, free=False)

    def _arranged(self, origins: Sequence[Sequence[Place]], columns: int) -> "Matrix":
        writer = writer_for(self._ring)
        for i, row in enumerate(origins):
            for j, origin in enumerate(row):
                writer.copy((i, j), self._arrays, origin)
        return wrap(self._ring, writer.finish(len(origins), columns))

    def _part(self, rows: Sequence[int], columns: Sequence[int]) -> "Matrix":
        return self._arranged([[(i, j) for j in columns] for i in rows], len(columns))

    def _diagonal(self, size: int) -> "Matrix":
        """The entry of a 1 by 1 matrix, times the identity."""
        writer = writer_for(self._ring)
        for index in range(size):
            writer.copy((index, index), self._arrays, (0, 0))
        return wrap(self._ring, writer.finish(size, size))

    def _combined(self, task: str, other: object, reflected: bool = False) -> "Matrix":
        if not isinstance(other, Matrix | Rational):
            return NotImplemented  # type: ignore[no-any-return]
        a, b = self, other if isinstance(other, Matrix) else self._ring(other)
        a, b = (b, a) if reflected else (a, b)
        # A 1 by 1 matrix stands for a multiple of the identity.
        if a.dimensions() == (1, 1):
            a = a._diagonal(b.nrows())
        elif b.dimensions() == (1, 1):
            b = b._diagonal(a.ncols())
        return main_matrix(task, a, b)

    def __getitem__(self, key: tuple[int | slice, int | slice]) -> "Matrix":
        """An entry, as a 1 by 1 matrix, or with slices a submatrix."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError("a matrix takes two indices, as in matrix[0, 1] or matrix[0, :]")
        rows, columns = (range(size)[index] for size, index in zip(self.dimensions(), key, strict=True))
        return self._part([rows] if isinstance(rows, int) else rows, [columns] if isinstance(columns, int) else columns)

    def __add__(self, other: "Matrix | int | Fraction") -> "Matrix":
        return self._combined("add", other)

    def __radd__(self, other: int | Fraction) -> "Matrix":
        return self._combined("add", other, reflected=True)

    def __sub__(self, other: "Matrix | int | Fraction") -> "Matrix":
        return self._combined("subtract", other)

    def __rsub__(self, other: int | Fraction) -> "Matrix":
        return self._combined("subtract", other, reflected=True)

    def __mul__(self, other: "Matrix | int | Fraction") -> "Matrix":
        return self._combined("multiply", other)

    def __rmul__(self, other: int | Fraction) -> "Matrix":
        return self._combined("multiply", other, reflected=True)

    def __matmul__(self, other: "Matrix") -> "Matrix":
        return main_matrix("multiply", self, other) if isinstance(other, Matrix) else NotImplemented

    def __neg__(self) -> "Matrix":
        return -1 * self

    def __pow__(self, exponent: int) -> "Matrix":
        exponent = operator.index(exponent)
        if self.nrows() != self.ncols():
            raise BadInputError("only a square matrix has powers")
        base = self if exponent >= 0 else main_matrix("inverse", self)
        power = self._ring(1)._diagonal(self.nrows())
        for bit in f"{abs(exponent):b}":
            power = main_matrix("multiply", power, power, *[base] * int(bit))
        return power

    def __eq__(self, other: object) -> bool:
        """As in Sage, a matrix equals 0 if all its entries do, and a square one may equal a multiple of 1."""
        if isinstance(other, Rational):
            if other == 0 or self.nrows() != self.ncols():
                return other == 0 and self.is_zero()
            try:
                other = normalized(self._ring(other)._diagonal(self.nrows()))
            except BadInputError:
                # The denominator is a multiple of the characteristic.
                return False
        if not isinstance(other, Matrix):
            return NotImplemented
        return self._ring == other._ring and self._arrays == other._arrays

    def __hash__(self) -> int:
        return hash((self._ring, self._arrays))

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __repr__(self) -> str:
        return self.format()

    def _latex_(self) -> str:
        return self.format("latex")

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex_()}$"

    def __getstate__(self) -> tuple[Any, ...]:
        own = self._arrays
        arrays = little_endian(own.terms), little_endian(own.monomials), own.digits
        return PICKLE_VERSION, str(self._ring), own.rows, own.columns, *arrays

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != PICKLE_VERSION:
            raise UnsupportedError(f"this pickle has version {state[0]}, which needs a newer libore")
        description, rows, columns, terms, monomials, digits = state[1:]
        self._ring = ring = Ring(description)
        sizes = rows, columns, len(ring.operator_names()), len(ring.variable_names())
        stored = Arrays(*sizes, little_endian(terms), little_endian(monomials), digits)
        self._arrays = normalized(wrap(ring, stored))._arrays


def little_endian(data: bytes) -> bytes:
    """Converts 64-bit words between this machine's byte order and the stored one, either way."""
    items = array("q", data)
    if sys.byteorder == "big":
        items.byteswap()
    return items.tobytes()


def writer_for(ring: Ring) -> Writer:
    return Writer(len(ring.operator_names()), len(ring.variable_names()))


def wrap(ring: Ring, arrays: Arrays) -> Matrix:
    """Unless the arrays are as an export gives them, the matrix must be `normalized` before a user sees it."""
    matrix = Matrix.__new__(Matrix)
    matrix._ring, matrix._arrays = ring, arrays
    return matrix


def matrix_of(job: int) -> int:
    return int(ore("result_matrix_at", finish(job), MAIN_PART, 0))


def upload(scope: Scope, matrix: Matrix) -> int:
    own = matrix._arrays
    arrays = own.terms, len(own.terms) // 8, own.monomials, len(own.monomials) // 8, own.digits, len(own.digits)
    return matrix_of(ore("import", scope.ring(str(matrix._ring)), own.rows, own.columns, *arrays, scope.options()))


def download(handle: int) -> Matrix:
    ring = Ring(ore("ring_text", ore("matrix_ring", handle)))
    arrays = Arrays(
        ore("matrix_rows", handle),
        ore("matrix_columns", handle),
        len(ring.operator_names()),
        len(ring.variable_names()),
        fetch("export_terms", handle, item_size=8),
        fetch("export_monomials", handle, item_size=8),
        fetch("export_bytes", handle),
    )
    return wrap(ring, arrays)


def normalized(matrix: Matrix) -> Matrix:
    with Scope() as scope:
        return download(upload(scope, matrix))


def handle_array(scope: Scope, matrices: Sequence[Matrix]) -> bytes:
    return array("q", [upload(scope, matrix) for matrix in matrices]).tobytes()


def main_matrix(task: str, *inputs: Matrix) -> Matrix:
    with Scope() as scope:
        job = ore("run", task_number(task), handle_array(scope, inputs), len(inputs), scope.options())
        return download(matrix_of(job))


def parsed(ring: Ring, text: str | bytes, products: Products) -> Matrix:
    data = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    with Scope() as scope:
        options = configured(scope, {"products": products})
        try:
            return download(matrix_of(ore("parse", scope.ring(str(ring)), data, len(data), options)))
        except OreError as cause:
            raise type(cause)(str(cause).replace("--products ", "products=")) from None


def twist_images(ring: Ring) -> tuple[list[Matrix], list[Matrix]]:
    """Sigma and delta of each variable, for the first operator."""
    with Scope() as scope:
        handle, variables = scope.ring(str(ring)), range(len(ring.variable_names()))
        return (
            [download(ore("ring_sigma", handle, 0, index)) for index in variables],
            [download(ore("ring_delta", handle, 0, index)) for index in variables],
        )
