# From a ring in Maple's terms to libore's description of it. Part of LibOre, and no interface for users.
#
# A ring is a list with one item for each operator X: [X] if it commutes, [X, A] for a ring A of OreTools, or
# [X, x, kind, argument], of which the last two may be left out.

LibOreRings := module()
    export Checked, Describe, IsName;
    local lookup, twistOf, kindText;

    lookup := proc() LibOreConnection:-Lookup(args) end proc;
    IsName := proc(e) type(e, 'name') and not type(eval(e), {'`module`', 'table', 'procedure'}) end proc;

    Checked := proc(e)
        if not type(e, 'ratpoly'('rational')) then
            error "%1 is no rational function with rational coefficients", e
        end if;
        e
    end proc;

    # An OreTools ring is known by what sigma and delta do to the names in play, not by what it is called.
    twistOf := proc(A, given)
        local x, sigma, delta, names, known, moved, derived, v, q, d;
        try
            x := OreTools:-Properties:-GetVariable(A);
            (sigma, delta) := OreTools:-Properties:-GetSigma(A), OreTools:-Properties:-Getdelta(A)
        catch:
            error "%1 is neither a matrix, nor a name, nor a ring of OreTools", A
        end try;
        (names, known) := given union {x}, {};
        while names <> known do
            known := names;
            names := known union indets([seq([sigma(v, x), delta(v, x)], v = known)], 'name')
        end do;
        moved := [op({seq(v = normal(sigma(v, x)), v = names)} minus {seq(v = v, v = names)})];
        derived := [op({seq(v = normal(delta(v, x)), v = names)} minus {seq(v = 0, v = names)})];
        (q, d) := normal(sigma(x, x)/x), normal(delta(x, x));
        if moved = [] and derived = [x = 1] then x, "differential"
        elif moved = [] and derived = [x = x] then x, "euler"
        elif moved = [] and derived = [] then x, ""
        elif moved = [] then x, "delta", derived
        elif moved = [x = x + 1] and member(derived, {[], [x = 1]}) then x, lookup([0 = "shift"], d, "difference")
        elif map(lhs, moved) = [x] and not has(q, x) and member(derived, {[], [x = 1]}) then
            x, lookup([0 = "qshift"], d, "qdifferential"), q
        elif derived = [] then x, "sigma", moved
        else error "libore has no ring with sigma %1 and delta %2", moved, derived
        end if
    end proc;

    # The end of the description of an operator [X, x, kind, argument].
    kindText := proc(one, first, forth)
        local kind, text, separator, pair;
        if nops(one) = 1 or [op(3 .. nops(one), one)] = [""] then return "" end if;
        kind := convert(op(3, [op(one), "differential"]), 'string');
        if not member(kind, {"differential", "euler", "shift", "difference", "qshift", "qdifferential", "mahler",
                "sigma", "delta"}) then
            error "%1 is no kind of operator", kind
        end if;
        (text, separator) := cat("; ", kind), " ";
        if nops(one) = 4 and type(op(4, one), 'list'('equation')) then
            for pair in op(4, one) do
                text := sprintf("%s%s%a=%a", text, separator, subs(forth, lhs(pair)), subs(forth, Checked(rhs(pair))));
                separator := ", "
            end do;
            return text
        end if;
        if nops(one) = 4 then text := sprintf("%s %a", text, subs(forth, Checked(op(4, one)))) end if;
        if op(2, one) = first then text else sprintf("%s on %a", text, subs(forth, op(2, one))) end if
    end proc;

    # The ring's description, and the substitution that gives its names. No name of the user's enters a text.
    Describe := proc(ring, matrices, p)
        local operators, names, own, variables, one, forth, text, M, i;
        operators := [seq(op(1, one), one = ring)];
        names := {seq(op(indets(M, 'name')), M = matrices)} minus {op(operators)};
        (own, variables) := [], [];
        for one in ring do
            if nops(one) > 1 and not IsName(op(2, one)) then own := [op(own), [op(1, one), twistOf(op(2, one), names)]]
            else own := [op(own), one]
            end if
        end do;
        for one in own do
            if nops(one) > 1 and not member(op(2, one), variables) then variables := [op(variables), op(2, one)] end if;
            if nops(one) = 4 then names := names union indets([op(4, one)], 'name') end if
        end do;
        variables := [op(variables), op(names minus {op(variables)})];
        if nops({op(operators), op(variables)}) < nops(operators) + nops(variables) then
            error "the operators %1 and the variables %2 must all differ", operators, variables
        end if;
        forth := {seq(op(i, operators) = cat('libore_D', i), i = 1 .. nops(operators)),
            seq(op(i, variables) = cat('libore_x', i), i = 1 .. nops(variables))};
        if not type(p, 'nonnegint') then error "the characteristic must be 0 or a prime, not %1", p end if;
        text := lookup([0 = "QQ"], p, sprintf("GF(%d)", p));
        for i to nops(variables) do text := cat(text, lookup([1 = "("], i, ","), "libore_x", i) end do;
        if variables <> [] then text := cat(text, ")") end if;
        for i to nops(own) do
            text := cat(text, "[libore_D", i, kindText(op(i, own), op(1, [op(variables), 0]), forth), "]")
        end do;
        text, forth
    end proc;
end module:
