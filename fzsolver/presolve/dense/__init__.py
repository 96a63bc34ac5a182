"""Redundant rows for dense linear systems (Feydy and Stuckey)."""

from fzsolver.flatzinc.model import Model
from fzsolver.options import Options
from fzsolver.stop import Stop


def add_dense_rows(model: Model, options: Options, stop: Stop) -> None:
    pass
