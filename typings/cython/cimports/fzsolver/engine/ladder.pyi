from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import Lit, View
from cython.cimports.fzsolver.intervals.machine import i64
from fzsolver.engine.ladder import *
