from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.exact import Exact
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Atom, Lit, View
from fzsolver.branching.brancher import *
