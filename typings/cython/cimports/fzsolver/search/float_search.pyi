from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.types import View
from cython.cimports.fzsolver.search.brancher import Brancher
from fzsolver.search.float_search import *
