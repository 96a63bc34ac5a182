"""Writes the solver configuration by which MiniZinc and its IDE find fzsolver."""

import compileall
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from fzsolver.common.options import DRIVER_FLAG, OPTIONS, STANDARD, Option
from fzsolver.common.version import VERSION

PACKAGE = Path(__file__).resolve().parent.parent
FILE_NAME = "fzsolver.msc"
# The IDE saves a small float as 1e-09, which MiniZinc 2.6 cannot parse in a parameter file. As text it gets through.
FLAG_TYPES = {bool: "bool", int: "int", float: "string", str: "string"}


def library_folder() -> Path:
    """Inside the package when installed from a wheel, and beside it in a checkout."""
    return PACKAGE / "mznlib" if (PACKAGE / "mznlib").is_dir() else PACKAGE.parent / "mznlib"


def label(option: Option) -> str:
    """The name, and the help's first clause. The IDE shows no flag, and a long label pushes the value out of sight."""
    clause = re.split("[;:]" if option.kind is str else "[;:,]", option.help)[0]
    return f"{option.name.replace('_', ' ').capitalize()}: {clause}"


def extra_flag(option: Option) -> list[str]:
    kind = "opt:" + ":".join(option.kind) if isinstance(option.kind, tuple) else FLAG_TYPES[option.kind]
    unset = "" if option.kind is str else "0"
    default = str(option.default).lower() if option.kind is bool else str(option.default or unset)
    return [option.flags[-1], label(option), kind, default]


def command() -> list[str]:
    """MiniZinc resolves symbolic links, which would take a virtual environment's Python out of its environment.

    So the command names the package folders itself. That also spares the start-up of `site` (-S), and -P keeps a
    folder named fzsolver beside the user's model from shadowing the package.
    """
    package_folders = [folder for folder in sys.path if Path(folder).name in ("site-packages", "dist-packages")]
    folders = list(dict.fromkeys([str(PACKAGE.parent), *package_folders]))
    return [sys.executable, "-P", "-S", "-c", f"import sys; sys.path += {folders!a}; import fzsolver.cli as c; c.run()"]


def configuration() -> dict[str, Any]:
    """Uses only keys that MiniZinc 2.6 knows, since an unknown one makes it reject the file."""
    return {
        "id": "org.fzsolver.fzsolver",
        "name": "fzsolver",
        "description": "Exact integers of any size, rigorous floats and clause learning",
        "version": VERSION,
        "mznlib": str(library_folder()),
        "executable": [*command(), DRIVER_FLAG],
        "tags": ["fzsolver", "cp", "lcg", "int", "float", "set", "restart"],
        "stdFlags": [option.flags[0] for option in OPTIONS if option.group == STANDARD],
        "extraFlags": [extra_flag(option) for option in OPTIONS if option.group != STANDARD],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def user_folder() -> Path:
    if minizinc := shutil.which("minizinc"):
        try:
            answer = subprocess.run([minizinc, "--config-dirs"], capture_output=True, check=True, timeout=30)
            return Path(json.loads(answer.stdout)["userSolverConfigDir"])
        except (OSError, subprocess.SubprocessError, ValueError, KeyError):
            pass
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA", Path.home())) / "MiniZinc" / "solvers"
    return Path.home() / ".minizinc" / "solvers"


def register(folder: str | None = None) -> str:
    path = (user_folder() if folder is None else Path(folder).resolve()) / FILE_NAME
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(configuration(), indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
    # A checkout has no bytecode where PYTHONDONTWRITEBYTECODE is set, and each run would then start a third slower.
    compileall.compile_dir(PACKAGE, quiet=2)
    lines = [f"Wrote {path}"]
    if shutil.which("minizinc") is None:
        lines.append("MiniZinc is not on the PATH. Install it or its IDE from minizinc.org; it will find this file.")
    solver = "fzsolver" if folder is None else f'"{path}"'
    lines.append(f"Try: minizinc --solver {solver} model.mzn")
    if folder is None:
        lines.append("In the IDE, restart it and pick fzsolver under 'Solver configuration'.")
    else:
        lines.append(f"To use the name fzsolver, add {path.parent} to MZN_SOLVER_PATH.")
    return "\n".join(lines)


def unregister(folder: str | None = None) -> str:
    path = (user_folder() if folder is None else Path(folder).resolve()) / FILE_NAME
    if not path.exists():
        return f"Nothing to remove: there is no {path}"
    path.unlink()
    return f"Removed {path}"
