"""Redundant rows for dense linear systems (Feydy and Stuckey, Propagating systems of dense linear integer constraints).

Most models have no such system, so only the screening is imported until one is found.
"""

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.flatzinc.model import Model
from fzsolver.presolve.dense.screening import find_subsystems


def add_dense_rows(model: Model, options: Options, stop: Stop) -> None:
    """Appends constraints that follow from the model's linear constraints and domains."""
    if options.dense == "off":
        return
    of_equations, of_inequalities = find_subsystems(model, options.dense == "auto", stop)
    if of_equations or of_inequalities:
        from fzsolver.presolve.dense.strategy import Strategy

        model.constraints += Strategy(model, options, stop).derive(of_equations, of_inequalities)
