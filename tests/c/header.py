"""Reads the declarations of a version of ore.h."""

import re
from pathlib import Path
from typing import NamedTuple


class Function(NamedTuple):
    result: str
    name: str
    parameters: list[tuple[str, str]]


def _declaration(text: str) -> tuple[str, str]:
    """A type and a name."""
    match = re.fullmatch(r"(.*[ *])(\w+)", " ".join(text.split()))
    assert match, text
    return match[1].strip(), match[2]


def functions(header: Path) -> list[Function]:
    code = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.DOTALL)
    declarations = re.findall(r"^(\w[^(;\n]*)\(([^)]*)\);", code, re.MULTILINE)
    assert len(declarations) == code.count("("), "a declaration was not understood"
    return [
        Function(*_declaration(head), [_declaration(one) for one in parameters.split(",") if one != "void"])
        for head, parameters in declarations
    ]


def constants(header: Path) -> dict[str, str]:
    return dict(re.findall(r"^#define (ORE_\w+) (.+)$", header.read_text(), re.MULTILINE))
