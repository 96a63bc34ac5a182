"""Dense systems as FlatZinc: the stored models, and random ones as in section 5.2 of Feydy and Stuckey."""

from random import Random

from benchmarks.harness import flatten_stored


def flatten(name: str, more: str = "") -> str:
    return flatten_stored("linear", name, more)


def random_system(
    seed: int, width: int, height: int, weight: int, slack: tuple[int, int] | None, goal: str = "satisfy"
) -> str:
    """Variables in -10..10 and weights up to `weight`. A random point has the `slack`; without any, rows are equations.

    With the goal "minimize" or "maximize", one more random row is the objective.
    """
    random = Random(seed)
    point = [random.randint(-10, 10) for _ in range(width)]
    names = ",".join(f"x{column}" for column in range(width))
    variables = [f"var -10..10: x{column} :: output_var;" for column in range(width)]
    constraints = []
    for _ in range(height):
        weights = [random.randint(-weight, weight) for _ in point]
        total = sum(each * value for each, value in zip(weights, point)) + random.randint(*(slack or (0, 0)))
        constraints.append(f"constraint int_lin_{'le' if slack else 'eq'}({weights},[{names}],{total});")
    if goal != "satisfy":
        reach = 10 * weight * width
        variables.append(f"var {-reach}..{reach}: cost :: output_var;")
        weights = [random.randint(-weight, weight) for _ in point]
        constraints.append(f"constraint int_lin_eq({[*weights, -1]},[{names},cost],0);")
        goal += " cost"
    solve = f"solve :: int_search([{names}],input_order,indomain_min,complete) {goal};"
    return "\n".join([*variables, *constraints, solve])
