"""Sage's matrices over Ore polynomial rings, over polynomial rings and over the algebras of `ore_algebra`.

Only a call that is given one of Sage's objects imports this.
"""

import json
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from importlib import import_module
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing, LaurentPolynomialRing_univariate
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure import element as sage

from ._arrays import Place, Writer
from ._errors import BadInputError, UnsupportedError
from ._hosts import Grid, Host, plain_names, system_of
from ._matrix import Matrix, Ring, twist_images, wrap, writer_for
from ._sage_field import SageField, dense, monomials


def is_ore_algebra(parent: Any) -> bool:
    return any(kind.__name__ == "OreAlgebra_generic" for kind in type(parent).__mro__)


def is_skew(parent: Any) -> bool:
    return isinstance(parent, OrePolynomialRing) or is_ore_algebra(parent)


def is_univariate(parent: Any) -> bool:
    return isinstance(parent, PolynomialRing_commutative | LaurentPolynomialRing_univariate)


def ring_of(value: Any) -> Any:
    return value.base_ring() if isinstance(value, sage.Matrix | sage.Vector) else value.parent()


def twists(parent: Any) -> list[tuple[Callable[[Any], Any] | None, Callable[[Any], Any] | None]]:
    """Sigma and delta of each operator, with None for the identity and for zero."""
    if isinstance(parent, OrePolynomialRing):
        return [(parent.twisting_morphism(), parent.twisting_derivation())]
    if is_ore_algebra(parent):
        return [(parent.sigma(index), parent.delta(index)) for index in range(parent.ngens())]
    return [(None, None)]


class SageHost(Host):
    def __init__(self, parent: Any) -> None:
        if not (is_skew(parent) or is_univariate(parent)):
            raise UnsupportedError(
                f"libore takes Ore polynomial rings and polynomial rings in one variable, not {parent}; "
                "for a matrix of coefficients, give the Ore ring as ring="
            )
        self.parent, self.base = parent, parent.base_ring()
        self.coefficients = field = SageField(self.base)
        generators = field.generators
        self.images = images = [
            (
                [field.field(sigma(self.base(x))) if sigma is not None else x for x in generators],
                [field.field(delta(self.base(x)) if delta is not None else 0) for x in generators],
            )
            for sigma, delta in twists(parent)
        ]
        moved = [[k for k, x in enumerate(generators) if sigma[k] != x or delta[k]] for sigma, delta in images]
        # A description names first the variable that its operator acts on.
        field.order.sort(key=lambda index: index not in moved[0])
        names = plain_names([*parent.variable_names(), *field.names])
        operators, self.names = names[: len(images)], names[len(images) :]
        self.domain = f"GF({field.characteristic})" if field.characteristic else "QQ"
        self.domain += f"({','.join(self.names[index] for index in field.order)})" if generators else ""
        self.printing = Ring(f"{self.domain}[{operators[0]}]")
        kinds = [self.kind(indices, *pair) for indices, pair in zip(moved, images, strict=True)]
        self.ring = Ring(self.domain + "".join(f"[{name}{kind}]" for name, kind in zip(operators, kinds, strict=True)))

    @staticmethod
    def of_values(values: Sequence[Any], ring: Any) -> "SageHost":
        """The host for the ring that is given, or else for the first ring of operators among the values."""
        if system_of(ring) == "sage":
            return host_of(ring)
        parents = [ring_of(value) for value in values if isinstance(value, sage.Element)]
        skew = [parent for parent in parents if is_skew(parent)]
        if ring is not None and not skew:
            return SageHost.matching(Ring(ring))
        candidates = skew or [parent for parent in parents if is_univariate(parent)] or parents
        if not candidates:
            raise BadInputError(f"a matrix is needed, not {', '.join(type(value).__name__ for value in values)}")
        host = host_of(candidates[0])
        if ring is not None and Ring(ring) != host.ring:
            raise BadInputError(f"a matrix is over {host.ring}, but the ring is {Ring(ring)}")
        return host

    @staticmethod
    def matching(ring: Ring) -> "SageHost":
        """The host for a new Sage ring with this description."""
        names, ground = ring.variable_names(), GF(ring.characteristic()) if ring.characteristic() else QQ
        return host_of(new_ring(ring, SageField(PolynomialRing(ground, names) if names else ground)))

    def text(self, coefficient: Any) -> str:
        writer = writer_for(self.printing)
        writer.term((0, 0), [0], *self.coefficients.split(coefficient))
        return str(json.loads(wrap(self.printing, writer.finish(1, 1)).format("json"))[0][0])

    def kind(self, moved: list[int], sigma: list[Any], delta: list[Any]) -> str:
        """The end of an operator's description, from sigma and delta of the generators."""
        if not moved:
            return ""
        if len(moved) == 1 and (named := self.named_kind(moved[0], sigma[moved[0]], delta[moved[0]])):
            return f"; {named}" + ("" if moved[0] == self.coefficients.order[0] else f" on {self.names[moved[0]]}")
        if any(delta) and sigma != self.coefficients.generators:
            raise UnsupportedError(
                "libore has no ring for a twisted derivation other than the forward difference and the q-derivative, "
                f"as in {self.parent}"
            )
        word, images = ("delta", delta) if any(delta) else ("sigma", sigma)
        return f"; {word} " + ", ".join(f"{self.names[index]}={self.text(images[index])}" for index in moved)

    def named_kind(self, index: int, sigma: Any, delta: Any) -> str | None:
        x, place = self.coefficients.generators[index], self.coefficients.order.index(index)
        if sigma == x:
            return "differential" if delta == 1 else "euler" if delta == x else None
        if sigma == x + 1:
            return "shift" if delta == 0 else "difference" if delta == 1 else None
        degree = max((exponents[place] for part in self.coefficients.split(sigma / x) for exponents, _ in part))
        if degree == 0 and (delta == 0 or delta == 1):
            return f"{'qdifferential' if delta else 'qshift'} {self.text(sigma / x)}"
        return f"mahler {degree + 1}" if delta == 0 and sigma == x ** (degree + 1) else None

    @cached_property
    def wide(self) -> Any:
        """The caller's ring, over the field of fractions of its coefficients."""
        field = self.coefficients.field
        if self.base is field:
            return self.parent
        if not isinstance(self.parent, OrePolynomialRing):
            return self.parent.change_ring(field)
        # Sage's own extend_to_fraction_field() gives a wrong derivation over a tower such as QQ[q][t].
        return new_ring(self.ring, self.coefficients, self.parent)

    def grid(self, value: Any) -> Grid | None:
        return (value.nrows(), value.ncols(), value.list()) if isinstance(value, sage.Matrix) else None

    def is_vector(self, value: Any) -> bool:
        return isinstance(value, sage.Vector) or super().is_vector(value)

    def vector(self, matrix: Any) -> Any:
        if isinstance(matrix, Matrix) or min(matrix.dimensions()) != 1:
            return matrix
        return matrix.list() if is_skew(matrix.base_ring()) else vector(matrix.base_ring(), matrix.list())

    def terms(self, element: Any) -> list[tuple[tuple[int, ...], Any]]:
        parent = sage.parent(element)
        if is_skew(parent):
            if parent is not self.parent and (other := host_of(parent).ring) != self.ring:
                raise BadInputError(f"an entry is in {other}, but the ring is {self.ring}")
            if parent.ngens() > 1:
                return monomials(element.polynomial())
            return [((power,), coefficient) for power, coefficient in enumerate(element.list()) if coefficient]
        if parent is self.parent:
            return monomials(element)
        if self.coefficients.field.has_coerce_map_from(parent):
            return [((0,) * self.parent.ngens(), element)]
        if is_univariate(self.parent) and self.wide.has_coerce_map_from(parent):
            return monomials(self.wide.coerce(element))
        raise BadInputError(f"an entry is in {parent}, which is no part of {self.parent}")

    def write(self, writer: Writer, place: Place, element: Any) -> None:
        for powers, coefficient in self.terms(element):
            writer.term(place, powers, *self.coefficients.split(coefficient))

    def give(self, matrix: Matrix, free: bool) -> Any:
        arrays, field = matrix._arrays, self.coefficients.field
        powers = [arrays.term_field(2 + index) for index in range(arrays.operators)]
        laurent = any(min(own, default=0) < 0 for own in powers)
        if laurent and is_skew(self.parent):
            return matrix
        coefficients = self.coefficients.coefficients(arrays)
        if free and not any(map(any, powers)):
            parent, values = field, [coefficients[entry.start] for entry in arrays.entries.values()]
        else:
            try:
                parent, coefficients = self.ring_for(matrix.base_ring(), coefficients, laurent)
            except UnsupportedError:
                return matrix
            values = [operator(parent, powers, coefficients, entry) for entry in arrays.entries.values()]
        entries = [parent.zero()] * (arrays.rows * arrays.columns)
        for (row, column), value in zip(arrays.entries, values, strict=True):
            entries[row * arrays.columns + column] = value
        return MatrixSpace(parent, arrays.rows, arrays.columns)(entries)

    def ring_for(self, ring: Ring, coefficients: list[Any], laurent: bool) -> tuple[Any, list[Any]]:
        """The caller's ring if it holds these coefficients, or else the nearest ring that does."""
        if ring != self.ring:
            return new_ring(ring, self.coefficients, self.parent), coefficients
        if laurent and not isinstance(self.parent, LaurentPolynomialRing_univariate):
            return LaurentPolynomialRing(self.coefficients.field, self.parent.variable_name()), coefficients
        if self.base is not self.coefficients.field:
            try:
                return self.parent, [self.base(coefficient) for coefficient in coefficients]
            except (TypeError, ValueError, ArithmeticError):
                pass
        return self.wide, coefficients


host_of = lru_cache(maxsize=16)(SageHost)


def operator(parent: Any, powers: list[list[int]], coefficients: list[Any], entry: slice) -> Any:
    if len(powers) > 1:
        terms = dict(zip(zip(*(own[entry] for own in powers), strict=True), coefficients[entry], strict=True))
        return parent(parent.associated_commutative_algebra()(terms))
    if isinstance(parent, LaurentPolynomialRing_univariate):
        return parent(dict(zip(powers[0][entry], coefficients[entry], strict=True)))
    return parent(dense(powers[0][entry], coefficients[entry]))


def new_ring(ring: Ring, coefficients: SageField, like: Any = None) -> Any:
    """The Sage ring over this field that has the sigma and delta of `ring`, of the same class as `like`."""
    field, generators = coefficients.field, coefficients.generators
    name, *others = ring.operator_names() if like is None else like.variable_names()
    places = [coefficients.order.index(index) for index in range(len(generators))]
    sigma, delta = (
        [field(sum(coefficients.coefficients(images[place]._arrays))) for place in places]
        for images in twist_images(ring)
    )
    moved = [(x, image, c) for x, image, c in zip(generators, sigma, delta, strict=True) if image != x or c]
    if is_ore_algebra(like):
        maps = {x: image for x, image, _ in moved}, {x: c for x, _, c in moved}
        built = import_module("ore_algebra").OreAlgebra(field, (name, *maps))
    elif not moved:
        built = PolynomialRing(field, name)
    elif sigma == generators:
        built = OrePolynomialRing(field, sum(c * field.derivation(x) for x, _, c in moved), name)
    else:
        # Any derivation twisted by sigma is a multiple of sigma - 1.
        morphism, (x, image, c) = field.hom(sigma[: field.ngens()]), moved[0]
        built = OrePolynomialRing(field, field.derivation(c / (image - x), twist=morphism) if c else morphism, name)
    if others or host_of(built).images != [(sigma, delta)]:
        raise UnsupportedError(f"cannot build a Sage ring like {ring} over {field}")
    return built
