# Checks LibOre inside Maple. After `maple build.mpl`, run this in the same folder:
#
#     LIBORE_LIBRARY=/path/to/libore.so maple -q -b . -B selftest.mpl
#
# It prints one line for each check, and then the counts. Please report any failure, with kernelopts(version).

passed := 0:
failed := 0:

check := proc(title, test)
    local outcome;
    try outcome := evalb(test()) catch: outcome := lastexception end try;
    if [outcome] = [true] then printf("ok      %s\n", title) else printf("FAILED  %s: %a\n", title, [outcome]) end if;
    evalb([outcome] = [true])
end proc:

# Whether a Matrix has these rows, up to `normal`.
same := proc(M, rows)
    local m, n, i, j;
    (m, n) := op(1, M);
    m = nops(rows) and n = nops(op(1, rows)) and
        {seq(seq(normal(M[i, j] - op(j, op(i, rows))), j = 1 .. n), i = 1 .. m)} = {0}
end proc:

fails := proc(action)
    try action() catch: return true end try;
    false
end proc:

Weyl := OreTools:-SetOreRing(x, 'differential'):
F := Matrix([[Dx^2, x], [x*Dx^3, x^2*Dx + x]]):

for one in [
    ["the library loads, and returns an integer", proc() LibOre:-Rank(F, [Dx, x]) = 1 end proc],
    ["Dx*x is read as x Dx", proc() normal(LibOre:-Multiply(Dx*x, x, [Dx, x]) - x^2*Dx - x) = 0 end proc],
    ["zero rows come first", proc() same(LibOre:-PopovForm(F, [Dx, x]), [[0, 0], [Dx^2, x]]) end proc],
    ["an index selects columns", proc()
        same(LibOre:-PopovForm['column'](Matrix([[z, z^2], [1, z]]), z), [[0, z], [0, 1]])
    end proc],
    ["an array of shifts arrives", proc()
        same(LibOre:-PopovForm(Matrix([[2*z, 3]]), z, 'shifts' = [0, 5]), [[2/3*z, 1]])
    end proc],
    ["the multiplier is right", proc()
        local P, U;
        (P, U) := LibOre:-PopovForm(F, [Dx, x], 'output' = ["P", "U"]);
        same(LibOre:-Minus(LibOre:-Multiply(U, F, [Dx, x]), P, [Dx, x]), [[0, 0], [0, 0]])
    end proc],
    ["a trivial nullspace is NULL", proc() [LibOre:-MinimalBasis(Matrix([[z]]), z)] = [] end proc],
    ["a differential ring of OreTools", proc()
        map(normal, [op(LibOre:-MatrixLCLM(OrePoly(0, 1), OrePoly(-1, x), Weyl))]) = [0, 0, 1]
    end proc],
    ["a shift ring of OreTools", proc()
        LibOre:-Multiply(OrePoly(0, 1), OrePoly(n), OreTools:-SetOreRing(n, 'shift')) = OrePoly(0, n + 1)
    end proc],
    ["a q-shift ring of OreTools", proc()
        LibOre:-Multiply(OrePoly(0, 1), OrePoly(x), OreTools:-SetOreRing([x, q], 'qshift')) = OrePoly(0, q*x)
    end proc],
    ["an integer of 3001 digits", proc() LibOre:-Add(10^3000*z, z, z) = (10^3000 + 1)*z end proc],
    ["indexed and quoted names", proc() LibOre:-Multiply(a[1]*z, 2*`b c`, z) = 2*a[1]*`b c`*z end proc],
    ["a floating-point argument arrives", proc() LibOre:-Rank(F, [Dx, x], 'timelimit' = 121/2) = 1 end proc],
    ["a first-order system is solved", proc()
        LibOre:-RationalSolution(Matrix([[-2/x]]), x, 'differential') = [_c[1]/x^2]
    end proc],
    ["a failure is a Maple error", proc() fails(proc() LibOre:-MatrixInverse(F, [Dx, x]) end proc) end proc],
    ["the next call works", proc() LibOre:-Rank(F, [Dx, x]) = 1 end proc]
] do
    if check(op(1, one), op(2, one)) then passed := passed + 1 else failed := failed + 1 end if
end do:

printf("%d passed, %d failed\n", passed, failed):
