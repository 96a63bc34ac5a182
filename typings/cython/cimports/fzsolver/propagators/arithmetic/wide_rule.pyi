from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.types import View
from fzsolver.propagators.arithmetic.wide_rule import *
