"""Where things are, and readers for the header and the manual. The Maple tests use this too."""

import os
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("ORE_BUILD", "target/release")).resolve()
LIBRARY = BUILD / "libore.so"
HEADER = re.sub(r"/\*.*?\*/|//[^\n]*", "", (ROOT / "include/ore.h").read_text(), flags=re.S)


def kind_of(c_type):
    """One of handle, string, bytes, words, int32_t, int64_t and double. An array of handles counts as words."""
    base, stars = re.sub(r"\b(const|struct)\b|\*", " ", c_type).split()[0], c_type.count("*")
    if base.startswith("ore_"):
        return {1: "handle", 2: "words"}[stars]
    return {"char": "string", "uint8_t": "bytes", "int64_t": "words"}[base] if stars else base


def prototypes():
    """For each function of the header, the kind of its result and those of its arguments."""
    found = {}
    for result, name, arguments in re.findall(r"^(\w[\w *]*?)\b(ore_\w+)\(([^()]*)\);", HEADER, re.M):
        found[name] = (kind_of(result), [kind_of(one) for one in arguments.split(",") if one != "void"])
    return found


def constants(prefix):
    """The header's constants ORE_<prefix>_*, by their names in lower case with hyphens."""
    pairs = re.findall(rf"^#define ORE_{prefix}_(\w+) (\d+)", HEADER, re.M)
    return {name.lower().replace("_", "-"): int(value) for name, value in pairs}


def code_blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


def interface_table():
    """For each task in docs/interfaces.md, the names that each column gives."""
    lines = (ROOT / "docs/interfaces.md").read_text().split("\n## ")[1].splitlines()
    heads, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in lines if line.startswith("|"))
    named = [dict(zip(heads, (re.findall(r"`([^`]+)`", cell) for cell in row), strict=True)) for row in rows]
    return {row["Command"][0]: row for row in named}
