"""The Python code of the manual runs, in order, with Sage's names in scope and without its preparser."""

import pytest

from project import code_blocks


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_page(page):
    blocks = code_blocks(page, "python")
    assert blocks
    names = {}
    exec("from passagemath_symbolics import *", names)
    for block in blocks:
        exec(compile(block, page, "exec"), names)
    assert names["U"] * names["F"] == names["P"]
