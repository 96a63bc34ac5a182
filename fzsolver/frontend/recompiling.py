"""Asks the MiniZinc that started this process for the same model, with its paths and its declared domains.

A solver configuration can ask for paths, but only on every run, where they make compiling several times slower.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path
from time import sleep

from fzsolver.common.stop import Stop
from fzsolver.flatzinc.reader import Source

# These write files, which the first run owns. The others read input that is gone, or compile nothing.
OUTPUTS = frozenset(
    "-o --output-to-file --fzn --output-fzn-to-file --ozn -O --output-ozn-to-file --output-base".split()
)
OBSTACLES = frozenset(["-", "--input-from-stdin"])


def parent_command() -> list[str] | None:
    """Only Linux shows it."""
    parent = Path("/proc", str(os.getppid()))
    try:
        program, arguments = (
            (parent / "exe").readlink(),
            os.fsdecode((parent / "cmdline").read_bytes()).split("\0")[1:-1],
        )
    except OSError:
        return None
    if program.name != "minizinc" or any([each in OBSTACLES or each.endswith(".fzn") for each in arguments]):
        return None
    kept = [each for each, before in zip(arguments, ["", *arguments]) if each not in OUTPUTS and before not in OUTPUTS]
    return [str(program), *kept]


def recompile(stop: Stop) -> Source | None:
    if (command := parent_command()) is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        file, silent = Path(folder, "model.fzn"), subprocess.DEVNULL
        command += ["--compile", "--keep-paths", "-g", "--no-output-ozn", "--fzn", str(file)]
        with subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent) as compiler:
            try:
                while compiler.poll() is None:
                    stop.check()
                    sleep(0.005)
            finally:
                compiler.kill()
        if compiler.returncode != 0 or not file.exists():
            return None
        source = Source(file.name, file.read_bytes())
    source.keeps_domains = True
    return source
