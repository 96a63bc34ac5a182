"""Time and memory of a whole run on large, easy models, at a tenth of their size and at all of it.

python -m benchmarks.sizes
"""

import tempfile
from pathlib import Path

from benchmarks.harness import choose, flatten_stored, make_parser, print_heading, print_row
from benchmarks.overheads import cost
from fzsolver.frontend.registration import command

SIZES = {
    "permutation": 5000,
    "pairing": 2000,
    "round_trip": 2000,
    "tuples": 100_000,
    "resource": 10_000,
    "machine": 3000,
    "boxes": 1000,
    "lookups": 3000,
    "pointers": 2000,
}


def main(command_line: list[str] | None = None) -> None:
    arguments = make_parser(__doc__, limit=60).parse_args(command_line)
    print_heading("Large models", ["Model", "n", "Seconds at n/10", "at n", "MiB at n/10", "at n"])
    for name in choose(SIZES, arguments.only):
        costs = []
        for size in (SIZES[name] // 10, SIZES[name]):
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder, "model.fzn")
                file.write_text(flatten_stored("scale", name, f"n = {size}; seed = 1;"))
                costs.append(cost(name, [*command(), str(file)], arguments.limit))
        figures = [*[f"{each.seconds:.2f}" for each in costs], *[f"{each.mebibytes:.0f}" for each in costs]]
        print_row([name, f"{SIZES[name]:,}", *figures])


if __name__ == "__main__":
    main()
