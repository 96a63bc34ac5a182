"""One harness for every propagator: compares solution sets with brute force, and checks every explanation."""

from fzsolver.engine import inspection
from fzsolver.posting.builder import Inconsistent
from fzsolver.search.tree import SOLUTION
from tests.support.solving import all_solutions, start

DIVES = 6


def check(problem, random, **options):
    expected = problem.brute_force()
    for learning in ("on", "off"):
        assert all_solutions(problem, learning=learning, **options) == expected, f"learning {learning}\n{problem}"
    return check_explanations(problem, random, **options)


def propagators_of(problem):
    try:
        return {type(each).__name__ for each in start(problem).prepare().tree.engine.propagators}
    except Inconsistent:
        return set()


def holds(fact, assignment):
    bounds, truth = assignment
    if fact[0] == "literal":
        return truth[fact[1]] > 0
    kind, view, value = fact
    return bounds[view] >= value if kind == "bound" else (bounds[view] == value) == (kind == "equal")


def full_assignments(driver):
    """Every solution, with the values of the engine's own variables too."""
    tree = driver.tree
    tree.store.explaining = False
    tree.brancher = driver.in_order()
    while tree.explore() == SOLUTION:
        yield inspection.assignment(tree.exact)
        tree.leave_solution(tree.store.level)


def check_explanations(problem, random, **options):
    """Dives at random. No solution may satisfy an explanation and break what it explains. Returns their number."""
    try:
        solutions = list(full_assignments(start(problem, **options).prepare()))
        tree = start(problem, learning="on", **options).prepare().tree
    except Inconsistent:
        return 0
    engine, exact, checked = tree.engine, tree.exact, 0
    literal_count = len(inspection.assignment(exact)[1])
    for _ in range(DIVES):
        engine.backtrack(0)
        consistent = engine.propagate()
        while consistent and (consistent := decide_at_random(tree, random, literal_count)) is not None:
            claims = inspection.implications(engine, exact)
            if not consistent:
                claims.append((inspection.conflict(engine, exact), None))
            for premises, conclusion in claims:
                checked += 1
                for solution in solutions:
                    if is_expressible([*premises, conclusion], literal_count):
                        applies = all(holds(premise, solution) for premise in premises)
                        assert not applies or (conclusion and holds(conclusion, solution)), (
                            f"{premises} does not imply {conclusion}\n{problem}"
                        )
    return checked


def is_expressible(facts, literal_count):
    """A literal that a wide decision made is unknown to the engine that listed the solutions."""
    return all(fact is None or fact[0] != "literal" or fact[1] < literal_count for fact in facts)


def decide_at_random(tree, random, literal_count):
    """Returns whether propagation succeeded, or None if everything is fixed."""
    engine, exact = tree.engine, tree.exact
    literals = [literal for literal in inspection.open_literals(exact) if literal < literal_count]
    views = [view for view in range(len(inspection.assignment(exact)[0])) if exact.lower(view) < exact.upper(view)]
    if literals and (not views or random.random() < 0.5):
        return inspection.decide(engine, random.choice(literals))
    if not views:
        return None
    view = random.choice(views)
    return inspection.decide_bound(
        engine, exact, view, random.randint(int(exact.lower(view)) + 1, int(exact.upper(view)))
    )
