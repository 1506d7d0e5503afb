"""Arithmetic, divisors and multiples, and the verifier."""

from collections.abc import Sequence
from typing import Any, Unpack

from ._call import Answer, Call, M
from ._forms import Shifts
from ._hosts import is_flat_list
from ._options import Options


def several(matrices: Sequence[Any], options: Options) -> Call:
    """Like Sage's gcd and lcm, a function of any number of operands also takes them as one list."""
    if len(matrices) == 1 and is_flat_list(matrices[0]):
        matrices = matrices[0]
    if any(isinstance(matrix, bool) for matrix in matrices):
        raise TypeError("True or False is no operand: give an option by its name, as in cofactors=True")
    return Call(matrices, options, vectors=None)


def common(task: str, call: Call, cofactors: bool, shifts: Shifts) -> Any:
    answer = call.compute(task, cofactors=cofactors, shifts=shifts)
    form = call.give(answer["form"], "form")
    return (form, call.give(answer["cofactors"], "cofactors")) if cofactors else form


def right_gcd(*matrices: Any, cofactors: bool = False, shifts: Shifts = None, **options: Unpack[Options]) -> Any:
    """The greatest common right divisor G, or with `cofactors` the pair (G, [U1, ...]), where G = U1 * A1 + ..."""
    return common("gcrd", several(matrices, options), cofactors, shifts)


def left_lcm(*matrices: Any, cofactors: bool = False, shifts: Shifts = None, **options: Unpack[Options]) -> Any:
    """The least common left multiple L, or with `cofactors` the pair (L, [U1, ...]), where L = U1 * A1 = ..."""
    return common("lclm", several(matrices, options), cofactors, shifts)


def left_gcd(*matrices: Any, cofactors: bool = False, shifts: Shifts = None, **options: Unpack[Options]) -> Any:
    """The greatest common left divisor G, or with `cofactors` the pair (G, [U1, ...]), where G = A1 * U1 + ..."""
    return common("gcld", several(matrices, options), cofactors, shifts)


def right_lcm(*matrices: Any, cofactors: bool = False, shifts: Shifts = None, **options: Unpack[Options]) -> Any:
    """The least common right multiple L, or with `cofactors` the pair (L, [U1, ...]), where L = A1 * U1 = ..."""
    return common("lcrm", several(matrices, options), cofactors, shifts)


def are_coprime(*matrices: Any, row_wise: bool = True, **options: Unpack[Options]) -> bool:
    """Whether the matrices are right coprime, or by columns left coprime."""
    return bool(several(matrices, options).part("are-coprime", "holds", columns=not row_wise))


def add(*matrices: M, **options: Unpack[Options]) -> M:
    """The sum."""
    total: M = several(matrices, options).part("add", "sum")
    return total


def subtract(a: M, b: M, **options: Unpack[Options]) -> M:
    """The difference a - b."""
    difference: M = Call([a, b], options).part("subtract", "difference")
    return difference


def multiply(*matrices: M, **options: Unpack[Options]) -> M:
    """The Ore product, in the given order."""
    product: M = several(matrices, options).part("multiply", "product")
    return product


def adjoint(matrix: M, **options: Unpack[Options]) -> M:
    """The transposed matrix of adjoint operators, over the adjoint ring."""
    transposed: M = Call([matrix], options).part("adjoint", "adjoint")
    return transposed


def right_quo_rem(a: M, b: M, **options: Unpack[Options]) -> tuple[M, M]:
    """The pair (Q, R) with a = Q * b + R."""
    answer = Call([a, b], options).answer("right-divide")
    return answer["quotient"], answer["remainder"]


def left_quo_rem(a: M, b: M, **options: Unpack[Options]) -> tuple[M, M]:
    """The pair (Q, R) with a = b * Q + R."""
    answer = Call([a, b], options).answer("left-divide")
    return answer["quotient"], answer["remainder"]


def inverse(matrix: M, **options: Unpack[Options]) -> M:
    """The inverse: a left inverse if the matrix is tall, and a right inverse if it is wide."""
    inverted: M = Call([matrix], options).part("inverse", "inverse")
    return inverted


def reduce(
    a: Any,
    b: Any,
    shifts: Shifts = None,
    row_wise: bool = True,
    return_quotient: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The remainder R of a modulo the rows of b, or with `return_quotient` the pair (Q, R), where a = Q * b + R."""
    answer = Call([a, b], options).answer("reduce", shifts=shifts, columns=not row_wise, transformation=return_quotient)
    return (answer["quotient"], answer["remainder"]) if return_quotient else answer["remainder"]


def solve_left(a: M, b: Any, **options: Unpack[Options]) -> M:
    """An X over the Ore ring with X * a = b."""
    solution: M = Call([a, b], options, vectors="rows").part("solve", "solution")
    return solution


def solve_right(a: M, b: Any, **options: Unpack[Options]) -> M:
    """An X over the Ore ring with a * X = b."""
    solution: M = Call([a, b], options).part("solve", "solution", columns=True)
    return solution


def apply(matrix: M, functions: Any, **options: Unpack[Options]) -> M:
    """The operators of the matrix applied to each column of rational functions."""
    values: M = Call([matrix, functions], options).part("apply", "values")
    return values


def full_rank_decomposition(matrix: Any, *, transformation: bool = False, **options: Unpack[Options]) -> Answer:
    """For shift polynomials, matrix = factor * form. The parts are form, factor, rank and, if asked, transformation."""
    return Call([matrix], options).answer("full-rank-decomposition", transformation=transformation)


def subresultants(a: Any, b: Any, **options: Unpack[Options]) -> list[Any]:
    """The subresultants of two shift polynomials, by increasing index."""
    return list(Call([a, b], options).part("subresultants", "subresultants"))


def determinant(matrix: Any, **options: Unpack[Options]) -> Any:
    """The determinant, in a commutative ring."""
    return Call([matrix], options).part("determinant", "determinant")


def determinant_degree(matrix: Any, **options: Unpack[Options]) -> int:
    """The degree of the Dieudonné determinant, or -1 for a singular matrix."""
    return int(Call([matrix], options).part("determinant-degree", "determinant_degree"))


def verify(
    claim: str,
    *matrices: Any,
    shifts: Shifts = None,
    row_wise: bool = True,
    order: int | Shifts = None,
    degree_type: Shifts = None,
    **options: Unpack[Options],
) -> Answer:
    """Proves or refutes an answer to the task `claim`, given the inputs of that task and then the answer's matrices.

    The result is true exactly if the claim holds. Otherwise its part reason says why not.
    """
    call = Call(matrices, options)
    return call.answer("verify", claim=claim, shifts=shifts, columns=not row_wise, order=order, degree_type=degree_type)
