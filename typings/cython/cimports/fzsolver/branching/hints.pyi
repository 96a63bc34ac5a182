from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.types import Atom, Lit, View
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.branching.brancher import Brancher
from fzsolver.branching.hints import *
