from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.flatzinc.model import Model, Ranges, Variable
from fzsolver.flatzinc.assembler import *
