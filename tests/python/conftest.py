import os

import pytest

from project import LIBRARY, ROOT

# Through the environment, worker processes find the same package and library.
os.environ["LIBORE_LIBRARY"] = str(LIBRARY)
os.environ["PYTHONPATH"] = os.pathsep.join([str(ROOT / "bindings/python"), *filter(None, [os.getenv("PYTHONPATH")])])


@pytest.fixture(autouse=True)
def no_handle_is_left():
    from libore._native import ore

    yield
    assert ore("count_handles") == 0
