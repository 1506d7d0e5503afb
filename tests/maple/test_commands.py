"""Each command, run by the simulator against the real library."""

import pytest

from harness import live_handles, session
from project import interface_table
from simulator import MapleError, Stop
from simulator.interpreter import Module

PRELUDE = """
R := [Dx, t]:  Sh := [S, n, 'shift']:
F := Matrix([[Dx^2 + t, Dx], [t*Dx, t + 1], [Dx^2 + t*Dx + t, Dx + t + 1]]):
G := Matrix([[Dx^2 + t, Dx], [t*Dx, t + 1]]):
W := Matrix([[1, Dx], [t, t*Dx + 1]]):
flat := proc(M) local i, j;
    [op(1, M), seq(seq(normal(M[i, j]), j = 1 .. op(2, [op(1, M)])), i = 1 .. op(1, [op(1, M)]))]
end proc:
same := proc(A, B) evalb(flat(A) = flat(B)) end proc:
holds := proc(A, rows) same(A, Matrix(rows)) end proc:
equal := proc(a, b) evalb(map(normal, [op(a)]) = map(normal, [op(b)])) end proc:
"""
# The last statement of each must be true.
EXAMPLES = {
    "PopovForm": """(p, u, r, c) := PopovForm[row](F, R, 'output' = ['P', 'U', 'rank', 'P_pivots']);
        (q, v) := PopovForm[column](F, R, 'output' = ['P', 'U']);
        same(Multiply(u, F, R), p) and [p[1, 1], p[1, 2], r, c] = [0, 0, 2, [1, 2]] and same(Multiply(F, v, R), q)""",
    "WeakPopovForm": """p := WeakPopovForm(F, R, 'shifts' = [[0, 3]]);
        IsWeakPopov(p, R, 'shifts' = [0, 3]) and p[1, 2] = 0""",
    "RowReducedForm": "p := RowReducedForm(W, R, 'U'); p := RowReducedForm(F, R, 'U'); same(Multiply(U, F, R), p)",
    "ColumnReducedForm": "p := ColumnReducedForm(F, R, 'U'); same(Multiply(F, U, R), p) and IsReduced[column](p, R)",
    "HermiteForm": """(h, u) := HermiteForm(F, R, 'output' = ['H', 'U']);
        same(Multiply(u, F, R), h) and [h[1, 1], h[2, 1], h[3, 2]] = [1, 0, 0]""",
    "MinimalBasis": """holds(MinimalBasis[left](F, R), [[-1, -1, 1]]) and [MinimalBasis(F, R)] = []
        and holds(MinimalBasis(Matrix([[z, 1]]), z), [[-1], [z]])""",
    "FFreduce": """(m, r, d) := FFreduce(F, R, 'order' = 2);
        same(Multiply(m, F, R), Multiply(r, Matrix([[Dx^2, 0], [0, Dx^2]]), R)) and nops(d) = 3""",
    "MahlerSystem": """f := Matrix([[-1, 1 + z + z^2/2]]); (m, r, d, o, c) := MahlerSystem(f, z, [2, 1], [3], true);
        same(Multiply(f, m, z), Multiply(z^3, r, z)) and [d, o] = [[2, 1], [3]] and member(2, c)
        and nops([MahlerSystem(f, z, [2, 1], [3])]) = 3""",
    "OrderBasis": "holds(OrderBasis(Matrix([[1], [1 + z]]), z, 'order' = 2), [[z + 1, -1], [1, z - 1]])",
    "Rank": "Rank(F, R) = 2 and Rank(Matrix([[z, 2], [0, 2]]), z, 'characteristic' = 2) = 1",
    "RankProfile": "[RankProfile(Matrix([[0, 0], [0, Dx], [0, t]]), R)] = [[2], [2]]",
    "IsPopov": """IsPopov(PopovForm(F, R), R) and not IsPopov(F, R) and IsPopov(Matrix([[0], [z]]), z)
        and not IsPopov(Matrix([[z], [0]]), z) and IsPopov[column](Matrix([[0, z]]), z)""",
    "IsWeakPopov": "IsWeakPopov(Matrix([[1, Dx], [t*Dx, 1]]), R) and not IsWeakPopov(W, R)",
    "IsReduced": "IsReduced(Matrix([[1, Dx], [Dx, Dx]]), R) and not IsReduced(W, R)",
    "IsHermite": "IsHermite(HermiteForm(F, R), R) and not IsHermite(W, R)",
    "IsUnimodular": "IsUnimodular(W, R) and not IsUnimodular(G, R)",
    "LeadingMatrix": """holds(LeadingMatrix(G, R), [[1, 0], [t, 0]])
        and LeadingMatrix(G, R, 'output' = 'pivots') = [1, 1]""",
    "MatrixGCRD": """g := MatrixGCRD(F, W, R, 'U', 'V');
        same(Add(Multiply(U[1], F, R), Multiply(U[2], W, R), R), g) and Rank(V[1], R) = 3
        and Rank(Add(Multiply(V[1], F, R), Multiply(V[2], W, R), R), R) = 0
        and MatrixGCRD(z^2 - 1, z^2 + z, z) = z + 1""",
    "MatrixGCLD": """g := MatrixGCLD(G, W, R, 'U', 'V');
        same(Add(Multiply(G, U[1], R), Multiply(W, U[2], R), R), g) and Rank(V[1], R) = 2
        and Rank(Add(Multiply(G, V[1], R), Multiply(W, V[2], R), R), R) = 0""",
    "MatrixLCLM": """(l, c) := MatrixLCLM(Dx, t*Dx - 1, R, 'output' = ['form', 'cofactors']);
        l = Dx^2 and Multiply(c[2], t*Dx - 1, R) = l and MatrixLCLM(Dx, 0, R) = 0""",
    "MatrixLCRM": "l := MatrixLCRM(Dx, Dx + t, R); degree(l, Dx) = 2 and LeftDivision(l, Dx + t, R)[2] = 0",
    "AreCoprime": "AreCoprime(Dx, Dx + 1, R) and not AreCoprime(Dx, Dx^2 + t*Dx, R)",
    "Add": "Add(Dx, t, 1/2, R) = Dx + t + 1/2 and same(Add(Matrix(0, 2, 0), Matrix(0, 2, 0), z), Matrix(0, 2, 0))",
    "Minus": "Minus(Dx, t, R) = Dx - t and same(Minus(Matrix(2, 0, 0), Matrix(2, 0, 0), z), Matrix(2, 0, 0))",
    "Multiply": "Multiply(Dx, t, Dx, R) = t*Dx^2 + Dx",
    "Adjoint": "Adjoint(t*Dx, R) = -t*Dx - 1",
    "RightDivision": "RightDivision(Dx^2, Dx + t, R) = [Dx - t, t^2 - 1]",
    "LeftDivision": "LeftDivision(Dx^2, Dx + t, R) = [Dx - t, t^2 + 1]",
    "MatrixInverse": "holds(Multiply(MatrixInverse(W, R), W, R), [[1, 0], [0, 1]])",
    "Reduce": "[Reduce(Dx^2, Dx + t, R, 'output' = ['remainder', 'quotient'])] = [t^2 - 1, Dx - t]",
    "LinearSolve": """v := LinearSolve(W, Vector([0, 1]), R);
        [v[1], v[2]] = [-Dx, 1] and same(LinearSolve[left](G, Multiply(W, G, R), R), W)""",
    "Apply": "v := Apply(G, Vector([t^2, 1]), R); [v[1], v[2]] = [t^3 + 2, 2*t^2 + t + 1]",
    "FullRankDecomposition": "a := Matrix([[1, n], [1 + S, n]]); same(Multiply(FullRankDecomposition(a, Sh), Sh), a)",
    "Subresultants": """s := Subresultants(Multiply(S^2 + n, S + 1, Sh), Multiply(S + n, S + 1, Sh), Sh);
        s[1] = 0 and s[2] <> 0""",
    "Determinant": "Determinant(Matrix([[z, a], [2, z]]), z) = z^2 - 2*a",
    "DeterminantDegree": "DeterminantDegree(G, R) = 2",
    "Verify": """Verify("popov", F, PopovForm(F, R, 'output' = ['P', 'U']), R) and not Verify("popov", Dx, Dx^2, R)""",
    "EGElimination": """a := Matrix([[S, n], [S^2, (n + 1)*S]]);
        (f, u, r) := EGElimination(a, Sh, 'coefficient' = 'trail', 'output' = ['form', 'U', 'rank']);
        r = 1 and same(Multiply(u, a, Sh), f)""",
    "Desingularize": "Desingularize((n - 3)*S - 1, Sh, 'start' = 0, 'output' = 'singular_points') = [3]",
    "Unroll": "holds(Unroll(S^2 - S - 1, Vector([0, 1]), Sh, 'terms' = 2, 'skip' = 10), [[55], [89]])",
    "RationalSolution": """y := RationalSolution(t*Dx + 2, 3*t, R)[1];
        normal(t*diff(y, t) + 2*y - 3*t) = 0 and diff(y, _c[1]) <> 0 and RationalSolution(Dx, 1/t, R) = []
        and RationalSolution(Dx - 1, R) = [0]
        and holds(RationalSolution(t*Dx + 2, R, 'output' = 'solutions'), [[1/t^2]])""",
    "PolynomialSolution": """PolynomialSolution(Matrix([[(n + 1)/n]]), n, 'difference') = [_c[1]*n]
        and PolynomialSolution(Matrix([[q^2]]), x, 'qdifference', 'q' = q) = [_c[1]*x^2]""",
    "SeriesSolution": "equal(SeriesSolution(Dx - 1, R, 'terms' = 2, 'point' = -1/2), [_c[1]*(t + 3/2)])",
    "LaurentSolution": "equal(LaurentSolution(t*Dx + 1 - t, R, 'terms' = 1), [_c[1]*(1/t + 1)])",
    "UniversalDenominator": "ldegree(UniversalDenominator(Matrix([[-2/t]]), t, 'differential'), t) >= 2",
    "DegreeBound": "DegreeBound(t*Dx - 7, R) >= 7",
    "LiftSolve": "(v, d) := LiftSolve(Matrix([[z, 1], [2, z]]), Vector([1, 0]), z); [v[1], v[2], d] = [z, -2, z^2 - 2]",
    "FirstOrderSystem": """(a, m, b) := FirstOrderSystem(Dx^2 - t, R);
        Rank(Reduce(Multiply(Minus(Matrix([[Dx, 0], [0, Dx]]), a, R), m, R), Dx^2 - t, R), R) = 0""",
    "SolutionDimension": "SolutionDimension(G, R) = 2",
    "Uncouple": "Uncouple(Matrix([[0, 1], [t, 0]]), t, 'differential', 'unknown' = 2) = OrePoly(-t, -1/t, 1)",
}
# Long enough that no test sees its end.
ENDLESS = "Matrix(9, 8, proc(i, j) (3^(900 + i*j) + (i + j^i)*t^30)*Dx^20 + 5^(i*j^2)*t end proc)"


@pytest.fixture
def maple():
    maple = session()
    maple.run(PRELUDE)
    yield maple
    assert live_handles() == 0


def true(maple, text):
    maple.globals["outcome"] = maple.run(text + ";")
    return maple.run("evalb(outcome);")


@pytest.mark.parametrize(
    ("task", "name"), [(task, name) for task, row in interface_table().items() for name in row["Maple"]]
)
def test_command(maple, task, name):
    """The example holds, and it reaches the task that the manual's table gives."""
    tasks = []
    maple.watch = lambda function, *arguments: function == "ore_task_number" and tasks.append(*arguments)
    assert true(maple, EXAMPLES[name])
    assert task in tasks


def test_the_table_lists_every_command(maple):
    package = maple.globals["LibOre"]
    assert isinstance(package, Module)
    listed = {name for row in interface_table().values() for name in row["Maple"]}
    assert listed == set(EXAMPLES) == set(package.exports) - {"SetLibrary"}


def user_ring(sigma="f", delta="0"):
    maps = f"'sigma' = proc(f, v) {sigma} end proc, 'delta' = proc(f, v) {delta} end proc"
    return f"[X, OreTools:-SetOreRing(x, 'own', {maps})]"


@pytest.mark.parametrize(
    ("ring", "product"),
    [
        ("[X, x]", "x*E*X + E"),
        ("[X, x, 'euler']", "x*E*X + x*E"),
        ("[X, x, 'shift']", "(x + 1)*E*X"),
        ("[X, x, 'difference']", "(x + 1)*E*X + E"),
        ("[X, x, 'qshift', -1/3]", "-x*E*X/3"),
        ("[X, x, 'qdifferential', 1/q^2]", "x*E*X/q^2 + E"),
        ("[X, x, 'mahler', 3]", "x^3*E*X"),
        ("[X, x, 'sigma', [x = x + 1, E = 2*E]]", "2*(x + 1)*E*X"),
        ("[X, x, 'delta', [x = 1, E = E]]", "x*E*X + E + x*E"),
        ("[[Y, E], [X, x, 'shift']]", "(x + 1)*E*X"),
        ("[X, OreTools:-SetOreRing([x, q], 'qshift')]", "q*x*E*X"),
        (user_ring(), "x*E*X"),
        (user_ring(delta="v*diff(f, v)"), "x*E*X + x*E"),
        (user_ring(delta="diff(f, v) + a*E*diff(f, E)"), "x*E*X + E + a*x*E"),
        (user_ring("subs(v = v + 1, f)", "subs(v = v + 1, f) - f"), "(x + 1)*E*X + E"),
        (user_ring("subs(v = 3*v, f)", "(subs(v = 3*v, f) - f)/(2*v)"), "3*x*E*X + E"),
        (user_ring("subs({v = v - 1, E = E/2}, f)"), "(x - 1)*E*X/2"),
    ],
)
def test_rings(maple, ring, product):
    assert true(maple, f"normal(Multiply(X, x*E, {ring}) - ({product})) = 0")


def test_orepoly_matrices_come_back_as_such(maple):
    assert true(
        maple,
        """A := OreTools:-SetOreRing(n, 'shift');
        p := PopovForm(Matrix([[OrePoly(1, n), 0], [OrePoly(0, 1, n + 1), OrePoly(0)]]), A);
        [p[1, 1], p[2, 1], p[2, 2]] = [OrePoly(0), OrePoly(1/n, 1), OrePoly(0)] and LeadingMatrix(p, A)[2, 1] = 1""",
    )


def test_no_name_or_message_is_read_as_code(maple):
    texts = []
    maple.watch = lambda _, *arguments: texts.extend(text for text in arguments if isinstance(text, str))
    assert true(maple, 'Multiply(`"); quit`*libore_x1, libore_D1*z, z) = `"); quit`*libore_x1*libore_D1*z')
    assert not any("quit" in text for text in texts)
    with pytest.raises(MapleError, match="%1 %2"):
        maple.run('Verify("%1 %2", F, F, R);')


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("MatrixInverse(G, R)", "inverse"),
        ("Determinant(G, R)", "commutative"),
        ("Rank(F)", "after them their ring"),
        ("Rank(F, G)", "nor a ring of OreTools"),
        ("Rank(Matrix([['sin'(t)]]), R)", "no rational function"),
        ("Rank(t^(1/2), R)", "no rational function"),
        ("Rank(F, [Dx, t, 'twisted'])", "twisted is no kind"),
        ("Rank(F, [t, t])", "must all differ"),
        ("Rank(F, [])", "describes no operator"),
        ("Rank(F, R, 'characteristic' = 6)", "prime"),
        ("Rank(F, R, 'shifts' = [1, 2])", "unknown option shifts"),
        ("Rank(F, R, 'method' = 'fast')", "must be one of"),
        ("Rank(F, R, 'certify' = 1)", "true or false"),
        ("Rank(F, R, 'threads' = -1)", "threads"),
        ("Rank(F, R, 'output' = 'Q')", "the output Q"),
        ("PopovForm(F, R, 'shifts' = [1])", "shift"),
        ("PopovForm[diagonal](F, R)", "unknown index"),
        ("RationalSolution(Matrix([[2]]), x, 'qdifference')", "give the q"),
        (f"Rank(X, {user_ring('subs(v = v + 1, f)', 'v*(subs(v = v + 1, f) - f)')})", "no ring with sigma"),
        (f"MinimalBasis[left]({ENDLESS}, R, 'timelimit' = 1/10)", "time"),
    ],
    ids=lambda text: text[:30],
)
def test_errors_name_their_cause(maple, call, cause):
    with pytest.raises(MapleError, match=cause):
        maple.run(call + ";")


@pytest.mark.parametrize("finally_on_stop", [True, False])
def test_stop(maple, finally_on_stop):
    calls = []

    def stop_in_the_second_wait(name, *_):
        calls.append(name)
        if calls[-3:] == ["ore_run", "ore_result_wait", "ore_result_wait"]:
            raise Stop

    maple.watch, maple.finally_on_stop = stop_in_the_second_wait, finally_on_stop
    with pytest.raises(Stop):
        maple.run(f"MinimalBasis[left]({ENDLESS}, R);")
    assert (live_handles() == 0) == finally_on_stop
    maple.watch = lambda *_: None
    assert true(maple, "Rank(F, R) = 2")


def test_checkpoint(maple, tmp_path):
    call = f"""MinimalBasis[left](Matrix([[3^200*Dx^2 + t], [t*Dx + 1]]), R,
        'method' = 'modular', 'checkpoint' = "{tmp_path}")"""
    assert true(maple, f"same({call}, {call})")
    assert any(tmp_path.iterdir())


def test_the_method_and_the_proof_can_be_asked_for(maple):
    call = "PopovForm(G, R, 'method' = 'modular', 'certify' = {}, 'output' = ['method', 'proved'])"
    assert true(maple, f'[{call.format("false")}, {call.format("true")}] = ["modular", false, "modular", true]')


def test_verify_takes_a_degree_type(maple):
    assert true(
        maple,
        """a := Matrix([[-1], [1 + z + 2*z^2]]):
        Verify("order-basis", a, OrderBasis(a, z, 'degreetype' = [2, 1]), z, 'degreetype' = [2, 1])""",
    )
