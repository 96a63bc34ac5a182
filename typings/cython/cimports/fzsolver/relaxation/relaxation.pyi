from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.engine import Engine
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.fzsolver.relaxation.certificates import Certificates
from cython.cimports.fzsolver.relaxation.program import Program
from fzsolver.relaxation.relaxation import *
