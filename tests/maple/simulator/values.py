"""Maple's values, and their text as `lprint` writes it.

Names and algebraic expressions are SymPy's. Strings and truth values are Python's, and an expression sequence is
a tuple.
"""

from dataclasses import dataclass

import sympy


class MapleError(Exception):
    """An ordinary Maple error, which `catch` sees."""


class Fault(Exception):
    """Code that is wrong, or whose meaning in Maple is in doubt."""


class Stop(BaseException):
    """The user pressed Stop."""


@dataclass(frozen=True)
class List:
    items: tuple


@dataclass(frozen=True)
class Set:
    items: tuple

    @staticmethod
    def of(items):
        return Set(tuple(sorted(set(items), key=lprint)))


@dataclass(frozen=True)
class Pair:
    """A relation, a range or a declaration, by its sign, such as `=`, `..` or `::`."""

    sign: str
    left: object
    right: object


@dataclass(frozen=True)
class Call:
    """A call that stays unevaluated, such as OrePoly(1, x)."""

    head: str
    items: tuple


@dataclass(eq=False)
class RTable:
    """A Matrix, a Vector or an Array. Like Maple's, two of them are equal only if they are the same object."""

    kind: str
    shape: tuple
    items: list
    datatype: object = None


class Indexed(sympy.Symbol):
    """A name such as a[1]."""

    __slots__ = ("head", "items")

    @staticmethod
    def of(head, items):
        name = Indexed(f"{lprint(head)}[{','.join(map(lprint, items))}]")
        name.head, name.items = head, items
        return name


def spread(values):
    """Joins values into one flat expression sequence."""
    return tuple(item for value in values for item in (value if isinstance(value, tuple) else (value,)))


def collapse(values):
    """A sequence of one value is that value."""
    values = spread(values)
    return values[0] if len(values) == 1 else values


def algebraic(value):
    if not isinstance(value, sympy.Expr):
        raise Fault(f"arithmetic on {value!r}")
    return value


def whole(value):
    if not isinstance(value, sympy.Integer):
        raise Fault(f"{value!r} is no integer")
    return int(value)


def lprint(value):
    match value:
        case bool():
            return str(value).lower()
        case str():
            return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
        case tuple():
            return ", ".join(map(lprint, value))
        case List(items):
            return f"[{lprint(items)}]"
        case Set(items):
            return f"{{{lprint(items)}}}"
        case Pair(sign, left, right):
            return f"{lprint(left)} {sign} {lprint(right)}"
        case Call(head, items):
            return f"{head}({','.join(map(lprint, items))})"
        case RTable(kind, shape, items):
            return f"{kind}({','.join(map(str, shape))},[{lprint(tuple(items))}])"
        case Indexed() | sympy.Integer() | sympy.Rational():
            return str(value)
        case sympy.Symbol():
            return value.name if value.name.isidentifier() else f"`{value.name}`"
        case sympy.Add():
            return "+".join(map(lprint, value.args)).replace("+-", "-")
        case sympy.Mul() | sympy.Pow():
            return _product(value)
        case sympy.Expr():
            return str(value)
    return type(value).__name__.lower()


def _product(value):
    """As in `-1/2*X^2*x/(x+1)`: the number first, and the other factors in no meaningful order."""
    number, rest = value.as_coeff_Mul()
    above, below = [], []
    for factor in sorted(sympy.Mul.make_args(rest), key=str):
        base, exponent = factor.as_base_exp()
        text = lprint(base) if base.is_Symbol else f"({lprint(base)})"
        size = abs(exponent)
        power = "" if size == 1 else f"^{size}" if size.is_Integer else f"^({size})"
        (below if exponent.is_negative else above).append(text + power)
    if abs(number) != 1 or not above:
        above.insert(0, str(abs(number)))
    return ("-" if number < 0 else "") + "/".join(["*".join(above), *below])
