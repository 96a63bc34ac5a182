from typing import Any, TypeAlias
from cython import pointer
from fzsolver.stop import *
