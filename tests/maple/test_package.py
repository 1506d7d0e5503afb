"""The package as a whole: its syntax, declarations and self-test, and that these checks catch broken copies."""

import shutil

import pytest

from harness import PACKAGE, check_declarations, check_names, check_selftest, session
from project import code_blocks, prototypes
from simulator import Fault, MapleError


def test_names():
    check_names(PACKAGE)


def test_declarations_are_those_of_the_header_and_cover_every_option():
    assert {name for name in prototypes() if name.startswith("ore_options_set_")} <= check_declarations(PACKAGE)


def test_selftest():
    check_selftest(PACKAGE)


def test_the_archive_gets_every_module():
    maple = session()
    assert set(maple.saved) == {name for name in maple.globals if name.startswith("LibOre")} | {'"LibOre.mla"'}


def test_the_guide():
    maple = session()
    (block,) = code_blocks("docs/maple.md", "maple")
    maple.run(block)
    assert maple.run(
        """normal(L - Dx^2 - Dx/x - 1 + nu^2/x^2) = 0 and P[1, 1] = L and P[1, 2] = 0 and M = OrePoly(1, -x, x - 1)
        and normal(subs(_c[1] = 0, y[1])*x^2 - x^3) = 0 and diff(y[1], _c[1]) = 1/x^2;"""
    )


@pytest.mark.parametrize(
    ("check", "file", "right", "wrong", "complaint"),
    [
        (check_names, "connection.mpl", "return NULL end if;", "return NULL;", "syntax error"),
        (check_names, "commands.mpl", "[op(listed), e];", "[op(listed), e;", "syntax error"),
        (check_names, "commands.mpl", "local listed, e,", "local options, listed, e,", "syntax error"),
        (check_names, "rings.mpl", "local kind, text,", "local kind,", "text.* is not declared"),
        (check_names, "rings.mpl", "normal(delta(x, x))", "normalize(delta(x, x))", "normalize is not declared"),
        (check_names, "commands.mpl", "local listed, e,", "local degree, listed, e,", "is hidden"),
        (check_names, "connection.mpl", "local words, value;", "local words, value, integer;", "is a local"),
        (check_declarations, "connection.mpl", "ore_matrix_rows", "ore_matrix_nrows", "undefined symbol"),
        (check_declarations, "connection.mpl", "rows\", 'ore_h'::H", "rows\", 'ore_h'::N", "the header has"),
        (check_declarations, "connection.mpl", "'ore_f'::N, ", "", "the header has"),
        (check_declarations, "connection.mpl", "'float'[8]", "H", "the header has"),
        (check_declarations, "connection.mpl", "'ore_p'::N", "'ore_p'::'pointer'", "needs a wrapper"),
        (check_selftest, "connection.mpl", '"products" = 2', '"products" = 1', "FAILED  Dx\\*x is read"),
        (check_selftest, "connection.mpl", "cRows(handle), cColumns(handle)", "cRows(handle, 0), 1", "takes 1 arg"),
        (check_selftest, "connection.mpl", "finally\n            cFreeOwned(owner)", "finally", "a handle is left"),
        (check_selftest, "commands.mpl", "rotated(rhs(pair), first, columns)", "rhs(pair)", "FAILED  zero rows"),
        (check_selftest, "rings.mpl", 'x, "differential"', 'x, "euler"', "FAILED  a differential ring"),
    ],
)
def test_a_broken_copy_fails(check, file, right, wrong, complaint, tmp_path):
    folder = shutil.copytree(PACKAGE, tmp_path / "broken")
    text = (folder / file).read_text()
    assert right in text
    (folder / file).write_text(text.replace(right, wrong, 1))
    with pytest.raises((Fault, MapleError), match=complaint):
        check(folder)
