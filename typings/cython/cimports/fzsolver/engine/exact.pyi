from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Atom, Lit, Reason, View
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.engine.exact import *
