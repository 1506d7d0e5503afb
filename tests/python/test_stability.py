"""What must not drift: the public names, the prototypes, and the table of interfaces."""

import inspect
import re
import subprocess
from pathlib import Path

import pytest

import libore
from libore import _call, _native, _options
from project import BUILD, ROOT, constants, interface_table, prototypes

RECORD = Path(__file__).with_name("public-names.txt")


def signature(name, function):
    """Names, order, kinds and defaults of the parameters. Annotations are free to improve."""
    own = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in own.parameters.values()]
    return f"{name}{own.replace(parameters=bare, return_annotation=own.empty)}"


def public_lines():
    lines = [f"Options.{key}" for key in libore.Options.__annotations__]
    for name in libore.__all__:
        value = getattr(libore, name)
        if not inspect.isclass(value):
            lines.append(signature(name, value))
        elif value is not libore.Options:
            lines += [f"{name} extends {base.__name__}" for base in value.__bases__ if base is not object]
            methods = inspect.getmembers(value, inspect.isfunction)
            public = [
                (key, method) for key, method in methods if key in vars(value) and not re.fullmatch("_.*[^_]", key)
            ]
            lines += [signature(f"{name}.{key}", method) for key, method in public]
    return sorted(lines)


def lost(record):
    """A recorded line is kept by the same line, or by one that adds optional parameters after the others."""

    def keeps(line, old):
        head, options, _ = old.removesuffix(")").partition(", **")
        tail = old.removeprefix(head) if options else ")"
        return line == old or re.fullmatch(re.escape(head) + r"(, \*)?(, \w+=[^,]+)+" + re.escape(tail), line)

    lines = public_lines()
    return [old for old in record if not any(keeps(line, old) for line in lines)]


def test_no_recorded_name_changes_or_disappears():
    assert lost(RECORD.read_text().splitlines()) == []


def test_every_public_name_is_recorded():
    assert set(public_lines()) - set(RECORD.read_text().splitlines()) == set(), f"add these lines to {RECORD}"


def test_the_record_notices_changes():
    changed = ["rank(m, **options)", "smith_form(matrix, **options)", "uncouple(system, unknown=1, **options)"]
    assert lost([*changed, "uncouple(system, unknown=0, **options)", "ffreduce(matrix, **options)"]) == changed


def test_prototypes_are_those_of_the_header():
    letters = {"handle": "h", "words": "p", "bytes": "p", "string": "s", "int32_t": "i", "int64_t": "l", "double": "d"}
    declared = {
        name: "".join(letters[kind] for kind in (result, *kinds)) for name, (result, kinds) in prototypes().items()
    }
    assert {name: declared["ore_" + name] for name in _native.PROTOTYPES} == _native.PROTOTYPES
    assert {name[4:] for name in declared if name.startswith("ore_options_set_")} <= set(_native.PROTOTYPES)


def test_constants_are_those_of_the_header():
    assert {name: constants(name.upper()) for name in _options.CHOICES} == _options.CHOICES
    for name in ("matrix", "matrices", "integer", "integers", "boolean", "string"):
        assert getattr(_call, name.upper()) == constants("VALUE")[name]


@pytest.mark.parametrize("task", constants("TASK"))
def test_the_table_of_interfaces_has_no_hole(task):
    """The Python and Maple columns are also checked by calling them, in test_functions.py and in tests/maple."""
    row = interface_table()[task]
    assert list(row) == ["Command", "Rust", "C", "Python", "Maple"]
    assert all(row.values())
    assert row["C"] == ["ore_" + name for name in row["Rust"]]
    assert set(row["C"]) <= set(prototypes())
    rust = "".join(path.read_text() for path in (ROOT / "src/api").glob("*.rs"))
    assert all(re.search(rf"\b{name}\b", rust) for name in row["Rust"])
    subprocess.run([BUILD / "ore", task, "--help"], check=True, capture_output=True)


def test_the_table_of_interfaces_lists_only_tasks():
    assert set(interface_table()) == set(constants("TASK"))
