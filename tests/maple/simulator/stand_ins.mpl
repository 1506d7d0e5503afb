# Stand-ins for what the package uses of OreTools, written from Maple's help pages.

OreTools := module()
    export SetOreRing, Properties;

    SetOreRing := proc(given, kind)
        local x, sigma, delta, choice;
        x := given;
        sigma := proc(f, v) f end proc;
        delta := proc(f, v) 0 end proc;
        if kind = 'differential' then delta := proc(f, v) diff(f, v) end proc
        elif kind = 'shift' then sigma := proc(f, v) subs(v = v + 1, f) end proc
        elif kind = 'qshift' then
            x := op(1, given);
            sigma := proc(f, v) subs(v = op(2, given)*v, f) end proc
        end if;
        for choice in [args[3 .. nargs]] do
            if convert(lhs(choice), 'string') = "sigma" then sigma := rhs(choice) end if;
            if convert(lhs(choice), 'string') = "delta" then delta := rhs(choice) end if
        end do;
        'UnivariateOreRing'(x, kind, sigma, delta)
    end proc;

    Properties := module()
        export GetVariable, GetSigma, Getdelta;
        GetVariable := proc(A)
            if not type(A, 'specfunc'('anything', 'UnivariateOreRing')) then error "invalid input" end if;
            op(1, A)
        end proc;
        GetSigma := proc(A) op(3, A) end proc;
        Getdelta := proc(A) op(4, A) end proc
    end module
end module:
