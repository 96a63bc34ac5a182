from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.types import View
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.search.optimize import *
