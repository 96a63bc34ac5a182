from typing import Any, TypeAlias
from cython import pointer
from cython.cimports.fzsolver.relaxation.pool import Pool
from fzsolver.relaxation.combination import *
