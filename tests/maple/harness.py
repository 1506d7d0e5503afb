"""A simulated Maple session with the package loaded, and the checks that need no example."""

import ctypes
import sys

from project import LIBRARY, ROOT, prototypes
from simulator import Fault, Session
from simulator.external import ARRAY
from simulator.interpreter import CONSTANTS, parse
from simulator.library import FUNCTIONS, INERT

PACKAGE = ROOT / "bindings/maple"
SOURCES = ["connection.mpl", "rings.mpl", "commands.mpl"]
DECLARED_AS = {
    "handle": "integer[8]",
    "int64_t": "integer[8]",
    "int32_t": "integer[4]",
    "double": "float[8]",
    "string": "string",
    "words": ARRAY,
}
# Maple has no limit on digits, and the simulator's integers are Python's.
sys.set_int_max_str_digits(0)


def session(folder=PACKAGE):
    maple = Session({"LIBORE_LIBRARY": str(LIBRARY)})
    maple.folder = folder
    maple.read("build.mpl")
    maple.run("with(LibOre);")
    return maple


def live_handles():
    return ctypes.CDLL(str(LIBRARY)).ore_count_handles()


def check_names(folder):
    """Also in code that no test runs, each name is declared or is a known command, and no local hides a command."""
    known = {*FUNCTIONS, *INERT, *CONSTANTS, "seq", "add", "parse", "define_external", "args", "nargs", "procname"}
    known |= {"OreTools", "LibOre", "LibOreRings", "LibOreConnection"}

    def visit(tree, bound):
        if tree.data in ("procedure", "module"):
            lists = [
                child for child in tree.children if getattr(child, "data", "") in ("parameters", "locals", "exports")
            ]
            own = {name for names in lists for name in names.children}
            if own & known:
                raise Fault(f"{own & known} is hidden")
            bound = bound | own
        if tree.data in ("name", "names") and not set(tree.children) <= bound | known:
            raise Fault(f"{', '.join(tree.children)} is not declared")
        if tree.data == "quoted" and tree.children[0] in bound:
            raise Fault(f"'{tree.children[0]}' is a local")
        for child in tree.children:
            if hasattr(child, "data"):
                visit(child, bound)

    for name in SOURCES:
        visit(parse((folder / name).read_text(encoding="ascii")), set())


def check_declarations(folder):
    """Links the library, which calls nothing in it yet, and compares each declaration with the header."""
    maple, header = session(folder), prototypes()
    maple.run(f'SetLibrary("{LIBRARY}");')
    for name, declared in maple.declarations.items():
        result, arguments = header[name]
        if declared != (DECLARED_AS[result], [DECLARED_AS[kind] for kind in arguments]):
            raise Fault(f"{name} is declared as {declared}, but the header has {header[name]}")
    return set(maple.declarations)


def check_selftest(folder):
    maple = session(folder)
    maple.read("selftest.mpl")
    if maple.globals["failed"] or not maple.globals["passed"] or live_handles():
        ctypes.CDLL(str(LIBRARY)).ore_free_owned(b"maple-LibOre")
        raise Fault("a check failed, or a handle is left:\n" + "".join(maple.printed))
