"""Puts the shared library and the `ore` command into the wheel."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARY = "libore.dylib" if sys.platform == "darwin" else "libore.so"


def built_folder(root: Path) -> Path:
    """The folder that ORE_BUILD names, or else that of a new release build."""
    if folder := os.environ.get("ORE_BUILD"):
        if not Path(folder).is_absolute():
            raise RuntimeError(f"ORE_BUILD must be an absolute path, since pip builds elsewhere; it is {folder}")
        return Path(folder)
    if missing := [tool for tool in ("cargo", "cc", "make", "m4") if not shutil.which(tool)]:
        raise RuntimeError(f"building libore needs {' and '.join(missing)} on the PATH")
    target = root / os.environ.get("CARGO_TARGET_DIR", "target")
    subprocess.run(["cargo", "build", "--release", "--locked", "--target-dir", target], cwd=root, check=True)
    return target / "release"


class NativeFiles(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = built_folder(Path(self.root))
        for name in (LIBRARY, "ore"):
            if not (folder / name).is_file():
                raise RuntimeError(f"{folder} holds no {name}")
        # The library is loaded by ctypes, so one wheel serves every Python 3.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
        build_data["shared_scripts"][str(folder / "ore")] = "ore"
        if version == "editable":
            shutil.copy(folder / LIBRARY, Path(__file__).with_name("libore"))
        else:
            build_data["force_include"][str(folder / LIBRARY)] = f"libore/{LIBRARY}"
