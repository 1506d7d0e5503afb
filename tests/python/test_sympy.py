"""SymPy's matrices and expressions."""

import pytest
import sympy
from sympy import Matrix, Rational, Symbol, symbols

import libore

RING = "QQ(t)[D; differential]"
t, D, z, a = symbols("t D z a")


def same(left, right):
    return (left - right).applyfunc(sympy.cancel).is_zero_matrix


def test_commutative_symbols_have_their_coefficients_on_the_left():
    F = Matrix([[D**2 + t, D / (t + 1)], [D * t, Rational(1, 2)]])
    assert libore.Matrix(RING, F) == libore.Matrix(RING, "[[D^2 + t, 1/(t + 1)*D], [t*D, 1/2]]")
    assert same(libore.Matrix(RING, F).to_sympy(), F)
    P, U = libore.popov_form(F, transformation=True, ring=RING)
    assert isinstance(P, Matrix)
    assert same(libore.multiply(U, F, ring=RING), P)
    assert libore.left_lcm(D, t * D - 1, ring=RING) == D**2
    assert libore.minimal_kernel_basis(F, ring=RING).shape == (0, 2)


def test_noncommutative_symbols_multiply_in_their_order():
    t, D = symbols("t D", commutative=False)
    assert libore.add(D * t, ring=RING) == t * D + 1
    assert libore.add((D + 1 / t) ** 2, ring=RING) == D**2 + 2 / t * D
    L = libore.right_gcd((t + 1) * D + t, ring=RING)
    assert libore.Matrix(RING, L) == libore.Matrix(RING, "[[D + t/(t + 1)]]")


def test_polynomials_with_parameters():
    F = Matrix([[z**2 - a, z / a], [z + 1, 3]])
    assert sympy.cancel(libore.determinant(F, ring=z) - F.det()) == 0
    assert libore.right_gcd(z**2 - 1, z**2 - 2 * z + 1) == z - 1
    assert libore.right_gcd(z**2 + 1, z + 1, ring="GF(2)[z]") == z + 1
    assert libore.multiply(Matrix([[1 / z + 1]]), Matrix([[z]])) == Matrix([[z + 1]])


def test_symbols_keep_their_assumptions_and_any_name():
    positive, odd = Symbol("t", positive=True), Symbol("x); y]")
    assert libore.multiply(D, positive, ring=RING) == positive * D + 1
    assert libore.multiply(odd + Symbol("v"), odd, ring=odd) == odd**2 + Symbol("v") * odd


def test_numbers_of_100000_digits():
    assert libore.right_gcd(10**100_000 * z + 1) == z + Rational(1, 10**100_000)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (0.1 * D, "floating-point"),
        (sympy.sin(t) * D, "rational function"),
        (sympy.sqrt(2) * D, "rational function"),
        (sympy.I * D, "rational function"),
        (t / (D + 1), "operator in its denominator"),
        (a * D, "has no a"),
        (t + Symbol("t", real=True), "two different symbols"),
    ],
)
def test_refusals(entry, cause):
    with pytest.raises(libore.BadInputError, match=cause):
        libore.rank(Matrix([[entry]]), ring=RING)


def test_the_ring_is_not_guessed():
    with pytest.raises(libore.BadInputError, match="ring="):
        libore.rank(Matrix([[t * D]]))
