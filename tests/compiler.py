"""Looks for one known fault of rustc in the optimised MIR of libore: `python3 tests/compiler.py FILE.mir...`.

Some compilers, 1.95 among them, drop a comparison that decides a branch although its result is also read before that
branch, as in `let found = a == 42; at += usize::from(found); if found`. Only optimised builds go wrong, so the tests
would not see it. The fault leaves a local of type bool that is read and never written.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

FAULTY = """fn sample(_1: u8) -> usize {
    let mut _2: bool;
    bb0: {
        StorageLive(_2);
        _0 = copy _2 as usize (IntToInt);
    }
}"""


def faults(mir: str) -> Iterator[str]:
    for function in re.split(r"\n(?=fn |const |static )", mir):
        read = set(re.findall(r"(?:copy|move) (_\d+)\b", function))
        written = set(re.findall(r"^ *(_\d+) = ", function, re.MULTILINE))
        for local in set(re.findall(r"let (?:mut )?(_\d+): bool;", function)) & read - written:
            yield f"{local} is read and never written in {function.splitlines()[0]}"


def main() -> None:
    assert list(faults(FAULTY)) and not list(faults(FAULTY.replace("StorageLive(_2)", "_2 = const true")))
    texts = [Path(name).read_text() for name in sys.argv[1:]]
    assert texts and all(": bool;" in text for text in texts), "this is not the MIR that was expected"
    found = [fault for text in texts for fault in faults(text)]
    if found:
        raise SystemExit("\n".join(["rustc has miscompiled these; use the comparison only for its branch:", *found]))


if __name__ == "__main__":
    main()
