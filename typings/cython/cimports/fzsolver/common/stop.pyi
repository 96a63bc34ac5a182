from typing import Any, TypeAlias
from cython import pointer
from fzsolver.common.stop import *
