"""Wrapperless `define_external`, through ctypes with exactly the declared types."""

import ctypes

import sympy

from .values import Fault, MapleError, RTable, lprint

ARRAY = "ARRAY(1 .. ore_n,datatype = integer[8])"
TYPES = {
    "integer[4]": ctypes.c_int32,
    "integer[8]": ctypes.c_int64,
    "float[8]": ctypes.c_double,
    "string": ctypes.c_char_p,
    ARRAY: ctypes.POINTER(ctypes.c_int64),
}


def define(session, name, *declarations):
    *typed, library = declarations
    if library.sign != "=" or lprint(library.left) != "LIB" or any(pair.sign != "::" for pair in typed):
        raise Fault(f"the declaration of {name} is malformed")
    kinds = {lprint(pair.left): lprint(pair.right) for pair in typed}
    if len(kinds) != len(typed) or not set(kinds.values()) <= set(TYPES):
        raise Fault(f"the declaration of {name} repeats a name, or has a type that needs a wrapper")
    if ARRAY in kinds.values() and "ore_n" not in kinds:
        raise Fault(f"an array of {name} has no argument for its length")
    result = kinds.pop("RETURN", None)
    session.declarations[name] = (result, list(kinds.values()))
    try:
        function = ctypes.CDLL(library.right)[name]
    except (OSError, AttributeError) as error:
        raise MapleError(f"external linking: {error}") from None
    function.restype = TYPES.get(result)
    function.argtypes = [TYPES[kind] for kind in kinds.values()]

    def call(*arguments):
        if len(arguments) != len(kinds):
            raise Fault(f"{name} takes {len(kinds)} arguments, not {len(arguments)}")
        named = dict(zip(kinds, arguments, strict=True))
        if any(isinstance(value, RTable) and value.shape != (named.get("ore_n"),) for value in arguments):
            raise Fault(f"an array for {name} does not have the declared length")
        session.watch(name, *arguments)
        returned = function(*map(to_c, kinds.values(), arguments))
        if result == "string":
            if returned is None:
                raise Fault(f"{name} returned a null string")
            return returned.decode()
        return () if result is None else sympy.sympify(returned)

    return call


def to_c(kind, value):
    if kind == "string" and isinstance(value, str):
        return value.encode()
    if kind == "float[8]" and isinstance(value, sympy.Number):
        return float(value)
    if kind == ARRAY and isinstance(value, RTable) and lprint(value.datatype) == "integer[8]":
        return (ctypes.c_int64 * len(value.items))(*map(int, value.items))
    if kind.startswith("integer") and isinstance(value, sympy.Integer):
        if TYPES[kind](int(value)).value != value:
            raise MapleError(f"integer too large for {kind}")
        return int(value)
    raise Fault(f"{lprint(value)} is passed for {kind}")
