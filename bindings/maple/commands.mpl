# LibOre: exact linear algebra on matrices of Ore polynomials, through libore.so. See docs/maple.md.
#
# The package keeps to the subset of Maple that tests/maple/simulator/subset.lark describes. That simulator has run
# it against the real library, but Maple has not: selftest.mpl is for those who own Maple.

LibOre := module()
    option package;
    export Add, Adjoint, Apply, AreCoprime, ColumnReducedForm, DegreeBound, Desingularize, Determinant,
        DeterminantDegree, EGElimination, FFreduce, FirstOrderSystem, FullRankDecomposition, HermiteForm, IsHermite,
        IsPopov, IsReduced, IsUnimodular, IsWeakPopov, LaurentSolution, LeadingMatrix, LeftDivision, LiftSolve,
        LinearSolve, MahlerSystem, MatrixGCLD, MatrixGCRD, MatrixInverse, MatrixLCLM, MatrixLCRM, MinimalBasis, Minus,
        Multiply, OrderBasis, PolynomialSolution, PopovForm, Rank, RankProfile, RationalSolution, Reduce,
        RightDivision, RowReducedForm, SeriesSolution, SetLibrary, SolutionDimension, Subresultants, Uncouple,
        UniversalDenominator, Unroll, Verify, WeakPopovForm;
    local inputs, ring, extras, choices, tookElements, tookVector, lookup, hasKey, isName, isOrePoly, isOperand,
        entryOf, matrixOf, start, startSystem, compute, present, wanted, deliver, answerTo, perform, performSystem,
        side, byRowsOrColumns, height, width, count, vectors, zeroVectors, rotated, normalForm, reducedForm, divisor,
        solutions;

    # ---- Arguments. `start` keeps those of the current command in the first six locals. ----

    lookup := proc() LibOreConnection:-Lookup(args) end proc;
    isName := proc(e) LibOreRings:-IsName(e) end proc;
    hasKey := proc(equations, key) member(key, map(lhs, equations)) end proc;
    isOrePoly := proc(e) type(e, 'specfunc'('anything', 'OrePoly')) end proc;
    isOperand := proc(e) isOrePoly(e) or type(e, {'Matrix', 'Vector', 'numeric', '`+`', '`*`', '`^`'}) end proc;

    entryOf := proc(e)
        local i;
        if not isOrePoly(e) then return LibOreRings:-Checked(e) end if;
        add(LibOreRings:-Checked(op(i, e))*op(1, op(1, ring))^(i - 1), i = 1 .. nops(e))
    end proc;

    matrixOf := proc(e)
        if type(e, 'Matrix') then Matrix(op(1, e), proc(i, j) entryOf(e[i, j]) end proc)
        elif type(e, 'Vector') then Matrix(op(1, e), 1, proc(i, j) entryOf(e[i]) end proc)
        else Matrix(1, 1, proc(i, j) entryOf(e) end proc)
        end if
    end proc;

    # Takes apart a call's arguments: operands, the ring, up to `more` names, and options. The ring becomes one list
    # for each operator. An OreTools ring names none, and so stands for OrePoly answers.
    start := proc(arguments, allowed, more)
        local listed, e, key, place, i;
        (listed, choices, place) := [], [], 0;
        for e in arguments do
            if type(e, 'equation') then
                key := convert(lhs(e), 'string');
                if not member(key, [op(allowed), "output", "characteristic", "method", "certify", "primitive",
                        "threads", "timelimit", "memorylimit", "seed", "portable", "checkpoint"]) then
                    error "unknown option %1", lhs(e)
                end if;
                choices := [op(choices), key = rhs(e)]
            else
                listed := [op(listed), e];
                if isOperand(e) then place := nops(listed) + 1 elif not isName(e) then place := nops(listed) end if
            end if
        end do;
        if more = 0 then place := nops(listed) end if;
        if place < 2 or place > nops(listed) then error "expected matrices, and after them their ring" end if;
        (e, extras) := op(place, listed), [op(place + 1 .. nops(listed), listed)];
        if nops(extras) > more then error "unexpected argument %1", op(more + 1, extras) end if;
        if isName(e) then ring := [[e]]
        elif not type(e, 'list') then ring := [['libore_operator', e]]
        elif type(e, 'list'('list')) and e <> [] then ring := e
        else ring := [e]
        end if;
        for e in ring do
            if nops(e) = 0 or nops(e) > 4 or not isName(op(1, e)) then error "%1 describes no operator", e end if
        end do;
        inputs := [seq(matrixOf(op(i, listed)), i = 1 .. place - 1)];
        tookElements := not member(true, [seq(type(op(i, listed), {'Matrix', 'Vector'}), i = 1 .. place - 1)]);
        tookVector := type(op(place - 1, listed), 'Vector');
        NULL
    end proc;

    # Also takes (A, b, x, case), as LinearFunctionalSystems does.
    startSystem := proc(arguments, allowed)
        local kind;
        start(arguments, [op(allowed), "firstorder", "q"], 1);
        if extras = [] then return NULL end if;
        kind := lookup(["differential" = ["differential"], "difference" = ["shift"],
            "qdifference" = ["qshift", lookup(choices, "q", 0)]], convert(op(extras), 'string'), []);
        if nops(op(ring)) <> 1 or kind = [] then error "unexpected argument %1", op(extras) end if;
        if kind = ["qshift", 0] then error "give the q of a qdifference system as the option 'q' = value" end if;
        ring := [['libore_operator', op(op(ring)), op(kind)]];
        choices := [op(choices), "firstorder" = true]
    end proc;

    # ---- Answers ----

    compute := proc(task, matrices, settings)
        LibOreConnection:-Run(task, matrices, [op(choices), op(settings)],
            LibOreRings:-Describe(ring, matrices, lookup(choices, "characteristic", 0)))
    end proc;

    # A part in the caller's terms: OrePoly entries where the ring names no operator, and elements for elements.
    present := proc(task, part, value)
        local entry, one, i;
        if type(value, 'list') then return [seq(present(task, part, one), one = value)] end if;
        if not type(value, 'Matrix') then return value end if;
        entry := proc(e)
            local k;
            if op(1, op(1, ring)) <> 'libore_operator' or [task, part] = ["first-order", "system"] or member(part,
                    {"leading", "values", "solutions", "expansion", "rhs", "from_first_order"})
                    or task = "universal-denominator" then e
            elif e = 0 then 'OrePoly'(0)
            elif ldegree(e, 'libore_operator') < 0 then
                error "an OrePoly has no negative powers: give the ring as [X, A]"
            else 'OrePoly'(seq(coeff(e, 'libore_operator', k), k = 0 .. degree(e, 'libore_operator')))
            end if
        end proc;
        if member(part, {"determinant", "denominator", "operator", "subresultants"}) and task <> "eg" or
                tookElements and task <> "unroll" and
                not member(part, {"basis", "solutions", "expansion", "system", "constraints"}) then
            if [op(1, value)] = [1, 1] then return entry(value[1, 1]) end if;
            # A basis with no rows generates zero.
            if max(op(1, value)) = 1 then return entry(0) end if
        end if;
        if tookVector and member(task, {"solve", "apply", "lift-solve"}) and width(value) = 1 then
            return Vector([seq(entry(value[i, 1]), i = 1 .. height(value))])
        end if;
        Matrix(op(1, value), proc(i, j) entry(value[i, j]) end proc)
    end proc;

    # The parts that `output` names.
    wanted := proc(defaults)
        local asked, one;
        asked := lookup(choices, "output", defaults);
        if not type(asked, 'list') then asked := [asked] end if;
        [seq(lookup(["P" = "form", "H" = "form", "U" = "transformation", "P_pivots" = "pivots"],
            convert(one, 'string'), convert(one, 'string')), one = asked)]
    end proc;

    deliver := proc(task, answer, parts)
        local part;
        for part in parts do
            if not hasKey(answer, part) then error "the output %1 is none of %2", part, map(lhs, answer) end if
        end do;
        seq(present(task, part, lookup(answer, part, 0)), part = parts)
    end proc;

    # After `start`: does the task and returns the wanted parts.
    answerTo := proc(task, defaults, settings)
        local parts;
        parts := wanted(defaults);
        deliver(task, compute(task, inputs, [op(settings), "cofactors" = member("cofactors", parts),
            "transformation" = evalb({op(parts)} minus {"transformation", "basis", "quotient"} <> {op(parts)})]), parts)
    end proc;

    perform := proc(task, arguments, allowed, defaults)
        start(arguments, allowed, 0);
        answerTo(task, defaults, [args[5 .. nargs]])
    end proc;

    performSystem := proc(task, arguments, allowed, defaults)
        startSystem(arguments, allowed);
        answerTo(task, defaults, [])
    end proc;

    # Whether an index such as that of PopovForm[column] asks for columns.
    side := proc(caller, otherwise)
        local word;
        if not type(caller, 'indexed') then return otherwise end if;
        word := convert(op(1, caller), 'string');
        if not member(word, {"row", "left", "column", "right"}) then error "unknown index %1", word end if;
        member(word, {"column", "right"})
    end proc;

    byRowsOrColumns := proc(caller, task, arguments, allowed, defaults)
        perform(task, arguments, allowed, defaults, "columns" = side(caller, false))
    end proc;

    height := proc(M) op(1, [op(1, M)]) end proc;
    width := proc(M) op(2, [op(1, M)]) end proc;
    count := proc(M, columns) if columns then width(M) else height(M) end if end proc;

    # The rows or the columns with these indices.
    vectors := proc(M, places, columns)
        if columns then Matrix(height(M), nops(places), proc(i, j) M[i, op(j, places)] end proc)
        else Matrix(nops(places), width(M), proc(i, j) M[op(i, places), j] end proc)
        end if
    end proc;

    zeroVectors := proc(M, columns)
        local m, n, found, i, j;
        (m, n) := op(1, M);
        if columns then return zeroVectors(Matrix(n, m, proc(i, j) M[j, i] end proc), false) end if;
        found := [];
        for i to m do
            if {0, seq(normal(M[i, j]), j = 1 .. n)} = {0} then found := [op(found), i] end if
        end do;
        found
    end proc;

    # The vectors that are not listed, and then those that are. Maple has zero rows first, and libore last.
    rotated := proc(M, places, columns)
        local i;
        vectors(M, [op(sort([op({seq(i, i = 1 .. count(M, columns))} minus {op(places)})])), op(places)], columns)
    end proc;

    # After `start`: a form with its zero vectors first, and with the multiplier if that is wanted.
    normalForm := proc(task, columns, parts)
        local answer, first, pair, i;
        answer := compute(task, inputs, ["columns" = columns, "transformation" = member("transformation", parts)]);
        first := [seq(i, i = 1 .. lookup(answer, "rank", 0))];
        if member("pivots", parts) then
            pair := compute("leading-matrix", [vectors(lookup(answer, "form", 0), first, columns)],
                ["columns" = columns, "method" = "auto", "checkpoint" = ""]);
            answer := [op(answer), "pivots" = lookup(pair, "pivots", 0)]
        end if;
        for pair in answer do
            if type(rhs(pair), 'Matrix') then
                answer := [lhs(pair) = rotated(rhs(pair), first, columns), op(answer)]
            end if
        end do;
        deliver(task, answer, parts)
    end proc;

    reducedForm := proc(arguments, columns)
        local found;
        start(arguments, ["shifts"], 1);
        if extras = [] then return normalForm("row-reduce", columns, wanted(["form"])) end if;
        found := [normalForm("row-reduce", columns, ["transformation", op(wanted(["form"]))])];
        assign(op(extras), op(1, found));
        op(2 .. nops(found), found)
    end proc;

    # A greatest common divisor. The first name gets its cofactors, and the second the blocks of the relations.
    divisor := proc(task, arguments, columns)
        local found, stack, sizes, kernel, M, m, n, i, j, k;
        start(arguments, ["shifts"], 2);
        if extras = [] then return answerTo(task, ["form"], []) end if;
        found := compute(task, inputs, ["cofactors" = true]);
        assign(op(1, extras), deliver(task, found, ["cofactors"]));
        if nops(extras) = 2 then
            (stack, sizes) := [], [0];
            for M in inputs do
                (m, n) := op(1, M);
                if columns then stack := [op(stack), seq([seq(M[i, j], i = 1 .. m)], j = 1 .. n)]
                else stack := [op(stack), seq([seq(M[i, j], j = 1 .. n)], i = 1 .. m)]
                end if;
                sizes := [op(sizes), nops(stack)]
            end do;
            if columns then M := Matrix(m, nops(stack), proc(i, j) op(i, op(j, stack)) end proc)
            else M := Matrix(nops(stack), n, proc(i, j) op(j, op(i, stack)) end proc)
            end if;
            kernel := lookup(compute("nullspace", [M], ["columns" = columns, "shifts" = [seq(0, i = stack)],
                "checkpoint" = ""]), "basis", 0);
            assign(op(2, extras), present(task, "cofactors", [seq(vectors(kernel,
                [seq(i, i = op(k, sizes) + 1 .. op(k + 1, sizes))], not columns), k = 1 .. nops(inputs))]))
        end if;
        deliver(task, found, wanted(["form"]))
    end proc;

    # The general solution, with constants _c[1], _c[2], ..., or [] if there is none. `kind` is an ORE_KIND_*.
    solutions := proc(kind, arguments, allowed)
        local basis, m, n, rows, particular, row, i, j;
        startSystem(arguments, allowed);
        if hasKey(choices, "output") then return answerTo("solutions", [], ["kind" = kind]) end if;
        if nops(inputs) = 2 and width(op(2, inputs)) <> 1 then
            error "a right-hand side with several columns needs 'output' = 'solutions'"
        end if;
        basis := answerTo("solutions", ["solutions"], ["kind" = kind]);
        (m, n) := op(1, basis);
        (rows, particular) := [], [];
        # With a right-hand side b, each row is (y, c) with F y = c b. The first with c <> 0 is scaled to c = 1.
        for i to m do
            row := [seq(basis[i, j], j = 1 .. n)];
            if nops(inputs) = 1 or op(n, row) = 0 then rows := [op(rows), row]
            elif particular = [] then particular := [seq(normal(op(j, row)/op(n, row)), j = 1 .. n)]
            else rows := [op(rows), [seq(normal(op(j, row) - op(n, row)*op(j, particular)), j = 1 .. n)]]
            end if
        end do;
        if nops(inputs) = 1 then particular := [seq(0, j = 1 .. n + 1)] elif particular = [] then return [] end if;
        [seq(op(j, particular) + add('_c'[i]*op(j, op(i, rows)), i = 1 .. nops(rows)), j = 1 .. nops(particular) - 1)]
    end proc;

    # ---- The commands ----

    SetLibrary := proc(path) LibOreConnection:-SetLibrary(path) end proc;

    PopovForm := proc()
        start([args], ["shifts"], 0);
        normalForm("popov", side(procname, false), wanted(["form"]))
    end proc;

    WeakPopovForm := proc()
        start([args], ["shifts"], 0);
        normalForm("weak-popov", side(procname, false), wanted(["form"]))
    end proc;

    MinimalBasis := proc()
        local basis, columns;
        start([args], ["shifts"], 0);
        columns := side(procname, true);
        basis := answerTo("nullspace", ["basis"], ["columns" = columns]);
        if count(basis, columns) = 0 then NULL else basis end if
    end proc;

    MahlerSystem := proc(A, x, degrees, orders)
        local answer, long, j;
        long := nargs > 4 and args[5] = true;
        start([A, x, "degreetype" = degrees, "order" = orders, args[lookup([true = 6], long, 5) .. nargs]],
            ["degreetype", "order"], 0);
        answer := compute("order-basis", inputs, ["columns" = true]);
        if not long then return deliver("order-basis", answer, wanted(["basis", "residual", "degree"])) end if;
        deliver("order-basis", answer, ["basis", "residual", "degree", "order"]),
            sort([op({seq(j, j = 1 .. nops(degrees))} minus {op(zeroVectors(lookup(answer, "residual", 0), true))})])
    end proc;

    IsPopov := proc()
        local columns, zeros;
        start([args], ["shifts"], 0);
        columns := side(procname, false);
        zeros := zeroVectors(op(1, inputs), columns);
        inputs := [rotated(op(1, inputs), zeros, columns), op(2 .. nops(inputs), inputs)];
        answerTo("is-popov", ["holds"], ["columns" = columns]) and max(0, op(zeros)) = nops(zeros)
    end proc;

    Verify := proc(claim)
        local columns, zeros, i;
        start([args[2 .. nargs], "claim" = claim], ["claim", "shifts", "order", "degreetype"], 0);
        columns := side(procname, false);
        if member(claim, {"popov", "weak-popov", "row-reduce"}) and nops(inputs) > 1 then
            zeros := zeroVectors(op(2, inputs), columns);
            if max(0, op(zeros)) > nops(zeros) then zeros := [] end if;
            inputs := [op(1, inputs), seq(rotated(op(i, inputs), zeros, columns), i = 2 .. nops(inputs))]
        end if;
        answerTo("verify", ["holds"], ["columns" = columns])
    end proc;

    RowReducedForm := proc() reducedForm([args], false) end proc;
    ColumnReducedForm := proc() reducedForm([args], true) end proc;
    HermiteForm := proc() byRowsOrColumns(procname, "hermite", [args], [], ["form"]) end proc;
    FFreduce := proc() perform("ffreduce", [args], ["order"], ["basis", "residual", "degree"]) end proc;
    OrderBasis := proc()
        byRowsOrColumns(procname, "order-basis", [args], ["order", "shifts", "degreetype"], ["basis"])
    end proc;
    Rank := proc() perform("rank", [args], [], ["rank"]) end proc;
    RankProfile := proc() perform("rank-profile", [args], [], ["row_profile", "column_profile"]) end proc;
    IsWeakPopov := proc() byRowsOrColumns(procname, "is-weak-popov", [args], ["shifts"], ["holds"]) end proc;
    IsReduced := proc() byRowsOrColumns(procname, "is-reduced", [args], ["shifts"], ["holds"]) end proc;
    IsHermite := proc() byRowsOrColumns(procname, "is-hermite", [args], [], ["holds"]) end proc;
    IsUnimodular := proc() perform("is-unimodular", [args], [], ["holds"]) end proc;
    LeadingMatrix := proc() byRowsOrColumns(procname, "leading-matrix", [args], ["shifts"], ["leading"]) end proc;
    MatrixGCRD := proc() divisor("gcrd", [args], false) end proc;
    MatrixGCLD := proc() divisor("gcld", [args], true) end proc;
    MatrixLCLM := proc() perform("lclm", [args], ["shifts"], ["form"]) end proc;
    MatrixLCRM := proc() perform("lcrm", [args], ["shifts"], ["form"]) end proc;
    AreCoprime := proc() byRowsOrColumns(procname, "are-coprime", [args], [], ["holds"]) end proc;
    Add := proc() perform("add", [args], [], ["sum"]) end proc;
    Minus := proc() perform("subtract", [args], [], ["difference"]) end proc;
    Multiply := proc() perform("multiply", [args], [], ["product"]) end proc;
    Adjoint := proc() perform("adjoint", [args], [], ["adjoint"]) end proc;
    RightDivision := proc() [perform("right-divide", [args], [], ["quotient", "remainder"])] end proc;
    LeftDivision := proc() [perform("left-divide", [args], [], ["quotient", "remainder"])] end proc;
    MatrixInverse := proc() perform("inverse", [args], [], ["inverse"]) end proc;
    Reduce := proc() byRowsOrColumns(procname, "reduce", [args], ["shifts"], ["remainder"]) end proc;
    LinearSolve := proc() perform("solve", [args], [], ["solution"], "columns" = side(procname, true)) end proc;
    Apply := proc() perform("apply", [args], [], ["values"]) end proc;
    FullRankDecomposition := proc() perform("full-rank-decomposition", [args], [], ["factor", "form"]) end proc;
    Subresultants := proc() perform("subresultants", [args], [], ["subresultants"]) end proc;
    Determinant := proc() perform("determinant", [args], [], ["determinant"]) end proc;
    DeterminantDegree := proc() perform("determinant-degree", [args], [], ["determinant_degree"]) end proc;
    EGElimination := proc() perform("eg", [args], ["coefficient", "onestep"], ["form"]) end proc;
    LiftSolve := proc() perform("lift-solve", [args], [], ["solution", "denominator"]) end proc;

    RationalSolution := proc() solutions(0, [args], []) end proc;
    PolynomialSolution := proc() solutions(1, [args], []) end proc;
    SeriesSolution := proc() solutions(2, [args], ["terms", "point"]) end proc;
    LaurentSolution := proc() solutions(3, [args], ["terms", "point"]) end proc;
    UniversalDenominator := proc() performSystem("universal-denominator", [args], [], ["denominator"]) end proc;
    DegreeBound := proc() performSystem("degree-bound", [args], [], ["bound"]) end proc;
    Desingularize := proc()
        performSystem("desingularize", [args], ["coefficient", "start"],
            ["system", "rhs", "constraints", "constraint_points"])
    end proc;
    Unroll := proc() performSystem("unroll", [args], ["start", "terms", "skip"], ["values"]) end proc;
    FirstOrderSystem := proc()
        performSystem("first-order", [args], [], ["system", "to_first_order", "from_first_order"])
    end proc;
    SolutionDimension := proc() performSystem("dimension", [args], [], ["dimension"]) end proc;
    Uncouple := proc() performSystem("uncouple", [args], ["unknown"], ["operator"]) end proc;
end module:
