"""Installs the package as a user would, into new environments outside the checkout."""

import json
import os
import subprocess
import sys
import venv

import pytest

from project import BUILD, ROOT

MAIN_JOB = """
import importlib.resources, importlib.util, sys
import libore
assert libore.__file__.startswith(sys.prefix) and importlib.resources.files(libore).joinpath("py.typed").is_file()
assert not any(map(importlib.util.find_spec, ["sage", "sympy", "distributed"]))
F = libore.Matrix("QQ(t)[D; differential]", "[[D^2 + t, D], [t*D, t + 1]]")
P, U = libore.popov_form(F, transformation=True)
assert U * F == P != F and libore.is_popov(P)
print(P.format("json"))
"""


def shell(*command, folder, text=None):
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "LIBORE_LIBRARY")}
    environment["ORE_BUILD"] = str(BUILD)
    done = subprocess.run(command, cwd=folder, env=environment, input=text, text=True, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    shell(sys.executable, "-m", "pip", "wheel", "--no-build-isolation", ROOT, folder=folder)
    (built,) = folder.glob("libore-*-py3-none-linux_*.whl")
    return built


def git_url(_):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_new_environment_runs_the_main_job(source, tmp_path):
    venv.create(tmp_path / "new", symlinks=True)
    python, command = tmp_path / "new/bin/python", tmp_path / "new/bin/ore"
    shell(sys.executable, "-m", "pip", "--python", python, "install", source(tmp_path), folder=tmp_path)
    form = shell(python, "-c", MAIN_JOB, folder=tmp_path)
    verdict = shell(
        command, "is-popov", "--ring", "QQ(t)[D; differential]", "--format", "json", "-", folder=tmp_path, text=form
    )
    assert json.loads(verdict)["holds"] is True
