"""Parses and evaluates the subset."""

import functools
import operator
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import FunctionType

import lark
import sympy

from . import external, library
from .values import (
    Call,
    Fault,
    Indexed,
    List,
    MapleError,
    Pair,
    RTable,
    Set,
    Stop,
    algebraic,
    collapse,
    lprint,
    spread,
    whole,
)

PARSER = lark.Lark(
    Path(__file__).with_name("subset.lark").read_text(), parser="lalr", lexer="basic", start=["program", "sequence"]
)
CONSTANTS = {"NULL": (), "true": True, "false": False}
UNASSIGNED = object()


@functools.cache
def parse(text, start="program"):
    try:
        return PARSER.parse(text, start=start)
    except lark.LarkError as error:
        raise Fault(f"syntax error: {error}") from None


@dataclass
class Scope:
    """The parameters and locals of a procedure or a module."""

    values: dict
    outer: "Scope | None"
    fixed: set = field(default_factory=set)
    top: bool = False

    def holder(self, name):
        return self if name in self.values else self.outer and self.outer.holder(name)


@dataclass(frozen=True, eq=False)
class Procedure:
    tree: lark.Tree
    scope: Scope | None
    index: tuple = ()


@dataclass(eq=False)
class Module:
    exports: dict


class Return(Exception):
    pass


class Session:
    """One Maple kernel. `watch` is called before each external call, and may raise `Stop`."""

    def __init__(self, environment=()):
        self.environment = dict(environment)
        self.globals = {}
        self.declarations = {}
        self.printed = []
        self.saved = []
        self.watch = lambda name, *arguments: None
        # Maple's documentation leaves open whether `finally` runs after Stop.
        self.finally_on_stop = True
        self.folder = Path(__file__).parent
        self.globals["LibraryTools"] = Module({"Save": lambda *names: self.saved.extend(map(lprint, names)) or ()})
        self.read("stand_ins.mpl")

    def run(self, text):
        """The value of the last statement."""
        return self.block(parse(text), None)

    def read(self, path):
        return self.run((self.folder / path).read_text(encoding="ascii"))

    def value(self, tree, scope):
        return getattr(self, "on_" + tree.data)(scope, *tree.children)

    def values(self, tree, scope):
        return () if tree is None else spread([self.value(tree, scope)])

    def block(self, tree, scope):
        last = ()
        for statement in tree.children:
            last = self.value(statement, scope)
        return last

    def truth(self, tree, scope):
        return library.evalb(self, self.value(tree, scope))

    def store(self, scope, name, value):
        if scope is None:
            self.globals[name] = value
            return
        holder = scope.holder(name)
        if not holder or name in holder.fixed:
            raise Fault(f"{name} is assigned to, but is no local")
        holder.values[name] = value

    def apply(self, function, arguments):
        if isinstance(function, FunctionType):
            return function(*arguments)
        if not isinstance(function, Procedure):
            raise Fault(f"{lprint(function)} is called, but is no procedure")
        parameters, local, body = function.tree.children
        if len(arguments) < len(parameters.children):
            raise Fault(f"too few arguments for {', '.join(parameters.children)}")
        own = sympy.Symbol("procedure")
        given = dict(zip(parameters.children, arguments, strict=False))
        given.update(args=collapse(arguments), nargs=sympy.Integer(len(arguments)))
        given.update(procname=Indexed.of(own, function.index) if function.index else own)
        try:
            return self.block(
                body, Scope(given | dict.fromkeys(local.children, UNASSIGNED), function.scope, set(given))
            )
        except Return as returned:
            return returned.args[0]

    # Statements

    def on_assignment(self, scope, names, right):
        value = self.value(right, scope)
        values = [value] if len(names.children) == 1 else spread([value])
        if len(values) != len(names.children):
            raise MapleError("mismatched multiple assignment")
        for name, own in zip(names.children, values, strict=True):
            self.store(scope, name, own)
        return value

    def on_choice(self, scope, *parts):
        for condition, body in zip(parts[:-1:2], parts[1::2], strict=True):
            if self.truth(condition, scope):
                return self.block(body, scope)
        return self.block(parts[-1], scope) if parts[-1] else ()

    def loop(self, scope, name, values, body):
        for value in values:
            self.store(scope, name, value)
            self.block(body, scope)
        return ()

    def on_count(self, scope, name, first, last, body):
        steps = range(whole(self.value(first, scope)) if first else 1, whole(self.value(last, scope)) + 1)
        return self.loop(scope, name, map(sympy.Integer, steps), body)

    def on_each(self, scope, name, source, body):
        return self.loop(scope, name, library.members(self.value(source, scope)), body)

    def on_repeat(self, scope, condition, body):
        while self.truth(condition, scope):
            self.block(body, scope)
        return ()

    def on_attempt(self, scope, body, handler, cleanup):
        try:
            return self.block(body, scope)
        except MapleError as error:
            if handler is None:
                raise
            self.globals["lastexception"] = str(error)
            return self.block(handler, scope)
        except Stop:
            cleanup = cleanup if self.finally_on_stop else None
            raise
        finally:
            if cleanup:
                self.block(cleanup, scope)

    def on_leave(self, scope, value):
        raise Return(self.value(value, scope))

    def on_fail(self, scope, values):
        message, *parameters = self.values(values, scope)

        def parameter(match):
            value = parameters[int(match[1]) - 1]
            return value if isinstance(value, str) else lprint(value)

        raise MapleError(re.sub(r"%([1-9])", parameter, message))

    def on_include(self, scope, path):
        return self.read(self.value(path, scope))

    # Expressions

    def on_commas(self, scope, *items):
        return collapse(self.value(item, scope) for item in items)

    def on_either(self, scope, left, right):
        return self.truth(left, scope) or self.truth(right, scope)

    def on_both(self, scope, left, right):
        return self.truth(left, scope) and self.truth(right, scope)

    def on_negate(self, scope, operand):
        return not self.truth(operand, scope)

    def on_compare(self, scope, left, sign, right):
        return Pair(str(sign), self.value(left, scope), self.value(right, scope))

    def on_between(self, scope, left, right):
        return Pair("..", self.value(left, scope), self.value(right, scope))

    def on_declared(self, scope, left, right):
        return Pair("::", self.value(left, scope), self.value(right, scope))

    def sets(self, scope, *trees):
        sets = [self.value(tree, scope) for tree in trees]
        if not all(isinstance(one, Set) for one in sets):
            raise Fault("union and minus need sets")
        return [set(one.items) for one in sets]

    def on_unite(self, scope, left, right):
        return Set.of(operator.or_(*self.sets(scope, left, right)))

    def on_without(self, scope, left, right):
        return Set.of(operator.sub(*self.sets(scope, left, right)))

    def on_terms(self, scope, *parts):
        terms = [algebraic(self.value(term, scope)) for term in parts[1::2]]
        return sympy.Add(*(-term if sign == "-" else term for sign, term in zip(parts[::2], terms, strict=True)))

    def on_factors(self, scope, *parts):
        factors = [algebraic(self.value(factor, scope)) for factor in parts[::2]]
        signed = list(zip(["*", *parts[1::2]], factors, strict=True))
        if ("/", 0) in signed:
            raise MapleError("numeric exception: division by zero")
        return sympy.Mul(*(1 / factor if sign == "/" else factor for sign, factor in signed))

    def on_raised(self, scope, base, exponent):
        return algebraic(self.value(base, scope)) ** algebraic(self.value(exponent, scope))

    def on_call(self, scope, head, arguments):
        name = head.children[0] if head.data == "name" and not (scope and scope.holder(head.children[0])) else None
        if name in ("seq", "add"):
            items = self.iterate(scope, *arguments.children)
            return collapse(items) if name == "seq" else sympy.Add(*map(algebraic, items))
        values = self.values(arguments, scope)
        if name == "define_external":
            return external.define(self, *values)
        if name == "parse":
            # Maple leaves what it parses unevaluated, so no global variable is seen.
            return Session().value(parse(*values, "sequence"), None)
        if name in library.FUNCTIONS:
            return library.call(self, name, values)
        function = self.value(head, scope)
        if isinstance(function, sympy.Symbol) and (head.data == "quoted" or name in library.INERT):
            return Call(function.name, values)
        return self.apply(function, values)

    def iterate(self, scope, body, binding):
        variable, _, source = binding.children
        name = variable.children[0]
        if scope and not scope.top and name not in scope.values:
            raise Fault(f"the index {name} is no local")
        source = self.value(source, scope)
        if isinstance(source, Pair) and source.sign == "..":
            source = List(tuple(map(sympy.Integer, range(whole(source.left), whole(source.right) + 1))))
        scope = scope or Scope({}, None, top=True)
        return [
            self.value(body, replace(scope, values=scope.values | {name: item})) for item in library.members(source)
        ]

    def on_select(self, scope, base, indices):
        value, indices = self.value(base, scope), self.values(indices, scope)
        if base.data == "name" and base.children[0] == "args":
            value = spread([value])
        match value:
            case Procedure(tree, own):
                return Procedure(tree, own, indices)
            case sympy.Symbol():
                return Indexed.of(value, indices)
            case RTable():
                return library.entry(value, indices)
            case List(items):
                found = library.pick(items, *indices)
                return List(found) if isinstance(indices[0], Pair) else found
            case tuple():
                return collapse([library.pick(value, *indices)])
        raise Fault(f"{lprint(value)} is indexed")

    def on_member(self, scope, base, name):
        module = self.value(base, scope)
        if not isinstance(module, Module) or name not in module.exports:
            raise MapleError(f"{lprint(module)} does not export {name}")
        return module.exports[name]

    def on_name(self, scope, name):
        holder = scope and scope.holder(name)
        if not holder:
            return CONSTANTS.get(name, self.globals.get(name, sympy.Symbol(name.strip("`"))))
        if holder.values[name] is UNASSIGNED:
            raise Fault(f"the local {name} is used before it has a value")
        return holder.values[name]

    def on_quoted(self, scope, name):
        if scope and scope.holder(name):
            raise Fault(f"'{name}' is the local of that name, not the global one")
        return CONSTANTS.get(name, sympy.Symbol(name.strip("`")))

    def on_integer(self, scope, digits):
        return sympy.Integer(digits)

    def on_string(self, scope, text):
        return re.sub(r"\\(.)", lambda match: "\n" if match[1] == "n" else match[1], text[1:-1])

    def on_list(self, scope, items):
        return List(self.values(items, scope))

    def on_set(self, scope, items):
        return Set.of(self.values(items, scope))

    def on_procedure(self, scope, *parts):
        return Procedure(lark.Tree("procedure", list(parts)), scope)

    def on_module(self, scope, *parts):
        exports, local, body = parts[-3:]
        own = Scope(dict.fromkeys(exports.children + local.children, UNASSIGNED), scope)
        self.block(body, own)
        return Module({name: self.on_name(own, name) for name in exports.children})
