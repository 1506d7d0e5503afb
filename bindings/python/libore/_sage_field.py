"""Sage's fields of rational functions, however they were built: at once or as a tower."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ._arrays import Arrays, Polynomial
from ._errors import UnsupportedError


def is_polynomial_ring(parent: Any) -> bool:
    return isinstance(parent, PolynomialRing_commutative | MPolynomialRing_base)


def monomials(polynomial: Any) -> list[tuple[tuple[int, ...], Any]]:
    """The exponents and the coefficient of each monomial, in one variable or in several."""
    if isinstance(polynomial.parent(), MPolynomialRing_base):
        return [(tuple(exponents), coefficient) for exponents, coefficient in polynomial.dict().items()]
    return [((exponent,), coefficient) for exponent, coefficient in polynomial.dict().items()]


def dense(exponents: Sequence[int], coefficients: list[Any], zero: Any = 0) -> list[Any]:
    """The list of all coefficients, lowest first, from the nonzero ones by falling exponent."""
    if len(coefficients) == exponents[0] + 1:
        return coefficients[::-1]
    full = [zero] * (exponents[0] + 1)
    for exponent, coefficient in zip(exponents, coefficients, strict=True):
        full[exponent] = coefficient
    return full


class SageField:
    """The field of fractions of `base`. Its generators are listed from the outermost ring inwards.

    `order[k]` is the generator that is libore's variable k.
    """

    def __init__(self, base: Any) -> None:
        self.layers: list[Any] = []
        ground = base
        while True:
            if isinstance(ground, RationalFunctionField):
                ground = ground.field()
            elif isinstance(ground, FractionField_generic):
                ground = ground.ring()
            elif is_polynomial_ring(ground):
                self.layers.append(ground)
                ground = ground.base_ring()
            else:
                break
        if ground is not ZZ and not (ground.is_field() and ground.is_prime_field()):
            raise UnsupportedError(f"the constants must be QQ, ZZ or GF(p) for a prime p, not {ground}")
        self.ground, self.field = ground, base.fraction_field()
        self.characteristic = int(ground.characteristic())
        self.names = [name for layer in self.layers for name in layer.variable_names()]
        self.generators = [self.field(generator) for layer in self.layers for generator in layer.gens()]
        self.order = list(range(len(self.names)))

    @cached_property
    def flat(self) -> Any:
        """The same field, built at once."""
        return PolynomialRing(self.ground.fraction_field(), len(self.names), "v").fraction_field()

    def flattened(self, element: Any, generators: Sequence[Any]) -> Any:
        parent = element.parent()
        if not generators:
            return self.flat(element)
        if not is_polynomial_ring(parent):
            return self.flattened(element.numerator(), generators) / self.flattened(element.denominator(), generators)
        own, inner = generators[: parent.ngens()], generators[parent.ngens() :]
        terms = (self.flattened(c, inner) * prod(map(pow, own, exponents)) for exponents, c in monomials(element))
        return sum(terms, self.flat.zero())

    def split(self, element: Any) -> tuple[Polynomial, Polynomial]:
        """A numerator and a denominator with integer coefficients."""
        element = self.field(element)
        if not self.layers:
            if self.characteristic:
                return [((), int(element))], []
            return [((), int(element.numerator()))], [((), int(element.denominator()))]
        if len(self.layers) > 1:
            element = self.flattened(element, self.flat.gens())
        parts = [element.numerator(), element.denominator()]
        if not self.characteristic:
            scale = ZZ(parts[0].denominator()).lcm(ZZ(parts[1].denominator()))
            parts = [part * scale for part in parts]
        above, below = (
            [([exponents[index] for index in self.order], int(c)) for exponents, c in monomials(part)] for part in parts
        )
        return above, below

    def nested(self, items: Sequence[tuple[tuple[int, ...], int]], depth: int = 0) -> Any:
        """The polynomial with these monomials, in the ring at this depth of the tower."""
        layer = self.layers[depth]
        count, several = layer.ngens(), isinstance(layer, MPolynomialRing_base)
        if depth == len(self.layers) - 1:
            return layer(dict(items) if several else {exponents[0]: integer for exponents, integer in items})
        groups = defaultdict(list)
        for exponents, integer in items:
            groups[exponents[:count] if several else exponents[0]].append((exponents[count:], integer))
        return layer({key: layer.base_ring()(self.nested(group, depth + 1)) for key, group in groups.items()})

    def coefficients(self, arrays: Arrays) -> list[Any]:
        """The coefficient of each term: an element of the field, or a Python integer."""
        integers = arrays.integers()
        if not self.layers:
            if not any(arrays.term_field(arrays.operators + 3)):
                return integers
            return [integers[a] if b == c else QQ((integers[a], integers[b])) for a, b, c in arrays.fractions()]
        ring = self.layers[0]
        if arrays.variables == 1 and not isinstance(ring, MPolynomialRing_base):
            # Sage builds a polynomial over QQ much sooner from one over ZZ than from a list.
            exponents, direct = arrays.monomial_field(0), ring if self.characteristic else ring.change_ring(ZZ)

            def polynomial(start: int, end: int) -> Any:
                return ring(direct(dense(exponents[start:end], integers[start:end])))
        else:
            places = [self.order.index(generator) for generator in range(len(self.order))]
            items = list(zip(arrays.exponents(places), integers, strict=True))

            def polynomial(start: int, end: int) -> Any:
                return self.nested(items[start:end])

        field = ring.fraction_field()
        fraction, one = type(field.one()), ring.one()

        def quotient(above: Any, below: Any) -> Any:
            if below.is_constant() and (len(self.layers) > 1 or self.ground is not ZZ):
                return field(above) if below.is_one() else field(above * ~below.constant_coefficient())
            # The library has cancelled all it can, so Sage need not look for a common factor.
            return fraction(field, above, below, coerce=False, reduce=len(self.layers) > 1)

        found = [quotient(polynomial(a, b), polynomial(b, c) if b < c else one) for a, b, c in arrays.fractions()]
        return found if field is self.field else [self.field(element) for element in found]
