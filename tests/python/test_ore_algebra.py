"""The optional package ore_algebra. PyPI does not have it, so these tests run only where it is installed."""

import contextlib

import pytest
from passagemath_symbolics import QQ, ZZ, matrix

import libore

OreAlgebra = pytest.importorskip("ore_algebra").OreAlgebra


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Dx", "differential"),
        ("Sx", "shift"),
        ("Fx", "difference"),
        ("Tx", "euler"),
        ("Qx", "qshift 3"),
        ("Jx", "qdifferential 3"),
    ],
)
@pytest.mark.parametrize("base", [ZZ["x"], QQ["x"].fraction_field()], ids=["polynomials", "fractions"])
def test_against_its_own_arithmetic(name, kind, base):
    algebra = OreAlgebra(base, name, q=3)
    x, X = base.gen(), algebra.gen()
    a, b = x * X + 2, X**2 + (x + 1) * X - 3
    assert libore.Matrix(algebra, a).base_ring() == libore.Ring(f"QQ(x)[{name}; {kind}]")
    assert libore.multiply(a, b) == a * b
    assert libore.left_lcm(a, b) == a.lclm(b).monic()
    assert libore.left_lcm(a, b, primitive=True).parent() is algebra
    F = matrix(algebra, [[a, b], [b, 1]])
    P, U = libore.popov_form(F, transformation=True)
    assert U * F.change_ring(U.base_ring()) == P.change_ring(U.base_ring())


def test_the_name_does_not_decide_the_kind():
    x = QQ["x"].gen()
    algebra = OreAlgebra(x.parent(), ("Dx", {x: x + 1}, {}))
    assert libore.multiply(algebra.gen(), x) == (x + 1) * algebra.gen()
    assert libore.adjoint(algebra.gen()).parent().sigma()(x) == x - 1


def test_a_parameter_below_the_variable():
    base = ZZ["q"]["x"]
    x, q, Q = base.gen(), base("q"), OreAlgebra(base, "Qx").gen()
    assert libore.multiply(Q + q, x * Q) == (Q + q) * (x * Q)


def test_a_weyl_algebra():
    algebra = OreAlgebra(QQ["x,y"].fraction_field(), "Dx", "Dy")
    # ore_algebra asks Singular for a ring that it lacks, but keeps a generic one after the first failure.
    with contextlib.suppress(NotImplementedError, IndexError):
        algebra.associated_commutative_algebra()
    (x, y), (Dx, Dy) = algebra.base_ring().gens(), algebra.gens()
    a, b = Dx * Dy + x, y / x * Dy + 1
    assert libore.multiply(a, b) == a * b
