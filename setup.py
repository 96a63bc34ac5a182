"""Compiles every module that imports `cython`. FZSOLVER_DEBUG=1 adds bounds checks, assertions and sanitizers.

FZSOLVER_TRACE=1 lets coverage.py see the compiled lines.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

DEBUG = os.environ.get("FZSOLVER_DEBUG") == "1"
TRACE = os.environ.get("FZSOLVER_TRACE") == "1"
JOBS = os.cpu_count() or 1
BUILD = Path("build", "debug" if DEBUG else "release")

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "initializedcheck": DEBUG,
    "nonecheck": DEBUG,
    "linetrace": TRACE,
}

# Interval arithmetic needs each float operation rounded on its own, hence no contraction.
FLAGS = ["-std=c++17", "-fwrapv", "-fno-strict-aliasing", "-ffp-contract=off", "-w"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if DEBUG else []
FLAGS += ["-O0", "-g1", "-D_GLIBCXX_ASSERTIONS", *SANITIZERS] if DEBUG else ["-O2", "-g0", "-fvisibility=hidden"]
if sysconfig.get_platform().endswith(("x86_64", "amd64")):
    FLAGS.append("-mpopcnt")
if sys.platform == "win32":
    FLAGS = [f"/clang:{flag}" for flag in FLAGS]
MACROS = [("CYTHON_CLINE_IN_TRACEBACK", "0"), ("FZSOLVER_DEBUG", str(int(DEBUG)))]
if TRACE:
    FLAGS.append("-O0")
    MACROS += [("CYTHON_TRACE", "1"), ("CYTHON_USE_SYS_MONITORING", "0")]
if not DEBUG:
    MACROS.append(("CYTHON_WITHOUT_ASSERTIONS", "1"))


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        include_dirs=["fzsolver/intervals"],
        define_macros=list(MACROS),
        extra_compile_args=FLAGS,
        extra_link_args=SANITIZERS,
    )


def is_compiled(source: Path) -> bool:
    return re.search(r"^(import|from) cython\b", source.read_text(encoding="utf-8"), re.MULTILINE) is not None


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            self.use_clang()
        super().build_extensions()

    def use_clang(self) -> None:
        """MSVC has no 128-bit integers, and clang divides them in a runtime library that MSVC does not link."""
        if (clang := shutil.which("clang-cl")) is None:
            sys.exit("On Windows, fzsolver needs clang-cl on the PATH.")
        self.compiler.initialize()
        self.compiler.cc = clang
        self.compiler.compile_options = [each for each in self.compiler.compile_options if each != "/GL"]
        query = [clang, "/clang:--rtlib=compiler-rt", "/clang:-print-libgcc-file-name"]
        runtime = subprocess.check_output(query, text=True).strip()
        for each in self.extensions:
            each.extra_objects.append(runtime)


if __name__ == "__main__":
    extensions = [extension(source) for source in sorted(Path("fzsolver").rglob("*.py")) if is_compiled(source)]
    setup(
        packages=[*find_packages(include=["fzsolver*"]), "fzsolver.mznlib"],
        package_dir={"fzsolver.mznlib": "mznlib"},
        package_data={"fzsolver": ["py.typed"], "fzsolver.flatzinc": ["*.lark"], "fzsolver.mznlib": ["**/*.mzn"]},
        include_package_data=False,
        ext_modules=cythonize(
            extensions,
            compiler_directives=DIRECTIVES,
            build_dir=None if TRACE else str(BUILD),
            nthreads=JOBS,
        ),
        cmdclass={"build_ext": BuildExtensions},
        options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": JOBS}},
    )
