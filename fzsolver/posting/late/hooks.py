"""Constraints that are addressed to search, which finds them in `Model.hooks`."""

from fzsolver.common.type_names import Any
from fzsolver.posting.builder import Builder


def assume(builder: Builder, assumptions: Any) -> None:
    """They hold like any constraint. The core is worked out afterwards."""
    for literal in builder.literals(assumptions):
        builder.clause([literal])


def on_restart(builder: Builder, *arguments: Any) -> None:
    """These constrain nothing. Each restart assumes a value for their result."""
