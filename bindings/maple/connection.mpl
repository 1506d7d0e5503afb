# The calls into libore.so, through wrapperless define_external. Part of LibOre, and no interface for users.

LibOreConnection := module()
    export Lookup, Run, SetLibrary;
    local ModuleLoad, file, linked, owner, setters, connect, checked, finished, setOption, readMatrix, readPart,
        cLastStatus, cLastMessage, cFreeOwned, cRing, cOptions, cTask, cPartName, cParse, cPrint, cRun, cWait, cMessage,
        cPartCount, cPart, cKind, cCount, cMatrix, cInteger, cString, cRows, cColumns, cMethod, cMethodName, cProved;

    Lookup := proc(equations, key, otherwise)
        local pair;
        for pair in equations do
            if lhs(pair) = key then return rhs(pair) end if
        end do;
        otherwise
    end proc;

    connect := proc()
        local H, N, key;
        if linked then return NULL end if;
        if file = "" then file := op(1, [getenv("LIBORE_LIBRARY"), "libore.so.1"]) end if;
        H := 'integer'[8];
        N := 'integer'[4];
        cLastStatus := define_external("ore_last_status", 'RETURN'::N, 'LIB' = file);
        cLastMessage := define_external("ore_last_message", 'RETURN'::'string', 'LIB' = file);
        cFreeOwned := define_external("ore_free_owned", 'ore_s'::'string', 'RETURN'::H, 'LIB' = file);
        cRing := define_external("ore_ring_parse_owned", 'ore_s'::'string', 'ore_t'::'string', 'RETURN'::H,
            'LIB' = file);
        cOptions := define_external("ore_options_new_owned", 'ore_s'::'string', 'RETURN'::H, 'LIB' = file);
        cTask := define_external("ore_task_number", 'ore_s'::'string', 'RETURN'::N, 'LIB' = file);
        cPartName := define_external("ore_part_name", 'ore_p'::N, 'RETURN'::'string', 'LIB' = file);
        cParse := define_external("ore_parse", 'ore_h'::H, 'ore_s'::'string', 'ore_n'::H, 'ore_o'::H, 'RETURN'::H,
            'LIB' = file);
        cPrint := define_external("ore_print", 'ore_h'::H, 'ore_f'::N, 'ore_o'::H, 'RETURN'::H, 'LIB' = file);
        cRun := define_external("ore_run", 'ore_t'::N, 'ore_a'::ARRAY(1 .. 'ore_n', 'datatype' = H), 'ore_n'::H,
            'ore_o'::H, 'RETURN'::H, 'LIB' = file);
        cWait := define_external("ore_result_wait", 'ore_h'::H, 'ore_n'::H, 'RETURN'::N, 'LIB' = file);
        cMessage := define_external("ore_result_message", 'ore_h'::H, 'RETURN'::'string', 'LIB' = file);
        cPartCount := define_external("ore_result_part_count", 'ore_h'::H, 'RETURN'::H, 'LIB' = file);
        cPart := define_external("ore_result_part", 'ore_h'::H, 'ore_n'::H, 'RETURN'::N, 'LIB' = file);
        cKind := define_external("ore_result_value_type", 'ore_h'::H, 'ore_p'::N, 'RETURN'::N, 'LIB' = file);
        cCount := define_external("ore_result_count", 'ore_h'::H, 'ore_p'::N, 'RETURN'::H, 'LIB' = file);
        cMatrix := define_external("ore_result_matrix_at", 'ore_h'::H, 'ore_p'::N, 'ore_n'::H, 'RETURN'::H,
            'LIB' = file);
        cInteger := define_external("ore_result_integer_at", 'ore_h'::H, 'ore_p'::N, 'ore_n'::H, 'RETURN'::H,
            'LIB' = file);
        cString := define_external("ore_result_string", 'ore_h'::H, 'ore_p'::N, 'RETURN'::'string', 'LIB' = file);
        cMethod := define_external("ore_result_method", 'ore_h'::H, 'RETURN'::N, 'LIB' = file);
        cMethodName := define_external("ore_method_name", 'ore_p'::N, 'RETURN'::'string', 'LIB' = file);
        cProved := define_external("ore_result_is_proved", 'ore_h'::H, 'RETURN'::N, 'LIB' = file);
        cRows := define_external("ore_matrix_rows", 'ore_h'::H, 'RETURN'::H, 'LIB' = file);
        cColumns := define_external("ore_matrix_columns", 'ore_h'::H, 'RETURN'::H, 'LIB' = file);
        # For each option: its name here, its name in C, and the C type of its value.
        setters := [seq(op(1, key) = define_external(cat("ore_options_set_", op(2, key)), 'ore_o'::H,
                'ore_v'::op(3, key), op(4 .. nops(key), key), 'RETURN'::N, 'LIB' = file),
            key = [["background", "background", N], ["products", "products", N], ["threads", "threads", N],
                ["method", "method", N], ["certify", "certify", N], ["primitive", "primitive", N],
                ["portable", "portable", N], ["transformation", "transformation", N], ["columns", "columns", N],
                ["cofactors", "cofactors", N], ["claim", "claim", N], ["coefficient", "end", N],
                ["onestep", "one_step", N], ["kind", "kind", N], ["firstorder", "first_order", N],
                ["memorylimit", "memory_limit", H], ["seed", "seed", H], ["terms", "terms", H], ["skip", "skip", H],
                ["start", "start", H], ["unknown", "unknown", H], ["timelimit", "time_limit", 'float'[8]],
                ["checkpoint", "checkpoint", 'string'], ["point", "point", 'string'],
                ["shifts", "shifts", ARRAY(1 .. 'ore_n', 'datatype' = H), 'ore_n'::H],
                ["order", "order", ARRAY(1 .. 'ore_n', 'datatype' = H), 'ore_n'::H],
                ["degreetype", "degree_type", ARRAY(1 .. 'ore_n', 'datatype' = H), 'ore_n'::H]])];
        linked := true;
        NULL
    end proc;

    # The value that a C function has just returned, unless it failed. A message is a parameter, so it stays text.
    checked := proc(value)
        if cLastStatus() <> 0 then error "%1", cLastMessage() end if;
        value
    end proc;

    # Waits for a job in short steps, between which Maple can stop. 7 is ORE_RUNNING.
    finished := proc(job)
        local status;
        status := 7;
        while status = 7 do status := cWait(job, 50) end do;
        if status <> 0 then error "%1", cMessage(job) end if;
        job
    end proc;

    setOption := proc(handle, key, given)
        local words, value;
        words := Lookup(["method" = ["auto" = 0, "modular" = 1, "fractionfree" = 2, "linearization" = 3, "direct" = 4,
            "eg" = 5], "coefficient" = ["lead" = 0, "trail" = 1]], key, []);
        value := given;
        if member(key, {"shifts", "order", "degreetype"}) then
            if type(value, 'integer') then value := [value] elif type(value, ['list']) then value := op(value) end if;
            if not type(value, 'list'('integer')) then error "%1 must be a list of integers, not %2", key, given end if;
            if value = [] then return NULL end if;
            value := Array(1 .. nops(value), value, 'datatype' = 'integer'[8]), nops(value)
        elif words <> [] then
            value := Lookup(words, convert(given, 'string'), -1);
            if value = -1 then error "%1 must be one of %2, not %3", key, map(lhs, words), given end if
        elif member(key, {"certify", "primitive", "portable", "transformation", "columns", "cofactors", "onestep",
                "firstorder"}) then
            if not type(given, 'truefalse') then error "%1 must be true or false, not %2", key, given end if;
            value := Lookup([true = 1], given, 0)
        elif not type(given, Lookup(["checkpoint" = 'string', "claim" = 'string', "point" = 'rational',
                "timelimit" = 'numeric', "unknown" = 'posint'], key, 'integer')) then
            error "%1 cannot be %2", key, given
        elif key = "claim" then value := checked(cTask(given))
        elif key = "point" then value := sprintf("%a", given)
        elif key = "unknown" then value := given - 1
        end if;
        checked(Lookup(setters, key, 0)(handle, value))
    end proc;

    # JSON's list of rows of strings is Maple's too. Each string holds only numbers and libore's names.
    readMatrix := proc(handle, settings, back)
        local rows;
        rows := parse(checked(cString(finished(cPrint(handle, 1, settings)), 0)));
        Matrix(cRows(handle), cColumns(handle), proc(i, j) subs(back, parse(op(j, op(i, rows)))) end proc)
    end proc;

    # The kinds are the ORE_VALUE_* of ore.h: a matrix, matrices, an integer, integers, a truth value, a string.
    readPart := proc(result, part, settings, back)
        local kind, items, i;
        kind := cKind(result, part);
        if kind = 6 then return cString(result, part) end if;
        if kind <= 2 then
            items := [seq(readMatrix(checked(cMatrix(result, part, i - 1)), settings, back),
                i = 1 .. cCount(result, part))]
        else
            items := [seq(cInteger(result, part, i - 1), i = 1 .. cCount(result, part))]
        end if;
        if member(cPartName(part), {"pivots", "row_profile", "column_profile"}) then [seq(i + 1, i = items)]
        elif kind = 5 then evalb(items = [1])
        elif kind = 1 or kind = 3 then op(items)
        else items
        end if
    end proc;

    # Does a task, and gives a list of equations "part" = value. `forth` takes the caller's names to those of
    # `ringText`. All handles belong to one owner. They are freed at the end, and also at the start, since Stop
    # may have skipped the `finally` of the last call.
    Run := proc(task, matrices, settings, ringText, forth)
        local back, domain, handle, choice, handles, M, m, n, text, result, parts, i, j;
        back := {seq(rhs(choice) = lhs(choice), choice = forth)};
        connect();
        cFreeOwned(owner);
        try
            domain := checked(cRing(ringText, owner));
            handle := checked(cOptions(owner));
            # Products are commutative (2): Maple prints x*Dx as Dx*x.
            for choice in ["background" = 1, "products" = 2, op(settings)] do
                if member(lhs(choice), map(lhs, setters)) then setOption(handle, lhs(choice), rhs(choice)) end if
            end do;
            handles := [];
            for M in matrices do
                (m, n) := op(1, M);
                text := sprintf("Matrix(%d,%d,%a)", m, n, [seq([seq(subs(forth, M[i, j]), j = 1 .. n)], i = 1 .. m)]);
                handles := [op(handles), checked(cMatrix(finished(cParse(domain, text, length(text), handle)), 0, 0))]
            end do;
            result := finished(cRun(cTask(task), Array(1 .. nops(handles), handles, 'datatype' = 'integer'[8]),
                nops(handles), handle));
            parts := [seq(cPart(result, i - 1), i = 1 .. cPartCount(result))];
            parts := [seq(cPartName(i) = readPart(result, i, handle, back), i = parts),
                "method" = cMethodName(cMethod(result)), "proved" = evalb(cProved(result) = 1)]
        finally
            cFreeOwned(owner)
        end try;
        parts
    end proc;

    SetLibrary := proc(path)
        if not type(path, 'string') then error "the path must be a string, not %1", path end if;
        (file, linked) := path, false;
        connect()
    end proc;

    # Maple runs this when it loads the package from an archive, and the last line does when it reads this file.
    ModuleLoad := proc()
        (file, linked, owner) := "", false, "maple-LibOre";
        NULL
    end proc;
    ModuleLoad()
end module:
