from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.clauses import Clauses
from fzsolver.engine.forgetting import *
