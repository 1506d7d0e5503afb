"""The Maple commands that the subset may call, each only in the forms that are used."""

import itertools
import operator
import re

import sympy

from .values import Call, Fault, Indexed, List, MapleError, Pair, RTable, Set, algebraic, collapse, lprint, whole

INERT = {"OrePoly", "ARRAY"}
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
FUNCTIONS = {}


def command(function):
    FUNCTIONS[function.__name__.rstrip("_")] = function
    return function


def call(session, name, arguments):
    try:
        return FUNCTIONS[name](session, *arguments)
    except (TypeError, AttributeError) as error:
        raise Fault(f"{name}({lprint(arguments)}) is outside the subset: {error}") from error


def members(value):
    if not isinstance(value, List | Set):
        raise Fault(f"a loop over {lprint(value)}")
    return value.items


def pick(items, index):
    """Counts from 1, and from the end if negative."""

    def place(number):
        return whole(number) + (len(items) + 1 if number < 0 else 0)

    if isinstance(index, Pair):
        first, last = place(index.left), place(index.right)
        if 1 <= first <= last + 1 <= len(items) + 1:
            return tuple(items[first - 1 : last])
    elif 1 <= place(index) <= len(items):
        return items[place(index) - 1]
    raise Fault(f"invalid subscript selector {lprint(index)}")


def entry(table, indices):
    offset = 0
    for size, index in zip(table.shape, indices, strict=True):
        offset = offset * size + pick(range(size), index)
    return table.items[offset]


def operands(value):
    match value:
        case List(items) | Set(items) | Call(_, items):
            return items
        case Indexed():
            return value.items
        case Pair(_, left, right):
            return left, right
        case RTable("Matrix" | "Vector", shape):
            return (collapse(map(sympy.Integer, shape)),)
    raise Fault(f"the operands of {lprint(value)}")


def is_rational_function(value):
    if isinstance(value, sympy.Add | sympy.Mul):
        return all(map(is_rational_function, value.args))
    if isinstance(value, sympy.Pow):
        return value.exp.is_Integer and is_rational_function(value.base)
    return isinstance(value, sympy.Symbol | sympy.Rational)


CLASSES = {
    "name": sympy.Symbol,
    "indexed": Indexed,
    "integer": sympy.Integer,
    "rational": sympy.Rational,
    "numeric": sympy.Number,
    "string": str,
    "truefalse": bool,
    "list": List,
    "anything": object,
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
}


@command
def type_(session, value, kind):
    match kind:
        case Set(kinds):
            return any(type_(session, value, one) for one in kinds)
        case List(kinds):
            fits = isinstance(value, List) and len(value.items) == len(kinds)
            return fits and all(type_(session, *pair) for pair in zip(value.items, kinds, strict=True))
        case Call("list", (inner,)):
            return isinstance(value, List) and all(type_(session, item, inner) for item in value.items)
        case Call("specfunc", (sympy.Symbol(name="anything"), head)):
            return isinstance(value, Call) and value.head == head.name
        case Call("ratpoly", (sympy.Symbol(name="rational"),)):
            return is_rational_function(value)
        case sympy.Symbol(name="equation"):
            return isinstance(value, Pair) and value.sign == "="
        case sympy.Symbol(name="Matrix" | "Vector"):
            return isinstance(value, RTable) and value.kind == kind.name
        case sympy.Symbol(name="module" | "procedure" | "table"):
            return type(value).__name__.lower() == kind.name
        case sympy.Symbol(name="posint" | "nonnegint"):
            return isinstance(value, sympy.Integer) and int(value) >= (kind.name == "posint")
        case sympy.Symbol() if kind.name in CLASSES:
            return isinstance(value, CLASSES[kind.name])
    raise Fault(f"the type {lprint(kind)}")


@command
def op(_, *arguments):
    items = operands(arguments[-1])
    return collapse(items if len(arguments) == 1 else [pick(items, *arguments[:-1])])


@command
def nops(_, value):
    return sympy.Integer(len(operands(value)))


@command
def lhs(_, pair):
    return pair.left


@command
def rhs(_, pair):
    return pair.right


@command
def member(_, item, container):
    return item in members(container)


@command
def evalb(_, value):
    match value:
        case bool():
            return value
        case Pair("=" | "<>" as sign, left, right):
            return (left == right) == (sign == "=")
        case Pair(sign, left, right) if sign in ORDERS:
            return ORDERS[sign](whole(left), whole(right))
    raise Fault(f"cannot decide whether {lprint(value)} is true")


@command
def eval_(session, value):
    return session.globals.get(value.name, value) if isinstance(value, sympy.Symbol) else value


@command
def length(_, text):
    return sympy.Integer(len(text.encode()))


@command
def sort(_, numbers):
    return List(tuple(sorted(numbers.items, key=whole)))


@command
def max_(_, *values):
    return sympy.Integer(max(map(whole, values)))


@command
def map_(session, function, container):
    if isinstance(function, sympy.Symbol):
        return List(tuple(call(session, function.name, (item,)) for item in container.items))
    return List(tuple(session.apply(function, (item,)) for item in container.items))


@command
def assign(session, name, value):
    session.globals[name.name] = value
    return ()


@command
def indets(session, value, kind):
    if lprint(kind) != "name":
        raise Fault(f"indets of type {lprint(kind)}")
    if isinstance(value, sympy.Expr):
        return Set.of(value.free_symbols)
    items = operands(value) if isinstance(value, Pair) else value.items
    return Set.of(name for item in items for name in indets(session, item, kind).items)


@command
def subs(session, equations, value):
    if isinstance(value, List):
        return List(tuple(subs(session, equations, item) for item in value.items))
    pairs = [equations] if isinstance(equations, Pair) else members(equations)
    return algebraic(value).xreplace({pair.left: pair.right for pair in pairs})


@command
def normal(_, value):
    return sympy.cancel(algebraic(value))


@command
def diff(_, value, name):
    return algebraic(value).diff(name)


@command
def has(_, value, name):
    return algebraic(value).has(name)


def collected(value, name):
    """The coefficient of each power of the name. Maple's `degree` and `coeff` need no more than a sum of such terms."""
    powers = {}
    for term in sympy.Add.make_args(algebraic(value)):
        coefficient, power = term.as_coeff_exponent(name)
        if coefficient.has(name):
            raise Fault(f"{lprint(value)} is not collected in {name}")
        powers[power] = powers.get(power, 0) + coefficient
    return powers


@command
def degree(_, value, name):
    return -sympy.oo if value == 0 else max(collected(value, name))


@command
def ldegree(_, value, name):
    return sympy.oo if value == 0 else min(collected(value, name))


@command
def coeff(_, value, name, power):
    return collected(value, name).get(power, sympy.Integer(0))


@command
def cat(_, first, *others):
    parts = [part if isinstance(part, str) else part.name if part.is_Symbol else str(whole(part)) for part in others]
    return "".join([first, *parts]) if isinstance(first, str) else sympy.Symbol("".join([first.name, *parts]))


@command
def convert(_, value, form):
    if form.name != "string":
        raise Fault(f"convert to {form}")
    return value if isinstance(value, str) else value.name if isinstance(value, sympy.Symbol) else lprint(value)


@command
def sprintf(_, layout, *values):
    if layout.count("%") != len(values):
        raise Fault(f"{len(values)} values for {layout!r}")
    left = list(values)

    def field(match):
        value = left.pop(0)
        return {"a": lprint, "d": lambda value: str(whole(value)), "s": "".__add__}[match[1]](value)

    return re.sub(r"%(.)", field, layout)


@command
def printf(session, *values):
    session.printed.append(sprintf(session, *values))
    return ()


@command
def getenv(session, name):
    return session.environment.get(name, ())


@command
def with_(session, module):
    session.globals.update(module.exports)
    return ()


@command
def Matrix(session, *arguments):
    match arguments:
        case [List(rows)] if len({len(row.items) for row in rows}) == 1:
            return RTable("Matrix", (len(rows), len(rows[0].items)), [item for row in rows for item in row.items])
        case [rows, columns, entry]:
            shape = whole(rows), whole(columns)
            places = itertools.product(*(map(sympy.Integer, range(1, size + 1)) for size in shape))
            return RTable("Matrix", shape, [session.apply(entry, place) for place in places])
    raise Fault(f"Matrix({lprint(arguments)})")


@command
def Vector(_, items):
    return RTable("Vector", (len(items.items),), list(items.items))


@command
def Array(_, span, items, datatype):
    if span.left != 1 or whole(span.right) != len(items.items) or lprint(datatype) != "datatype = integer[8]":
        raise Fault("an Array that its list does not fill, or of another datatype")
    if not all(isinstance(item, sympy.Integer) and -(2**63) <= item < 2**63 for item in items.items):
        raise MapleError(f"unable to store {lprint(items)} when datatype=integer[8]")
    return RTable("Array", (len(items.items),), list(items.items), datatype.right)
