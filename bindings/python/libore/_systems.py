"""Linear functional systems. With `first_order`, the matrix is the A of y' = A * y or of y(n+1) = A * y."""

from typing import Any, Literal, Unpack

from ._call import Answer, Call, M
from ._options import Options

End = Literal["leading", "trailing"]


def given(*matrices: Any) -> list[Any]:
    return [matrix for matrix in matrices if matrix is not None]


def rational_solutions(system: M, rhs: Any = None, *, first_order: bool = False, **options: Unpack[Options]) -> M:
    """A basis of the rational solutions of system * y = 0, in rows; or of system * y = rhs * c, in rows (y, c)."""
    basis: M = Call(given(system, rhs), options).part("solutions", "solutions", first_order=first_order)
    return basis


def polynomial_solutions(system: M, rhs: Any = None, *, first_order: bool = False, **options: Unpack[Options]) -> M:
    """Like `rational_solutions`, for polynomials."""
    call = Call(given(system, rhs), options)
    basis: M = call.part("solutions", "solutions", kind="polynomial", first_order=first_order)
    return basis


def power_series_solutions(
    system: M,
    rhs: Any = None,
    *,
    terms: int = 10,
    point: Any = 0,
    first_order: bool = False,
    **options: Unpack[Options],
) -> M:
    """Like `rational_solutions`, for power series at a rational point, without the powers from `terms` on.

    The rows are multiplied out. `run("solutions", system, kind="series", point=a).expansion` has them in x - a.
    """
    call = Call(given(system, rhs), options)
    basis: M = call.part("solutions", "solutions", kind="series", terms=terms, point=point, first_order=first_order)
    return basis


def laurent_series_solutions(
    system: M,
    rhs: Any = None,
    *,
    terms: int = 10,
    point: Any = 0,
    first_order: bool = False,
    **options: Unpack[Options],
) -> M:
    """Like `power_series_solutions`, for Laurent series."""
    call = Call(given(system, rhs), options)
    basis: M = call.part("solutions", "solutions", kind="laurent", terms=terms, point=point, first_order=first_order)
    return basis


def universal_denominator(
    system: Any, rhs: Any = None, *, first_order: bool = False, **options: Unpack[Options]
) -> Any:
    """A multiple of the denominator of every rational solution."""
    return Call(given(system, rhs), options).part("universal-denominator", "denominator", first_order=first_order)


def degree_bound(system: Any, rhs: Any = None, *, first_order: bool = False, **options: Unpack[Options]) -> int:
    """A bound on the degree of every polynomial solution, or -1 if there is none but zero."""
    return int(Call(given(system, rhs), options).part("degree-bound", "bound", first_order=first_order))


def desingularize(
    system: Any,
    rhs: Any = None,
    *,
    end: End = "leading",
    start: int | None = None,
    first_order: bool = False,
    **options: Unpack[Options],
) -> Answer:
    """An equivalent recurrence system with a regular leading or trailing matrix.

    The parts are system, rhs, singular_points, constraints, constraint_points and, if it was given, start.
    """
    return Call(given(system, rhs), options).answer("desingularize", end=end, start=start, first_order=first_order)


def unroll(
    system: M,
    initial: Any,
    rhs: Any = None,
    *,
    terms: int = 10,
    start: int = 0,
    skip: int = 0,
    first_order: bool = False,
    **options: Unpack[Options],
) -> M:
    """The rows y(start + skip), y(start + skip + 1), ... of a recurrence system, from the rows y(start), ..."""
    call = Call(given(system, initial, rhs), options)
    call.took_elements = False
    values: M = call.part("unroll", "values", terms=terms, start=start, skip=skip, first_order=first_order)
    return values


def first_order_system(system: Any, *, first_order: bool = False, **options: Unpack[Options]) -> Answer:
    """An equivalent first-order system, with the parts system, to_first_order, from_first_order and dimension."""
    return Call([system], options).answer("first-order", first_order=first_order)


def solution_dimension(system: Any, *, first_order: bool = False, **options: Unpack[Options]) -> int:
    """The dimension of the solution space over the constants."""
    return int(Call([system], options).part("dimension", "dimension", first_order=first_order))


def uncouple(system: Any, unknown: int = 0, *, first_order: bool = False, **options: Unpack[Options]) -> Any:
    """The monic operator of least order that annihilates this unknown in every solution."""
    return Call([system], options).part("uncouple", "operator", unknown=unknown, first_order=first_order)


def eg_eliminate(
    matrix: Any,
    rhs: Any = None,
    *,
    end: End = "leading",
    one_step: bool = False,
    transformation: bool = False,
    **options: Unpack[Options],
) -> Answer:
    """EG-eliminations, with the parts form and rank; transformation and basis on request; and with `rhs`, a solution
    and a denominator such that solution * matrix = denominator * rhs.
    """
    return Call(given(matrix, rhs), options).answer("eg", end=end, one_step=one_step, transformation=transformation)


def lift_solve(a: M, b: Any, **options: Unpack[Options]) -> tuple[M, Any]:
    """For polynomial matrices, the pair (z, d) with a * z = d * b, by x-adic lifting."""
    answer = Call([a, b], options).answer("lift-solve")
    return answer["solution"], answer["denominator"]
