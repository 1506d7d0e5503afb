"""Compiles and runs the C and C++ programs in Markdown files: guides.py FILE... -- COMPILER_FLAG...

Where a block marked `text` follows a program, with at most one line of prose between, that is its output.
"""

import re
import subprocess
import sys
from pathlib import Path

COMPILERS = {"c": ["cc", "-std=c99"], "cpp": ["c++", "-std=c++17"]}
PROGRAM = re.compile(
    r"^```(c|cpp)\n(.*?)^```\n(?:\n(?:[^`\n][^\n]*\n\n)?```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL
)

split = sys.argv.index("--")
for page in sys.argv[1:split]:
    programs = PROGRAM.findall(Path(page).read_text())
    assert programs, f"{page} has no program"
    for language, code, expected in programs:
        source = Path(f"guide.{language}")
        source.write_text(code)
        subprocess.run([*COMPILERS[language], source, "-o", "guide", *sys.argv[split + 1 :]], check=True)
        printed = subprocess.check_output("./guide", text=True)
        assert printed and (not expected or printed.rstrip() == expected.rstrip()), f"{page} prints:\n{printed}"
    print(f"test-c: {len(programs)} programs of {Path(page).name}")
