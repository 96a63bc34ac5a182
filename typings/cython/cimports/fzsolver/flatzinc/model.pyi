from typing import Any, TypeAlias
from cython import pointer
from fzsolver.flatzinc.model import *
