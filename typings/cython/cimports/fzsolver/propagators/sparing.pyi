from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from fzsolver.propagators.sparing import *
