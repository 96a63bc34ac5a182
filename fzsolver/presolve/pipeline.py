"""The order of the rewrites."""

from fzsolver.flatzinc.model import Model
from fzsolver.options import Options
from fzsolver.presolve.dense import add_dense_rows
from fzsolver.stop import Stop


def presolve(model: Model, options: Options, stop: Stop) -> Model:
    """Returns a new model. The given one keeps its constraints, so that solutions can be checked against it."""
    model = model.copy()
    add_dense_rows(model, options, stop)
    return model
