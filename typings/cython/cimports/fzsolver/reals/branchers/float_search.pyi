from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.types import View
from cython.cimports.fzsolver.branching.brancher import Brancher
from fzsolver.reals.branchers.float_search import *
