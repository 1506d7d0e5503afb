"""Shows that reading and printing take time and memory nearly linear in the text.

Usage: python3 tests/text/scaling.py [ORE]
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator


def many_terms(chance: random.Random, megabytes: int) -> Iterator[str]:
    """One entry: polynomials of degree 999 with ten-digit coefficients, times powers of D."""
    polynomial = " + ".join(f"{chance.randrange(10**9, 10**10)}*t^{k}" for k in range(1000))
    return (f" + ({polynomial})*D^{k}" for k in range(megabytes * 10**6 // len(polynomial)))


def huge_integers(chance: random.Random, megabytes: int) -> Iterator[str]:
    """One entry whose coefficients have a million digits."""
    digits = "".join(chance.choices("123456789", k=1000)) * 1000
    return (f" + {digits}*D^{k}" for k in range(megabytes))


def main() -> None:
    ore = sys.argv[1] if len(sys.argv) > 1 else "target/release/ore"
    for make in (many_terms, huge_integers):
        for megabytes in (10, 100):
            with tempfile.NamedTemporaryFile("w") as file:
                file.writelines(make(random.Random(1), megabytes))
                file.flush()
                command = [ore, "add", "--ring", "QQ(t)[D; differential]", "--threads", "1", file.name]
                process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
                _, status, usage = os.wait4(process.pid, 0)
                if status:
                    sys.exit(f"{command} failed")
                seconds, peak = usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1000
                print(f"{make.__name__:14} {megabytes:4} MB {seconds:6.2f} s of CPU {peak:5} MB at the peak")


if __name__ == "__main__":
    main()
