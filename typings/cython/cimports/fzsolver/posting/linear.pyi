from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.types import Lit
from cython.cimports.fzsolver.posting.builder import Builder
from fzsolver.posting.linear import *
