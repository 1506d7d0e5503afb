"""SymPy's matrices and expressions. Only a call that is given one imports this."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import add, mul
from typing import Any

import sympy

from ._arrays import Place, Writer
from ._errors import BadInputError
from ._hosts import Grid, Host, plain_names
from ._matrix import Matrix, Ring, normalized, wrap, writer_for


class SympyHost(Host):
    """`ring` is a description, whose names are those of the symbols, or the symbol of a commutative ring."""

    def __init__(self, values: Sequence[Any], ring: Any) -> None:
        found = {symbol for value in values for symbol in getattr(value, "free_symbols", ())}
        symbols = sorted(found, key=sympy.default_sort_key)
        if ring is None and len(symbols) != 1:
            raise BadInputError(
                'the ring is not known: give it, as in ring="QQ(t)[D; differential]", or for polynomials in z as ring=z'
            )
        if ring is None or isinstance(ring, sympy.Symbol):
            self.operators = symbols if ring is None else [ring]
            self.variables = [symbol for symbol in symbols if symbol not in self.operators]
            name, *names = plain_names([str(symbol) for symbol in self.operators + self.variables])
            self.ring = Ring(f"QQ({','.join(names)})[{name}]" if names else f"QQ[{name}]")
            return
        self.ring = Ring(ring)
        named = {str(symbol): symbol for symbol in symbols}
        if len(named) < len(symbols):
            twice = next(symbol for symbol in symbols if named[str(symbol)] != symbol)
            raise BadInputError(f"two different symbols are named {twice}")
        # A name that the input lacks commutes if the others do.
        new = {} if all(symbol.is_commutative for symbol in symbols) else {"commutative": False}
        self.variables, self.operators = (
            [named.pop(name) if name in named else sympy.Symbol(name, **new) for name in names]
            for names in (self.ring.variable_names(), self.ring.operator_names())
        )
        if named:
            raise BadInputError(f"the ring {self.ring} has no {', '.join(named)}: list it among the variables")

    def grid(self, value: Any) -> Grid | None:
        return (value.rows, value.cols, list(value)) if isinstance(value, sympy.MatrixBase) else None

    def write(self, writer: Writer, place: Place, element: Any) -> None:
        element = element.as_expr() if isinstance(element, sympy.Poly) else element
        if not isinstance(element, sympy.Expr):
            raise BadInputError(f"an entry must be a SymPy expression, not {type(element).__name__}")
        if all(symbol.is_commutative for symbol in self.operators):
            self.write_commutative(writer, place, element)
        else:
            writer.copy(place, self.evaluated(element)._arrays, (0, 0))

    def evaluated(self, element: Any) -> Matrix:
        """An expression in noncommutative symbols, whose products are Ore products."""
        base, exponent = element.as_base_exp()
        if not element.has(*self.operators) or base in self.operators:
            writer = writer_for(self.ring)
            self.write_commutative(writer, (0, 0), element)
            return normalized(wrap(self.ring, writer.finish(1, 1)))
        if element.is_Add or element.is_Mul:
            combined: Matrix = reduce(add if element.is_Add else mul, map(self.evaluated, element.args))
            return combined
        if element.is_Pow and exponent.is_Integer:
            return self.evaluated(base) ** int(exponent)
        raise BadInputError(f"{element} is not a polynomial in the operators")

    def write_commutative(self, writer: Writer, place: Place, element: Any) -> None:
        if element.has(sympy.Float):
            raise BadInputError(f"{element} holds a floating-point number; write it as a Rational")
        count, symbols = len(self.operators), self.operators + self.variables
        commuting = [symbol if symbol.is_commutative else sympy.Dummy(symbol.name) for symbol in symbols]
        numerators = defaultdict(list)
        for term in sympy.Add.make_args(element.xreplace(dict(zip(symbols, commuting, strict=True)))):
            numerator, denominator = term.as_numer_denom()
            numerators[denominator].append(numerator)
        for denominator, group in numerators.items():
            try:
                above, below = (sympy.Poly(part, *commuting, domain="ZZ") for part in (sympy.Add(*group), denominator))
            except sympy.polys.polyerrors.BasePolynomialError:
                raise BadInputError(f"{element} is not a rational function with rational coefficients") from None
            if below.is_zero:
                raise BadInputError(f"a denominator of {element} is zero")
            lowest, *others = {exponents[:count] for exponents in below.monoms()}
            if others:
                raise BadInputError(f"{element} has an operator in its denominator")
            divisor = [(exponents[count:], int(integer)) for exponents, integer in below.terms()]
            by_power = defaultdict(list)
            for exponents, integer in above.terms():
                by_power[exponents[:count]].append((exponents[count:], int(integer)))
            for powers, monomials in by_power.items():
                if not above.is_zero:
                    writer.term(place, [a - b for a, b in zip(powers, lowest, strict=True)], monomials, divisor)

    def give(self, matrix: Matrix, free: bool) -> Any:
        arrays = matrix._arrays
        monomials = [
            sympy.Mul(sympy.Integer(integer), *map(pow, self.variables, exponents))
            for integer, exponents in zip(arrays.integers(), arrays.exponents(range(arrays.variables)), strict=True)
        ]
        terms = [
            sympy.Mul(
                sympy.Add(*monomials[start:middle]),
                1 / sympy.Add(*monomials[middle:end]) if middle < end else sympy.S.One,
                *map(pow, self.operators, powers),
            )
            for (start, middle, end), powers in zip(arrays.fractions(), arrays.powers(), strict=True)
        ]
        converted = sympy.zeros(arrays.rows, arrays.columns)
        for place, entry in arrays.entries.items():
            converted[place] = sympy.Add(*terms[entry])
        return converted
