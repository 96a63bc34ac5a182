from typing import Any, TypeAlias
from cython import pointer
from fzsolver.intervals.wide import *
