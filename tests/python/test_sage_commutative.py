"""Commutative matrices, against Sage's own methods of the same names, on seeded random input."""

import random
from collections import Counter

import pytest
from passagemath_symbolics import GF, QQ, ZZ, matrix

import libore

FIELDS = [GF(2), GF(3), GF(5), GF(65537), GF(2**61 - 1), QQ]
CASES = 24


def problems(field):
    """Matrices of planted rank, each with a side and with shifts for the form and for the kernel."""
    draw, ring, seen = random.Random(int(field.characteristic())), field["z"], Counter()

    def block(rows, columns):
        entries = [ring([draw.randint(-4, 4) for _ in range(draw.randint(0, 3))]) for _ in range(rows * columns)]
        return matrix(ring, rows, columns, entries)

    for case in range(CASES):
        m, n = draw.randint(1, 4), draw.randint(1, 4)
        inner = draw.randint(1, 4)
        F, row_wise = block(m, inner) * block(inner, n), case % 3 > 0
        spread = draw.choice([0, 2, 9])
        shifts, dual = (
            [draw.randint(-spread, spread) for _ in range(size)] for size in ((n, m) if row_wise else (m, n))
        )
        seen.update(deficient=F.rank() < min(m, n), full=F.rank() == min(m, n), shifted=len(set(shifts)) > 1)
        yield F, row_wise, shifts, dual
    assert min(seen[kind] for kind in ("deficient", "full", "shifted")) >= 3


each_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field.characteristic()))


@each_field
def test_forms(field):
    for F, row_wise, shifts, _ in problems(field):
        how = {"shifts": shifts, "row_wise": row_wise}
        P, U = libore.popov_form(F, transformation=True, **how)
        assert P == F.popov_form(**how) == (U * F if row_wise else F * U)
        assert P.parent() is F.parent()
        assert U.det().degree() == 0
        assert libore.popov_form(F, include_zero_vectors=False, **how) == F.popov_form(
            include_zero_vectors=False, **how
        )
        W = libore.weak_popov_form(F, ordered=True, **how)
        assert W.is_weak_popov(ordered=True, **how)
        assert W.popov_form(**how) == P
        W = libore.reduced_form(F, include_zero_vectors=False, **how)
        assert W.is_reduced(include_zero_vectors=False, **how)
        assert libore.hermite_form(F) == F.hermite_form()
        assert libore.hermite_form(F, include_zero_rows=False) == F.hermite_form(include_zero_rows=False)
        assert libore.rank(F) == F.rank()
        assert libore.rank_profile(F) == (list(F.pivot_rows()), list(F.pivots()))
        assert not F.is_square() or libore.determinant(F) == F.det()


@each_field
def test_kernels_and_approximants(field):
    for F, row_wise, _, shifts in problems(field):
        how = {"shifts": shifts, "row_wise": row_wise, "normal_form": True}
        assert libore.minimal_kernel_basis(F, **how) == F.minimal_kernel_basis(**how)
        order = list(range(1, 1 + F.dimensions()[row_wise]))
        assert libore.minimal_approximant_basis(F, order, **how) == F.minimal_approximant_basis(order, **how)


@pytest.mark.parametrize("field", [GF(2), QQ], ids=str)
def test_predicates_and_degrees(field):
    outcomes = Counter()
    for F, row_wise, shifts, _ in problems(field):
        how = {"shifts": shifts, "row_wise": row_wise}
        P, H = F.popov_form(**how), F.hermite_form()
        for M in (F, P, P[::-1, :] if row_wise else P[:, ::-1], H, H[::-1, ::-1]):
            side = {"row_wise": row_wise}
            for name, keywords in [
                ("is_popov", how),
                ("is_popov", how | {"up_to_permutation": True, "include_zero_vectors": False}),
                ("is_weak_popov", how),
                ("is_weak_popov", how | {"ordered": True}),
                ("is_reduced", how | {"include_zero_vectors": False}),
                ("is_hermite", side),
                ("is_hermite", side | {"lower_echelon": True}),
            ]:
                expected = getattr(M, name)(**keywords)
                assert getattr(libore, name)(M, **keywords) == expected, (name, keywords, M)
                outcomes[name, expected] += 1
        assert libore.leading_positions(F, return_degree=True, **how) == F.leading_positions(return_degree=True, **how)
        assert libore.leading_matrix(F, **how) == F.leading_matrix(**how)
        degrees = "row_degrees" if row_wise else "column_degrees"
        assert getattr(libore, degrees)(F, shifts) == getattr(F, degrees)(shifts)
    assert len(outcomes) == 8


def test_division_and_reduction():
    z = QQ["z"].gen()
    A, B = matrix([[z**3, 2], [z / 3, z**4 + 1]]), matrix([[z**2 + 1, z], [3, z**2]])
    assert libore.right_quo_rem(A, B) == A.right_quo_rem(B)
    assert libore.left_quo_rem(A, B) == A.left_quo_rem(B)
    assert libore.reduce(A, B, [0, 3], return_quotient=True) == A.reduce(B, [0, 3], return_quotient=True)


def test_other_constants():
    z = ZZ["z"].gen()
    assert libore.popov_form(matrix([[2 * z + 1]])) == matrix([[z + QQ((1, 2))]])
    K = QQ["a,b"].fraction_field()
    (a, b), z = K.gens(), K["z"].gen()
    F = matrix([[a * z + 1, z / b], [z**2, a - b]])
    assert libore.popov_form(F) == F.popov_form()
