"""Each function, against its defining identity or a value found by hand."""

from fractions import Fraction

import pytest

import libore
from libore import Matrix, Ring, _call
from problems import DIFFERENTIAL as R
from project import interface_table

D, t = R("D"), R("t")
SHIFT, PLAIN = Ring("QQ(n)[S; shift]"), Ring("QQ[z]")
S, n, z = SHIFT("S"), SHIFT("n"), PLAIN("z")
F = Matrix(R, [[D**2 + t, D], [t * D, t + 1], [D**2 + t * D + t, D + t + 1]])
SQUARE = F[:2, :]
UNIMODULAR = Matrix(R, [[1, D], [t, t * D + 1]])
CHECKS = {}


def check(function):
    CHECKS[function.__name__] = function
    return function


@check
def popov_form():
    P, U = libore.popov_form(F, True, [0, 3])
    assert U * F == P
    assert libore.popov_form(F, shifts=[0, 3], include_zero_vectors=False) == P[:2, :]
    P, U = libore.popov_form(F, transformation=True, row_wise=False)
    assert F * U == P


@check
def weak_popov_form():
    W, U = libore.weak_popov_form(F, transformation=True, ordered=True)
    assert U * F == W
    assert libore.leading_positions(W) == [0, 1, -1]


@check
def reduced_form():
    W, U = libore.reduced_form(UNIMODULAR, transformation=True)
    assert U * UNIMODULAR == W
    assert libore.row_degrees(W) == [0, 0]


@check
def hermite_form():
    H, U = libore.hermite_form(F, False, True)
    assert U * F == H
    assert (H.dimensions(), H[0, 0], H[1, 0]) == ((2, 2), R(1), R(0))


@check
def minimal_kernel_basis():
    assert libore.minimal_kernel_basis(F) == Matrix(R, [[-1, -1, 1]])
    assert libore.minimal_kernel_basis(F, row_wise=False).dimensions() == (2, 0)


@check
def minimal_approximant_basis():
    assert libore.minimal_approximant_basis(Matrix(PLAIN, [[1], [1 + z]]), 2) == Matrix(
        PLAIN, [[z + 1, -1], [1, z - 1]]
    )


@check
def order_basis():
    answer = libore.order_basis(F, 2)
    assert answer.basis * F == answer.residual * D**2


@check
def ffreduce():
    answer = libore.ffreduce(F, order=[2, 2])
    assert answer.basis * F == answer["residual"] * D**2
    assert answer.order == [2, 2]


@check
def rank():
    assert libore.rank(F) == libore.rank(F.format(), ring=R) == 2


@check
def rank_profile():
    assert libore.rank_profile(Matrix(R, [[0, 0], [0, D], [0, t]])) == ([1], [1])


@check
def is_popov():
    assert libore.is_popov(Matrix(R, [[D, t], [1, D]]))
    assert not libore.is_popov(Matrix(R, [[t * D, t], [1, D]]))


@check
def is_weak_popov():
    assert libore.is_weak_popov(Matrix(R, [[1, D], [t * D, 1]]))
    assert not libore.is_weak_popov(Matrix(R, [[1, D], [D, D]]))


@check
def is_reduced():
    assert libore.is_reduced(Matrix(R, [[1, D], [D, D]]))
    assert not libore.is_reduced(UNIMODULAR)


@check
def is_hermite():
    assert libore.is_hermite(Matrix(R, [[1, D], [0, D**2]]))
    assert not libore.is_hermite(Matrix(R, [[1, D], [0, D]]))


@check
def is_unimodular():
    assert libore.is_unimodular(UNIMODULAR)
    assert not libore.is_unimodular(SQUARE)


@check
def leading_matrix():
    assert libore.leading_matrix(SQUARE) == Matrix(R, [[1, 0], [t, 0]])


@check
def leading_positions():
    assert libore.leading_positions(SQUARE, [0, 1], return_degree=True) == ([1, 1], [1, 0])


@check
def row_degrees():
    assert libore.row_degrees(F) == [2, 1, 2]


@check
def column_degrees():
    assert libore.column_degrees(F) == [2, 1]


@check
def right_gcd():
    a, b = (D + t) * (D - 1), D * (D - 1)
    G, (u, v) = libore.right_gcd(a, b, cofactors=True)
    assert G == u * a + v * b == D - 1


@check
def left_lcm():
    L, (u, v) = libore.left_lcm(D, t * D - 1, cofactors=True)
    assert L == u * D == v * (t * D - 1) == D**2


@check
def left_gcd():
    assert libore.left_gcd((D + t) * (D - t), (D + t) * D) == D + t


@check
def right_lcm():
    L, (u, v) = libore.right_lcm(D, D + t, cofactors=True)
    assert L == D * u == (D + t) * v
    assert libore.row_degrees(L) == [2]


@check
def are_coprime():
    assert libore.are_coprime(D, D + 1)
    assert not libore.are_coprime(D, (D + t) * D)


@check
def add():
    assert libore.add(D, t, "1") == R("D + t + 1")


@check
def subtract():
    assert libore.subtract(D, t) == R("D - t")


@check
def multiply():
    assert libore.multiply(D, t, D) == R("t*D^2 + D")


@check
def adjoint():
    A = libore.adjoint(Matrix(R, [[t * D, 1]]))
    assert A.dimensions() == (2, 1)
    assert libore.adjoint(A) == Matrix(R, [[t * D, 1]])


@check
def right_quo_rem():
    assert libore.right_quo_rem(D**2, D + t) == (D - t, t**2 - 1)


@check
def left_quo_rem():
    assert libore.left_quo_rem(D**2, D + t) == (D - t, t**2 + 1)


@check
def inverse():
    assert libore.inverse(UNIMODULAR) * UNIMODULAR == UNIMODULAR**0


@check
def reduce():
    assert libore.reduce(D**2, D + t, return_quotient=True) == (D - t, t**2 - 1)


@check
def solve_left():
    assert libore.solve_left(SQUARE, F[2, :]) == Matrix(R, [[1, 1]])


@check
def solve_right():
    assert libore.solve_right(SQUARE, SQUARE * UNIMODULAR) == UNIMODULAR


@check
def apply():
    assert libore.apply(SQUARE, ["t^2", 1]) == Matrix(R, [[t**3 + 2], [2 * t**2 + t + 1]])


@check
def full_rank_decomposition():
    A = Matrix(SHIFT, [[1, n], [1 + S, n]])
    answer = libore.full_rank_decomposition(A)
    assert answer.factor * answer.form == A


@check
def subresultants():
    found = libore.subresultants((S**2 + n) * (S + 1), (S + n) * (S + 1))
    assert not found[0]
    assert libore.popov_form(found[1]) == S + 1


@check
def determinant():
    assert libore.determinant(Matrix(PLAIN, [[z, 1], [2, z]])) == z**2 - 2


@check
def determinant_degree():
    assert libore.determinant_degree(SQUARE) == 2


@check
def verify():
    P, U = libore.popov_form(F, transformation=True)
    assert libore.verify("popov", F, P, U)
    wrong = libore.verify("popov", D, D**2)
    assert not wrong
    assert wrong.reason
    pade = Matrix(PLAIN, [[-1], [1 + z + 2 * z**2]])
    basis = libore.order_basis(pade, degree_type=[2, 1]).basis
    assert libore.verify("order-basis", pade, basis, degree_type=[2, 1])


@check
def eg_eliminate():
    A = Matrix(SHIFT, [[S, n], [S**2, (n + 1) * S]])
    answer = libore.eg_eliminate(A, end="trailing", transformation=True)
    assert answer.rank == 1
    assert answer.transformation * A == answer.form


@check
def desingularize():
    assert libore.desingularize((n - 3) * S - 1, start=0).singular_points == [3]


@check
def unroll():
    assert libore.unroll(S**2 - S - 1, [[0], [1]], terms=2, skip=10) == Matrix(SHIFT, [[55], [89]])


@check
def rational_solutions():
    assert libore.rational_solutions(t * D + 2) == R("1/t^2")
    assert libore.rational_solutions(D - 1, rhs="1 - t") == Matrix(R, [[t, 1]])


@check
def polynomial_solutions():
    assert libore.polynomial_solutions("[[3/t]]", first_order=True, ring=R) == t**3


@check
def power_series_solutions():
    assert libore.power_series_solutions(D - 1, terms=3, point=1) == R("1 + (t - 1) + (t - 1)^2/2")


@check
def laurent_series_solutions():
    assert libore.laurent_series_solutions(t * D + 1 - t, terms=2) == R("1/t + 1 + t/2")


@check
def universal_denominator():
    u = libore.universal_denominator(t * D + 2)
    assert libore.polynomial_solutions((t * D + 2) * u**-1).nrows() == 1


@check
def degree_bound():
    assert libore.degree_bound(t * D - 7) >= 7


@check
def lift_solve():
    A, b = Matrix(PLAIN, [[z, 1], [2, z]]), Matrix(PLAIN, [[1], [0]])
    assert libore.lift_solve(A, b) == (Matrix(PLAIN, [[z], [-2]]), z**2 - 2)


@check
def first_order_system():
    answer = libore.first_order_system(D**2 - t)
    assert not libore.reduce((D - answer.system) * answer.to_first_order, D**2 - t)
    assert answer.dimension == 2


@check
def solution_dimension():
    assert libore.solution_dimension(SQUARE) == 2


@check
def uncouple():
    assert libore.uncouple([[0, 1], [t, 0]], 1, first_order=True) == R("D^2 - 1/t*D - t")


@pytest.mark.parametrize(
    ("task", "name"), [(task, name) for task, row in interface_table().items() for name in row["Python"]]
)
def test_function(task, name, monkeypatch):
    """The check passes, and it reaches the task that the manual's table gives."""
    tasks, perform = [], _call.perform
    monkeypatch.setattr(_call, "perform", lambda *call: tasks.append(call[0]) or perform(*call))
    CHECKS[name]()
    assert task in tasks


def test_the_table_lists_every_function():
    listed = {name for row in interface_table().values() for name in row["Python"]}
    assert listed == set(CHECKS) == {name for name in libore.__all__ if name.islower()} - {"run"}


def test_run_tells_how_the_answer_was_found():
    answer = libore.run("popov", F, method="direct", certify=True)
    assert (answer.method, answer.is_proved, list(answer)) == ("direct", True, ["form", "rank"])
    with pytest.raises(AttributeError, match="only form, rank"):
        _ = answer.transformation


@pytest.mark.parametrize("method", ["modular", "fraction-free", "linearization", "direct"])
def test_options_reach_the_library(method):
    answer = libore.run("popov", SQUARE, method=method, threads=1, seed=5, portable=True, memory_limit=10**10)
    assert (answer.method, answer.form) == (method, libore.popov_form(SQUARE))


def test_an_answer_is_read_by_name():
    answer = libore.run("apply", D, t**2)
    assert answer.values == answer["values"] == 2 * t
    assert ("values" in answer, "form" in answer, dict(answer)) == (True, False, {"values": 2 * t})
    assert answer == libore.run("apply", t, 2) != libore.run("apply", t, 3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: libore.popov_form(F, columns=True),
        lambda: libore.rational_solutions(D, kind="series"),
        lambda: libore.ffreduce(F, shifts=[0, 0]),
        lambda: libore.run("popov", F, row_wise=False),
        lambda: libore.right_gcd(D, t, True),
    ],
)
def test_arguments_that_a_function_lacks_are_refused(call):
    with pytest.raises(TypeError, match=r"unexpected keyword|by its name"):
        call()


@pytest.mark.parametrize("limit", ["time_limit", "memory_limit"])
def test_a_limit_of_zero_is_refused(limit):
    with pytest.raises(libore.BadInputError, match="positive"):
        libore.rank(F, **{limit: 0})


def test_matrices_compare_with_numbers():
    assert (F - F == 0, F == 0, F == 1) == (True, False, False)
    assert (3 * UNIMODULAR**0 == 3, UNIMODULAR == 1, UNIMODULAR**0 == 0) == (True, False, False)
    seven = Ring("GF(7)[z]")
    assert (seven(0) == 7, seven(4) == Fraction(1, 2), seven(0) == Fraction(1, 7)) == (True, True, False)


def test_primitive():
    assert libore.popov_form(2 * t * D + 4, primitive=True) == t * D + 2
