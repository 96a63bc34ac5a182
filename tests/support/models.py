"""FlatZinc for a few well-known problems."""

import os
from itertools import combinations
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "benchmarks" / "models"
# Multiplies the number of random cases in every fuzzer.
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))


def queens(n, search="int_search(q, input_order, indomain_min, complete)"):
    lines = [f"var 1..{n}: q{i};" for i in range(n)]
    lines.append(f"array [1..{n}] of var int: q :: output_array([1..{n}]) = [{','.join(f'q{i}' for i in range(n))}];")
    for i, j in combinations(range(n), 2):
        lines += [f"constraint int_lin_ne([1,-1],[q{i},q{j}],{gap});" for gap in (0, j - i, i - j)]
    return "\n".join([*lines, f"solve {search and ':: ' + search} satisfy;"])


def golomb(marks):
    lines = [f"var {0}..{0 if i == 0 else marks * marks}: m{i} :: output_var;" for i in range(marks)]
    pairs = list(combinations(range(marks), 2))
    lines += [f"var 1..{marks * marks}: d{i}_{j};" for i, j in pairs]
    lines += [f"constraint int_lin_eq([1,-1,-1],[m{j},m{i},d{i}_{j}],0);" for i, j in pairs]
    lines.append(f"constraint fzn_all_different_int([{','.join(f'd{i}_{j}' for i, j in pairs)}]);")
    search = f"int_search([{','.join(f'm{i}' for i in range(marks))}], input_order, indomain_min, complete)"
    return "\n".join([*lines, f"solve :: {search} minimize m{marks - 1};"])


def statistics_of(output):
    return dict(line.split(": ")[1].split("=") for line in output.splitlines() if line.startswith("%%%mzn-stat: "))


def cover(random, count=26):
    """Weighted vertex cover with a capacity, which gives every tactic of free search something to do."""
    names = [f"x{i}" for i in range(count)]
    lines = [f"var 0..{random.randint(1, 3)}: {name} :: output_var;" for name in names] + ["var 0..9999: cost;"]
    for _ in range(3 * count):
        chosen = ",".join(random.sample(names, 3))
        lines.append(
            f"constraint int_lin_le({[-random.randint(1, 3) for _ in range(3)]},[{chosen}],{-random.randint(1, 3)});"
        )
    lines.append(f"constraint int_lin_eq({[*(random.randint(1, 20) for _ in names), -1]},[{','.join(names)},cost],0);")
    return (
        "\n".join(lines) + f"solve :: int_search([{','.join(names)}],input_order,indomain_min,complete) minimize cost;"
    )
