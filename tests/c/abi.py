"""Compares the header and the shared library with the record of the ABI.

abi.py LIBRARY          fails if anything has changed, is missing, or is not yet recorded
abi.py LIBRARY --add    first appends what is new to the record; nothing is ever taken out
"""

import subprocess
import sys
from pathlib import Path

from header import constants, functions

ROOT = Path(__file__).resolve().parents[2]
HEADER = ROOT / "include/ore.h"
FROZEN = ROOT / "tests/abi/v1.0/ore.h"
RECORD = ROOT / "tests/abi/record.txt"


def items(header: Path) -> list[str]:
    signatures = [f"{f.name}({', '.join(kind for kind, _ in f.parameters)}) -> {f.result}" for f in functions(header)]
    return [f"{name} = {value}" for name, value in constants(header).items() if "_VERSION_" not in name] + signatures


def faults(library: str) -> list[str]:
    current, recorded = items(HEADER), RECORD.read_text().splitlines()
    found = [f"changed or gone: {item}" for item in dict.fromkeys(recorded + items(FROZEN)) if item not in current]
    found += [f"not recorded (run with --add): {item}" for item in current if item not in recorded]

    symbols = subprocess.check_output(["nm", "-D", "--defined-only", "--format=just-symbols", library], text=True)
    unmatched = set(symbols.split()) ^ {function.name for function in functions(HEADER)}
    found += [f"in the library or the header, but not in both: {name}" for name in sorted(unmatched)]

    dynamic = subprocess.check_output(["readelf", "--dynamic", library], text=True)
    found += ["the SONAME is not libore.so.1"] * ("[libore.so.1]" not in dynamic)
    return found + ["the library needs a shared GMP"] * ("libgmp" in dynamic)


if __name__ == "__main__":
    if sys.argv[2:] == ["--add"]:
        lines = dict.fromkeys(RECORD.read_text().splitlines() + items(HEADER))
        RECORD.write_text("".join(f"{line}\n" for line in lines))
    sys.exit("\n".join(faults(sys.argv[1])) or None)
