"""Sage's Ore rings: how they are recognised, and what comes back in them."""

import random

import pytest
from passagemath_symbolics import GF, QQ, RR, SR, ZZ, FunctionField, LaurentPolynomialRing, Zmod, matrix, vector
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

import libore


def fractions(base, names):
    return base[names].fraction_field()


def deriving(K, *values):
    twist = sum(value(*K.gens()) * K.derivation(x) for value, x in zip(values, K.gens(), strict=False))
    return OrePolynomialRing(K, twist, "X")


def moving(K, images, factor=None):
    sigma = K.hom(images(*K.gens()))
    return OrePolynomialRing(K, K.derivation(factor(*K.gens()), twist=sigma) if factor else sigma, "X")


T, TQ = fractions(QQ, "t"), fractions(QQ, "t,q")
TOWER = fractions(fractions(QQ, "q"), "t")
RINGS = [
    ("QQ(t)[X; differential]", deriving(T, lambda t: 1)),
    ("QQ(t)[X; differential]", deriving(fractions(ZZ, "t"), lambda t: 1)),
    ("QQ(t)[X; differential]", OrePolynomialRing(field := FunctionField(QQ, "t"), field.derivation(), "X")),
    ("GF(2)(t)[X; differential]", deriving(fractions(GF(2), "t"), lambda t: 1)),
    ("GF(7)(t)[X; shift]", moving(fractions(GF(7), "t"), lambda t: [t + 1])),
    (f"GF({2**61 - 1})(t)[X; euler]", deriving(fractions(GF(2**61 - 1), "t"), lambda t: t)),
    ("QQ(t)[X; euler]", deriving(T, lambda t: t)),
    ("QQ(t)[X; shift]", moving(T, lambda t: [t + 1])),
    ("QQ(t)[X; difference]", moving(T, lambda t: [t + 1], lambda t: 1)),
    ("QQ(t)[X; qshift 1/3]", moving(T, lambda t: [t / 3])),
    ("QQ(t)[X; qdifferential 3]", moving(T, lambda t: [3 * t], lambda t: 1 / (2 * t))),
    ("QQ(t)[X; mahler 2]", moving(T, lambda t: [t**2])),
    ("QQ(t)[X; sigma t=t-2]", moving(T, lambda t: [t - 2])),
    ("QQ(t,q)[X; qshift q]", moving(TQ, lambda t, q: [q * t, q])),
    ("QQ(q,t)[X; shift]", moving(TQ, lambda t, q: [t, q + 1])),
    ("GF(5)(q,t)[X; differential]", deriving(fractions(GF(5), "t,q"), lambda t, q: 0, lambda t, q: 1)),
    ("QQ(t,q)[X; sigma t=t+1, q=2*q]", moving(TQ, lambda t, q: [t + 1, 2 * q])),
    ("QQ(t,q)[X; delta t=1, q=q]", deriving(TQ, lambda t, q: 1, lambda t, q: q)),
    ("QQ(t,q)[X; qshift q]", moving(TOWER, lambda t: [TOWER("q") * t])),
]
A = RINGS[0][1]
X, t = A.gen(), T.gen()
each_ring = pytest.mark.parametrize(("description", "ring"), RINGS, ids=[description for description, _ in RINGS])


def operator(ring, draw, order=1):
    """With a denominator, and with every variable."""
    K = ring.base_ring()
    x, y = K.gens()[0], K(K.base_ring().gen()) if K is TOWER else K.gens()[-1]
    lower = [draw.randint(1, 3) * x + draw.randint(0, 2) * y + draw.randint(-3, 3) for _ in range(order)]
    return ring([*lower, 1 / (3 * y + draw.randint(1, 3))])


@each_ring
def test_rings_are_recognised_and_products_agree(description, ring):
    draw = random.Random(description)
    M = matrix(ring, [[operator(ring, draw), 0], [operator(ring, draw, 2), 1]])
    own = libore.Matrix(ring, M)
    assert own.base_ring() == libore.Ring(description)
    assert own.to_sage(ring) == M
    assert libore.Matrix(None, own.to_sage()) == own
    square = libore.multiply(M, M)
    assert square.base_ring() is ring
    assert square == M * M


@each_ring
def test_gcd_and_lcm_agree_with_sages(description, ring):
    draw = random.Random(description)
    a, b, common = (operator(ring, draw) for _ in range(3))
    assert libore.left_lcm(a, b) == libore.left_lcm([a, b]) == a.left_lcm(b)
    assert libore.right_gcd(a * common, b * common) == (a * common).right_gcd(b * common)
    assert libore.right_quo_rem(a * common + 1, b) == (a * common + 1).right_quo_rem(b)
    assert libore.left_lcm(a, ring.zero()) == 0


def test_a_form_comes_back_in_the_callers_ring():
    F = matrix([[X**2 + t, X], [t * X**3, t * X**2 + 1]])
    P, U = libore.popov_form(F, transformation=True)
    assert P.parent() is U.parent() is F.parent()
    assert U * F == P
    assert libore.minimal_kernel_basis(F).dimensions() == (0, 2)
    assert libore.leading_matrix(F).base_ring() is T


@pytest.mark.parametrize("base", [QQ["t"], ZZ["t"], QQ["t,q"], QQ["q"]["t"], fractions(QQ, "q")["t"]], ids=str)
def test_polynomial_coefficients_widen_only_where_they_must(base):
    x = base.gens()[0]
    ring = OrePolynomialRing(base, base.derivation(x), "X")
    L = 2 * x * ring.gen() + 4
    assert libore.right_gcd(L, primitive=True) == x * ring.gen() + 2
    assert libore.right_gcd(L, primitive=True).parent() is ring
    monic = libore.right_gcd(L)
    assert monic.base_ring() is base.fraction_field()
    assert monic.list() == [2 / x, 1]
    assert libore.left_lcm(monic, L) == monic
    assert monic * x == x * monic + 1


def test_a_ring_that_sage_cannot_widen_keeps_libores_matrix():
    inner = QQ["q"]
    base = inner["t"]
    ring = OrePolynomialRing(base, base.hom([base.gen()], base_map=inner.hom([inner.gen() + 1])), "X")
    assert libore.right_gcd(base("q") * ring.gen() + 1) == libore.Matrix("QQ(q,t)[X; shift]", "[[X + 1/q]]")


def test_the_adjoint_of_a_shift_lies_in_the_adjoint_ring():
    S = moving(T, lambda t: [t + 1]).gen()
    a, b = t * S + 1, S**2 + t**2
    assert libore.adjoint(a).parent().twisting_morphism()(t) == t - 1
    assert libore.adjoint(a * b).list() == libore.multiply(libore.adjoint(b), libore.adjoint(a)).list()


def test_negative_powers():
    z = LaurentPolynomialRing(QQ, "z").gen()
    assert libore.multiply(matrix([[z**-2 + 1]]), matrix([[z / 3]])) == matrix([[z**-1 / 3 + z / 3]])
    S = moving(T, lambda t: [t + 1]).gen()
    assert libore.multiply(matrix([[S]]), "[[X^(-2)]]") == libore.Matrix(S.parent(), "[[X^(-1)]]")


def test_first_order_systems_and_vectors():
    companion = matrix(T, [[0, 1], [2 / t**2, 0]])
    solutions = libore.rational_solutions(companion, first_order=True, ring=A)
    assert solutions.base_ring() is T
    assert solutions.row_space() == matrix([[t**2, 2 * t], [1 / t, -1 / t**2]]).row_space()
    assert libore.uncouple(companion, first_order=True, ring=A) == X**2 - 2 / t**2
    assert libore.apply(matrix([[X, t]]), vector([t**2, 1])) == vector([3 * t])
    z = QQ["z"].gen()
    assert libore.solve_left(matrix([[z, 1], [0, 1]]), vector([z**2, 0])) == vector([z, -z])


def test_sages_numbers_serve_as_options_and_as_scalars():
    own = libore.Matrix("QQ(t)[X; differential]", [[QQ((1, 2)), "X"]])
    assert own * QQ((2, 3)) == ZZ(2) * libore.Matrix(own.base_ring(), "[[1/6, X/3]]")
    assert libore.popov_form(own, shifts=vector([5, 0]), threads=ZZ(1), time_limit=RR(60)) == 2 * own


def test_numbers_of_100000_digits():
    huge = ZZ(10) ** 100_000 + 1
    L = (huge * t + 1) * X - t / huge
    assert libore.right_gcd(L) == L.right_monic()


def test_names_are_no_syntax():
    K = fractions(QQ, "θ")
    ring = OrePolynomialRing(K, K.derivation(), "v")
    assert libore.multiply(ring.gen(), K.gen()) == K.gen() * ring.gen() + 1
    for names in (("QQ", "GF"), ("on", "shift"), ("sigma", "Matrix"), ("e", "I")):
        K = fractions(QQ, names[0])
        ring = OrePolynomialRing(K, K.hom([K.gen() + 2]), names[1])
        assert libore.multiply(ring.gen(), K.gen()) == (K.gen() + 2) * ring.gen()


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (
            OrePolynomialRing(field := GF(9, "a"), field.frobenius_endomorphism(), "X").gen(),
            "Finite Field in a of size 3",
        ),
        (RR["z"].gen(), "Real Field"),
        (Zmod(6)["z"].gen(), "modulo 6"),
        (matrix([[QQ["x,y"].gen()]]), "Multivariate Polynomial Ring in x, y"),
        (matrix([[SR.var("x")]]), "Symbolic Ring"),
        (matrix([[t]]), "ring="),
        (moving(T, lambda t: [t + 1], lambda t: t).gen(), "twisted derivation"),
    ],
)
def test_other_rings_are_refused_by_name(value, cause):
    with pytest.raises(libore.UnsupportedError, match=cause):
        libore.rank(value)


def test_rings_do_not_mix():
    S = moving(T, lambda t: [t + 1]).gen()
    for other in (S, T["X"].gen(), GF(7)(1), RR(1)):
        with pytest.raises(libore.BadInputError, match="an entry is in"):
            libore.add(X, other)
    with pytest.raises(libore.BadInputError, match="but the ring is"):
        libore.rank(X, ring="QQ(t)[X; shift]")
