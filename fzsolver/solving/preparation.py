"""From a source to a driver that is ready to search."""

from __future__ import annotations

import gc

from fzsolver.common.options import Options
from fzsolver.common.stop import Stop
from fzsolver.common.type_names import Any, Callable
from fzsolver.errors import FzsolverError, InputError
from fzsolver.flatzinc.model import Model, Variable
from fzsolver.flatzinc.reader import Source
from fzsolver.loading.predicates import Predicates
from fzsolver.loading.problem import IS_DEBUG_BUILD, post_model
from fzsolver.posting.builder import Builder
from fzsolver.presolve.pipeline import presolve
from fzsolver.search.projection import read
from fzsolver.search.workspace import Workspace
from fzsolver.solving.driver import Driver, has_own_restarts

OBJECTS_BETWEEN_COLLECTIONS = 100_000


def solution_limit(model: Model, options: Options) -> int:
    """Zero for none."""
    if options.num_solutions is not None:
        return int(options.num_solutions)
    return 0 if model.goal != "satisfy" or options.all_solutions or ends_itself(model) else 1


def ends_itself(model: Model) -> bool:
    """Such a model goes through its solutions until it calls `complete()`, and the last is the one that counts."""
    return any([each.name == "fzn_on_restart_complete" for each in model.hooks])


def is_enumeration(model: Model, options: Options) -> bool:
    return model.goal == "satisfy" and solution_limit(model, options) != 1 and not has_own_restarts(model)


def carefully(source: Source, step: Callable[[], Any]) -> Any:
    # Loading makes millions of objects and no garbage, which the collector would scan again and again.
    collects = gc.isenabled()
    gc.disable()
    try:
        return step()
    except InputError as error:
        raise source.located(error) from None
    finally:
        if collects:
            gc.enable()


def resume_collecting() -> None:
    """For a process of our own. What is loaded stays for good, and search makes few cycles."""
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()


def read_model(source: Source, stop: Stop, keeps_notes: bool = False) -> Model:
    model: Model = carefully(source, lambda: source.read(stop, keeps_notes))
    carefully(source, lambda: Predicates().check(model, stop))
    return model


def post(model: Model, options: Options, stop: Stop, known: dict[str, Any] | None, refuses_endless: bool) -> Builder:
    if known is None:
        return post_model(presolve(model, options, stop), options, stop, refuses_endless)
    from fzsolver.search.known import post_checked

    results = [("posting", model.copy())]
    presolved = presolve(model, options, stop, lambda step, result: results.append((step, result.copy())))
    try:
        return post_checked(presolved, options, stop, known, "posting", refuses_endless)
    except AssertionError:
        for step, result in results:
            post_checked(result, options, stop, known, step)
        raise


def known_solution() -> dict[str, Any] | None:
    """For the debug build: a JSON object with each variable's value by name, and a list for a set."""
    if not IS_DEBUG_BUILD:
        return None
    import json
    import os

    if not (path := os.environ.get("FZSOLVER_KNOWN_SOLUTION")):
        return None
    with open(path, encoding="utf-8") as file:
        return dict(json.load(file))


def make_driver(
    source: Source,
    model: Model,
    options: Options,
    stop: Stop,
    warn: Callable[[str], None],
    known: dict[str, Any] | None = None,
    refuses_endless: bool = False,
) -> Driver:
    """Raises Inconsistent if the model fails before any search."""
    builder = carefully(source, lambda: post(model, options, stop, known, refuses_endless))
    driver: Driver = carefully(source, lambda: Driver(builder, is_enumeration(model, options), warn))
    if options.verify or IS_DEBUG_BUILD:
        driver.on_solution = lambda: verify(model, driver)
    return driver


def load_copy(source: Source, option_values: dict[str, Any]) -> Driver:
    """For a worker. The solver has loaded the same, and has given the warnings."""
    stop = Stop()
    return make_driver(source, read_model(source, stop), Options(**option_values), stop, lambda message: None)


def solution_values(model: Model, space: Workspace) -> dict[Variable, Any]:
    """Of every variable. Where presolve has kept one direction of a reification, the other is restored."""
    from fzsolver.flatzinc.evaluator import is_satisfied, substitute

    values = {variable: read(space.builder, variable) for variable in model.variables}
    for constraint in space.model.halved:
        arguments = [substitute(each, values, {}) for each in constraint.arguments]
        values[constraint.arguments[-1]] |= not is_satisfied(constraint.name, arguments)
    return values


def verify(model: Model, driver: Driver) -> None:
    from fzsolver.flatzinc.evaluator import first_violation

    values = solution_values(model, driver)
    violated = first_violation(model, values, driver.options.tolerance)
    if violated is not None:
        raise FzsolverError(f"internal error: a solution violates {violated!r:.300}; please report this")
