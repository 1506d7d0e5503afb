"""libore's own rings and matrices."""

import copy
import pickle
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import libore
from libore import Matrix, Ring
from problems import DIFFERENTIAL as R

D, t = R("D"), R("t")
F = Matrix(R, "[[D^2 + t, D, 0], [1/t, 2^70*t*D, -2^63]]")


def test_ring():
    ring = Ring("GF(7)(x, q)[ Q; qshift q ]")
    assert (ring.characteristic(), ring.variable_names(), ring.operator_names()) == (7, ("x", "q"), ("Q",))
    assert ring == Ring(str(ring)) != R
    assert hash(ring) == hash(Ring(ring))
    assert pickle.loads(pickle.dumps(ring)) == ring


def test_every_way_to_write_a_matrix_gives_the_same_value():
    listed = Matrix(R, [[D**2 + t, "D", 0], ["1/t", 2**70 * t * D, Fraction(-(2**64), 2)]])
    assert listed == F
    assert hash(listed) == hash(F)
    for form in ("text", "json", "maple"):
        assert Matrix(R, F.format(form)) == F
    assert Matrix(R, repr(F).encode("utf-16")) == F


def test_operators_follow_the_ore_rule():
    assert D * t == t * D + 1 == R("D*t", products="ore")
    assert (D + t) ** 2 == R("D^2 + 2*t*D + t^2 + 1")
    assert 1 - D == -(D - 1)
    assert Fraction(1, 2) * F + F * Fraction(1, 2) == F
    assert (D * F)[1, 0] == R("1/t*D - 1/t^2")
    assert (F * D)[1, 0] == R("1/t*D")
    U = Matrix(R, [[1, D], [0, t]])
    assert U**-2 @ U**2 == U**0 == Matrix(R, [[1, 0], [0, 1]])
    assert not U - U
    with pytest.raises(TypeError):
        F * 0.5
    with pytest.raises(libore.BadInputError):
        F * F


def test_parts_of_a_matrix_equal_what_is_read_afresh():
    assert F.dimensions() == (2, 3)
    assert F[1, -2] == R("2^70*t*D")
    assert F[::-1, 1:] == Matrix(R, "[[2^70*t*D, -2^63], [D, 0]]")
    assert F.transpose() == Matrix(R, "[[D^2 + t, 1/t], [D, 2^70*t*D], [0, -2^63]]")
    assert F.matrix_from_rows([]).dimensions() == (0, 3)
    assert F.matrix_from_columns([1, 1])[1, :] == Matrix(R, "[[2^70*t*D, 2^70*t*D]]")
    with pytest.raises(IndexError):
        F[2, 0]


@pytest.mark.parametrize("number", [s * 2**k + d for s in (1, -1) for k in (63, 64, 127, 128) for d in (-1, 0, 1)])
def test_integers_at_the_edges_of_words(number):
    assert R(number) == R(str(number))
    assert Matrix(R, [[2**200, number]])[0, 1] == R(str(number))


def test_huge_integers_leave_pythons_limit_on_digits_alone():
    limit = sys.get_int_max_str_digits()
    huge = R(10**100_000) * D
    assert huge == R("1" + "0" * 100_000 + "*D") == pickle.loads(pickle.dumps(huge))
    assert repr(huge).count("0") == 100_000
    assert sys.get_int_max_str_digits() == limit


def test_notebook_display():
    assert F._repr_latex_().startswith("$")
    assert F.format("latex") in F._repr_latex_()
    assert "\\frac{1}{t}" in F._latex_()


def test_pickles():
    for value in (F, F[:0, :], Matrix("QQ(n)[S; shift]", "[[S^(-2) + n]]")):
        assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value
    assert b"libore._" not in pickle.dumps([F, libore.ffreduce(F, 1), libore.LimitError("x")])


def test_a_pickle_of_version_1_opens():
    stored = pickle.loads(Path(__file__).with_name("version-1.pickle").read_bytes())
    assert stored["matrix"] == F
    assert stored["ring"] == R
    assert stored["answer"].product == D * t


def test_a_newer_or_damaged_pickle_is_refused():
    state = F.__getstate__()
    with pytest.raises(libore.UnsupportedError, match="version 2"):
        Matrix.__new__(Matrix).__setstate__((2, *state[1:]))
    with pytest.raises(libore.BadInputError):
        Matrix.__new__(Matrix).__setstate__((*state[:-1], b""))


@pytest.mark.parametrize(
    ("action", "kind", "cause"),
    [
        (lambda: Ring("GF(6)[x]"), libore.BadInputError, "prime"),
        (lambda: Ring("QQ[x]\0"), libore.BadInputError, "zero byte"),
        (lambda: Matrix(R, "[[D,\n  u]]"), ValueError, "line 2, column 3"),
        (lambda: Matrix(R, "[[D*t]]"), libore.BadInputError, "products="),
        (lambda: Matrix(R, "[[1]]\0[[2]]"), libore.BadInputError, "line 1"),
        (lambda: Matrix(R, [[1, 2], [3]]), libore.BadInputError, "different lengths"),
        (lambda: Matrix(R, [[1, 0.5]]), libore.BadInputError, r"\[0, 1\].*float"),
        (lambda: libore.rank([D, t]), libore.BadInputError, "not a vector"),
        (lambda: Matrix(R, [[F]]), libore.BadInputError, "one operator"),
        (lambda: F + Matrix("QQ[z]", [[1, 2, 3], [4, 5, 6]]), libore.BadInputError, "ring"),
        (lambda: libore.rank("[[D]]"), libore.BadInputError, "ring="),
        (lambda: libore.inverse(D), libore.NoSuchObjectError, "inverse"),
        (lambda: libore.determinant(D), NotImplementedError, "commutative"),
        (lambda: libore.rank(F, method="fast"), libore.BadInputError, "fraction-free"),
        (lambda: libore.rank(F, thread=1), TypeError, "thread"),
        (lambda: libore.rank(F, threads=2**32 + 1), libore.LimitError, "threads"),
        (lambda: libore.popov_form(F, shifts=[2**64, 0, 0]), libore.LimitError, "shifts"),
        (lambda: libore.popov_form(F, shifts=[0.5, 0, 0]), TypeError, "shifts"),
        (lambda: libore.popov_form(F, shifts=[1]), libore.BadInputError, "shift"),
        (lambda: libore.run("smith", F), libore.BadInputError, "smith"),
    ],
)
def test_errors_name_their_cause(action, kind, cause):
    with pytest.raises(kind, match=cause):
        action()


def test_text_is_never_run(tmp_path):
    trace = tmp_path / "ran"
    code = f"open({str(trace)!r}, 'w')"
    for action in (
        Ring,
        R,
        lambda text: Matrix(R, f"[[{text}]]"),
        lambda text: libore.power_series_solutions(D, point=text),
    ):
        with pytest.raises(libore.BadInputError):
            action(code)
    assert not trace.exists()
