"""Normal forms, bases and their predicates, with the names and defaults of Sage's polynomial matrices."""

from collections.abc import Iterable
from typing import Any, Unpack

from ._call import Answer, Call, M
from ._matrix import Matrix
from ._options import Options

Shifts = Iterable[int] | None


def vector_count(matrix: Matrix, row_wise: bool) -> int:
    return matrix.nrows() if row_wise else matrix.ncols()


def vectors(matrix: Matrix, indices: Iterable[int], row_wise: bool) -> Matrix:
    return matrix.matrix_from_rows(indices) if row_wise else matrix.matrix_from_columns(indices)


def listed(shifts: Shifts) -> list[int] | None:
    return None if shifts is None else list(shifts)


def by_pivot(pivots: list[int]) -> list[int]:
    """The indices by increasing pivot, with those of zero vectors last."""
    return sorted(range(len(pivots)), key=lambda index: (pivots[index] < 0, pivots[index]))


def pivots_of(call: Call, matrix: Matrix, shifts: Shifts, row_wise: bool) -> list[int]:
    pivots: list[int] = call.aside("leading-matrix", matrix, shifts=shifts, columns=not row_wise)["pivots"]
    return pivots


def normal_form(
    task: str, call: Call, transformation: bool, shifts: Shifts, row_wise: bool, zeros: bool, ordered: bool = False
) -> Any:
    shifts = listed(shifts)
    answer = call.compute(task, transformation=transformation, shifts=shifts, columns=not row_wise)
    parts = [answer["form"], answer["transformation"]] if transformation else [answer["form"]]
    if ordered:
        order = by_pivot(pivots_of(call, parts[0], shifts, row_wise))
        parts = [vectors(part, order, row_wise) for part in parts]
    if not zeros:
        parts[0] = vectors(parts[0], range(answer["rank"]), row_wise)
        if task == "hermite":
            parts[1:] = [vectors(part, range(answer["rank"]), row_wise) for part in parts[1:]]
    return tuple(map(call.give, parts)) if transformation else call.give(parts[0])


def popov_form(
    matrix: Any,
    transformation: bool = False,
    shifts: Shifts = None,
    row_wise: bool = True,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> Any:
    """The shifted Popov form P, or with `transformation` the pair (P, U), where U * matrix = P.

    U is the minimal multiplier. It stays square when the zero vectors of P are left out.
    """
    return normal_form("popov", Call([matrix], options), transformation, shifts, row_wise, include_zero_vectors)


def weak_popov_form(
    matrix: Any,
    transformation: bool = False,
    shifts: Shifts = None,
    row_wise: bool = True,
    ordered: bool = False,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> Any:
    """A shifted weak Popov form, by increasing pivot if `ordered`. The rest is as in `popov_form`."""
    call = Call([matrix], options)
    return normal_form("weak-popov", call, transformation, shifts, row_wise, include_zero_vectors, ordered)


def reduced_form(
    matrix: Any,
    transformation: bool = False,
    shifts: Shifts = None,
    row_wise: bool = True,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> Any:
    """A shifted reduced form. The rest is as in `popov_form`."""
    return normal_form("row-reduce", Call([matrix], options), transformation, shifts, row_wise, include_zero_vectors)


def hermite_form(
    matrix: Any,
    include_zero_rows: bool = True,
    transformation: bool = False,
    *,
    row_wise: bool = True,
    **options: Unpack[Options],
) -> Any:
    """The Hermite form H, or with `transformation` the pair (H, U). U loses the rows that H loses.

    By columns H is a lower echelon form, so `is_hermite` needs `lower_echelon=True` for it.
    """
    return normal_form("hermite", Call([matrix], options), transformation, None, row_wise, include_zero_rows)


def minimal_kernel_basis(
    matrix: M, shifts: Shifts = None, row_wise: bool = True, normal_form: bool = False, **options: Unpack[Options]
) -> M:
    """The basis of the left kernel, or of the right one. It is in Popov form, whatever `normal_form` says."""
    basis: M = Call([matrix], options).part("nullspace", "basis", shifts=shifts, columns=not row_wise)
    return basis


def minimal_approximant_basis(
    matrix: M,
    order: int | Iterable[int],
    shifts: Shifts = None,
    row_wise: bool = True,
    normal_form: bool = False,
    **options: Unpack[Options],
) -> M:
    """The basis of the rows P with P * matrix = R * X^order. It is in Popov form, whatever `normal_form` says."""
    basis: M = Call([matrix], options).part("order-basis", "basis", order=order, shifts=shifts, columns=not row_wise)
    return basis


def order_basis(
    matrix: Any,
    order: int | Iterable[int] | None = None,
    *,
    shifts: Shifts = None,
    row_wise: bool = True,
    degree_type: Iterable[int] | None = None,
    **options: Unpack[Options],
) -> Answer:
    """An order basis for shifts or for a degree type, with the parts basis, residual, degree and order."""
    settings: dict[str, Any] = {"order": order, "shifts": shifts, "degree_type": degree_type, "columns": not row_wise}
    return Call([matrix], options).answer("order-basis", **settings)


def ffreduce(matrix: Any, order: int | Iterable[int] | None = None, **options: Unpack[Options]) -> Answer:
    """FFreduce's Mahler system, with the parts basis, residual, degree and order.

    Where rows had to be cleared of denominators, the part input holds the cleared matrix.
    """
    return Call([matrix], options).answer("ffreduce", order=order)


def rank(matrix: Any, **options: Unpack[Options]) -> int:
    """The rank."""
    return int(Call([matrix], options).part("rank", "rank"))


def rank_profile(matrix: Any, **options: Unpack[Options]) -> tuple[list[int], list[int]]:
    """The indices of the first independent rows, and those of the first independent columns."""
    answer = Call([matrix], options).compute("rank-profile")
    return answer["row_profile"], answer["column_profile"]


def has_form(task: str, call: Call, shifts: Shifts, row_wise: bool, zeros: bool, ordered: bool = False) -> bool:
    shifts = listed(shifts)
    if not call.compute(task, shifts=shifts, columns=not row_wise)["holds"]:
        return False
    pivots = pivots_of(call, call.inputs[0], shifts, row_wise) if ordered or not zeros else []
    return (zeros or -1 not in pivots) and (not ordered or by_pivot(pivots) == list(range(len(pivots))))


def is_popov(
    matrix: Any,
    shifts: Shifts = None,
    row_wise: bool = True,
    up_to_permutation: bool = False,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> bool:
    """Whether the matrix is in shifted Popov form."""
    call, shifts = Call([matrix], options), listed(shifts)
    if up_to_permutation:
        call.inputs = [vectors(call.inputs[0], by_pivot(pivots_of(call, call.inputs[0], shifts, row_wise)), row_wise)]
    return has_form("is-popov", call, shifts, row_wise, include_zero_vectors)


def is_weak_popov(
    matrix: Any,
    shifts: Shifts = None,
    row_wise: bool = True,
    ordered: bool = False,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> bool:
    """Whether no two nonzero rows share a pivot column; with `ordered`, also whether the pivots increase."""
    return has_form("is-weak-popov", Call([matrix], options), shifts, row_wise, include_zero_vectors, ordered)


def is_reduced(
    matrix: Any,
    shifts: Shifts = None,
    row_wise: bool = True,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> bool:
    """Whether the leading matrix of the nonzero rows has full rank."""
    return has_form("is-reduced", Call([matrix], options), shifts, row_wise, include_zero_vectors)


def is_hermite(
    matrix: Any,
    row_wise: bool = True,
    lower_echelon: bool = False,
    include_zero_vectors: bool = True,
    **options: Unpack[Options],
) -> bool:
    """Whether the matrix is in Hermite form: an upper echelon form, unless `lower_echelon`."""
    call = Call([matrix], options)
    if lower_echelon != row_wise:
        # Each pivot is the first entry of its vector, as in the library.
        return has_form("is-hermite", call, None, row_wise, include_zero_vectors)
    step = max(call.aside("leading-matrix", call.inputs[0])["degree"], default=0) + 1
    shifts = [step * index for index in range(vector_count(call.inputs[0], not row_wise))]
    return has_form("is-popov", call, shifts, row_wise, include_zero_vectors)


def is_unimodular(matrix: Any, **options: Unpack[Options]) -> bool:
    """Whether the matrix is square and has an inverse."""
    return bool(Call([matrix], options).part("is-unimodular", "holds"))


def leading_matrix(matrix: M, shifts: Shifts = None, row_wise: bool = True, **options: Unpack[Options]) -> M:
    """The shifted leading matrix, over the field of coefficients."""
    leading: M = Call([matrix], options).part("leading-matrix", "leading", shifts=shifts, columns=not row_wise)
    return leading


def leading_positions(
    matrix: Any, shifts: Shifts = None, row_wise: bool = True, return_degree: bool = False, **options: Unpack[Options]
) -> Any:
    """The pivot of each row, and with `return_degree` also its degree. A zero row has -1 for both."""
    answer = Call([matrix], options).compute("leading-matrix", shifts=shifts, columns=not row_wise)
    return (answer["pivots"], answer["pivot_degrees"]) if return_degree else answer["pivots"]


def shifted_degrees(call: Call, shifts: Shifts, row_wise: bool) -> list[int]:
    return list(call.compute("leading-matrix", shifts=shifts, columns=not row_wise)["degree"])


def row_degrees(matrix: Any, shifts: Shifts = None, **options: Unpack[Options]) -> list[int]:
    """The shifted degree of each row. That of a zero row is one less than the least shift."""
    return shifted_degrees(Call([matrix], options), shifts, True)


def column_degrees(matrix: Any, shifts: Shifts = None, **options: Unpack[Options]) -> list[int]:
    """The shifted degree of each column. That of a zero column is one less than the least shift."""
    return shifted_degrees(Call([matrix], options), shifts, False)
