"""One task from start to end: the inputs go in, the job runs, and the parts of the answer come back."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from . import _cluster
from ._arrays import words
from ._hosts import Vectors, host_for
from ._matrix import Matrix, download, handle_array, wrap, writer_for
from ._native import MAIN_PART, Scope, fetch, finish, ore
from ._options import Options, configured, reporting, task_number

M = TypeVar("M")

MATRIX, MATRICES, INTEGER, INTEGERS, BOOLEAN, STRING = range(1, 7)
FREE_OF_OPERATORS = {"leading", "values", "solutions", "expansion", "rhs", "from_first_order"}
ALWAYS_ELEMENTS = {"determinant", "denominator", "operator", "subresultants"}
ELEMENTS_IF_INPUTS_ARE = {
    *("form", "cofactors", "sum", "difference", "product", "adjoint"),
    *("quotient", "remainder", "inverse", "solution", "values"),
}


class Answer:
    """The parts of an answer, as items or attributes: `answer["basis"]` or `answer.basis`. Iterating gives their
    names, and `dict(answer)` a dictionary. A part that the task gives only in some cases is otherwise absent.

    `method` names the method that did the main work. `is_proved` is False if the answer was checked at random, with a
    chance of error below 2^-64. An answer with the part `holds` is true exactly if that is.
    """

    def __init__(self, parts: Mapping[str, Any], method: str, is_proved: bool) -> None:
        self._parts, self.method, self.is_proved = dict(parts), method, is_proved

    def __getitem__(self, part: str) -> Any:
        return self._parts[part]

    def __getattr__(self, part: str) -> Any:
        parts = self.__dict__.get("_parts", {})
        if part not in parts:
            raise AttributeError(f"the answer has no part {part!r}, only {', '.join(parts)}")
        return parts[part]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._parts]

    def __contains__(self, part: object) -> bool:
        return part in self._parts

    def keys(self) -> list[str]:
        """The names of the parts, the main one first."""
        return list(self._parts)

    def __eq__(self, other: object) -> bool:
        return self._parts == other._parts if isinstance(other, Answer) else NotImplemented

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __bool__(self) -> bool:
        return bool(self._parts.get("holds", True))

    def __repr__(self) -> str:
        texts = {part: repr(value) for part, value in self._parts.items()}
        return "\n".join(part + (":\n" if "\n" in text else ": ") + text for part, text in texts.items())

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Answer, (self._parts, self.method, self.is_proved)


def read_part(result: int, part: int) -> Any:
    kind = ore("result_value_type", result, part)
    if kind in (MATRIX, MATRICES):
        indices = range(ore("result_count", result, part))
        matrices = [download(ore("result_matrix_at", result, part, index)) for index in indices]
        return matrices if kind == MATRICES else matrices[0]
    if kind == STRING:
        return fetch("result_bytes", result, part).decode()
    integers = list(words(fetch("result_integers", result, part, item_size=8)))
    return integers if kind == INTEGERS else bool(integers[0]) if kind == BOOLEAN else integers[0]


def read_answer(result: int) -> Answer:
    numbers = [ore("result_part", result, index) for index in range(ore("result_part_count", result))]
    parts = {ore("part_name", part): read_part(result, part) for part in numbers}
    return Answer(parts, ore("method_name", ore("result_method", result)), bool(ore("result_is_proved", result)))


def perform(task: str, inputs: Sequence[Matrix], keywords: Mapping[str, Any]) -> Answer:
    settings = dict(keywords)
    executor = settings.pop("executor", None)
    with reporting(settings.pop("progress", False)) as progress, Scope() as scope:
        options = configured(scope, settings)
        problem = task_number(task), handle_array(scope, inputs), len(inputs), options
        if executor is None:
            return read_answer(finish(ore("run", *problem), progress))
        _cluster.check(executor, settings)
        description = fetch("result_bytes", finish(ore("describe", *problem)), MAIN_PART)
        return _cluster.shared_out(description, settings, executor, progress, read_answer)


class Call:
    """The inputs of a function in libore's terms, and the way back to the caller's."""

    def __init__(self, values: Sequence[Any], options: Options, vectors: Vectors = "columns") -> None:
        if not values:
            raise TypeError("at least one matrix is needed")
        for name in options:
            if name not in Options.__annotations__:
                raise TypeError(f"unexpected keyword argument {name!r}")
        self.options: dict[str, Any] = dict(options)
        self.host = host = host_for(values, self.options.pop("ring", None))
        products = options.get("products")
        self.inputs = [host.take(values[0], products), *(host.take(value, products, vectors) for value in values[1:])]
        self.took_elements = all(host.is_element(value) and not host.is_vector(value) for value in values)
        self.took_vector = host.is_vector(values[-1])

    def compute(self, task: str, /, **settings: Any) -> Answer:
        """The answer in libore's terms."""
        return perform(task, self.inputs, settings | self.options)

    def aside(self, task: str, matrix: Matrix, **settings: Any) -> Answer:
        """A cheap task on another matrix, which has no use for the caller's method, checkpoint or executor."""
        return perform(task, [matrix], settings | {"threads": self.options.get("threads")})

    def give(self, value: Any, part: str = "", task: str = "") -> Any:
        """A part of an answer in the caller's terms."""
        if isinstance(value, list):
            return [self.give(item, part, task) for item in value]
        if not isinstance(value, Matrix):
            return value
        free = part in FREE_OF_OPERATORS or (task, part) in (("first-order", "system"), ("universal-denominator", part))
        single = (part in ALWAYS_ELEMENTS and task != "eg") or (self.took_elements and part in ELEMENTS_IF_INPUTS_ARE)
        if single and max(value.dimensions()) <= 1:
            # A basis with no rows generates zero.
            value = value if value else wrap(value.base_ring(), writer_for(value.base_ring()).finish(1, 1))
            return self.host.give(value, free)[0, 0]
        matrix = self.host.give(value, free)
        return self.host.vector(matrix) if self.took_vector and task in ("solve", "apply", "lift-solve") else matrix

    def part(self, task: str, part: str, **settings: Any) -> Any:
        """One part of the answer, in the caller's terms."""
        return self.give(self.compute(task, **settings)[part], part, task)

    def answer(self, task: str, /, **settings: Any) -> Answer:
        """All parts of the answer, in the caller's terms."""
        answer = self.compute(task, **settings)
        return Answer({part: self.give(answer[part], part, task) for part in answer}, answer.method, answer.is_proved)


def run(task: str, /, *matrices: Any, **keywords: Any) -> Answer:
    """Does any task, named as the `ore` command names it, and gives all parts of its answer.

    The keywords are those of `Options`, and the settings of the task as the C API names them.
    """
    options: Any = {name: keywords.pop(name) for name in Options.__annotations__ if name in keywords}
    return Call(matrices, options).answer(task, **keywords)
