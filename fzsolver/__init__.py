"""A FlatZinc solver for MiniZinc with exact integers, rigorous floats and clause learning."""

from fzsolver.common.type_names import TYPE_CHECKING
from fzsolver.common.version import VERSION
from fzsolver.errors import FzsolverError

if TYPE_CHECKING:
    from fzsolver.api import Search, Solution, Status, minizinc_solver, solve_file, solve_text

__version__ = VERSION
__all__ = ["FzsolverError", "Search", "Solution", "Status", "minizinc_solver", "solve_file", "solve_text"]


def __getattr__(name: str) -> object:
    """The API loads on first use, because the command line must not pay for its imports."""
    if name not in __all__:
        raise AttributeError(f"module 'fzsolver' has no attribute '{name}'")
    from fzsolver import api

    return getattr(api, name)
