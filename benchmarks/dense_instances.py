"""Dense systems as FlatZinc: the stored models, and random ones as in section 5.2 of Feydy and Stuckey."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

MODELS = Path(__file__).parent / "models" / "linear"
LIBRARY = Path(__file__).parent.parent / "mznlib"


def flatten(name: str, more: str = "") -> str:
    """A stored model, with `more` MiniZinc after it, compiled against this checkout's library."""
    with tempfile.TemporaryDirectory() as folder:
        solver, model, output = (Path(folder, file) for file in ("solver.msc", "model.mzn", "model.fzn"))
        identity = {"id": "fzsolver.flatten", "name": "flatten", "version": "0"}
        solver.write_text(json.dumps(identity | {"executable": sys.executable, "mznlib": str(LIBRARY.resolve())}))
        model.write_text((MODELS / f"{name}.mzn").read_text() + more)
        subprocess.run(["minizinc", "-c", "-O-", "--solver", solver, "--fzn", output, model], check=True)
        return output.read_text()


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
