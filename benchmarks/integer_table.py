"""Prints Table 5.1 of Zoeteweij and Apt beside our figures: `python -m benchmarks.integer_table`.

The source is "An analysis of arithmetic constraints on integer intervals", in its form as a thesis chapter. Its
times are elapsed seconds on a 1200 MHz Athlon. Ours are CPU seconds from reading the FlatZinc, without learning. Both
search the whole tree. A case is named like cubes/3c; one that passes the time limit shows its counts so far, after >.
"""

from functools import cache
from typing import NamedTuple

from benchmarks.harness import MODELS, choose, flatten_stored, make_parser, print_heading, print_row, solve
from fzsolver.common.options import BY_NAME, Options

APPROACHES = [approach for approach in BY_NAME["arithmetic"].kind if approach != "auto"]


class Figures(NamedTuple):
    nodes: int
    activations: int
    seconds: float

    def cells(self, prefix: str = "") -> list[str]:
        return [f"{prefix}{self.nodes:,}", f"{prefix}{self.activations:,}", f"{prefix}{self.seconds:.2f}"]


# Approaches that coincide on a problem share a row. The authors aborted opt with 3a.
PAPER = {
    "cubes": {
        "1a 1b 2b": Figures(169_755, 1_876_192, 9.60),
        "2a 3c": Figures(169_755, 2_237_590, 6.46),
        "3a": Figures(206_405, 3_011_749, 8.46),
        "3b": Figures(178_781, 2_895_717, 8.61),
    },
    "opt": {
        "1a 1b 2b": Figures(115_469, 5_187_002, 20.97),
        "2a 3c": Figures(115_469, 9_800_017, 21.47),
        "3b": Figures(5_065_195, 156_906_444, 406.39),
    },
    "fractions1": {
        "1a": Figures(11_289, 1_193_579, 16.00),
        "1b": Figures(7_879, 734_980, 17.99),
        "2a": Figures(11_289, 1_410_436, 4.95),
        "2b": Figures(11_289, 1_385_933, 5.41),
        "3a 3b 3c": Figures(11_131, 1_426_204, 5.07),
    },
    "fractions2": {
        "1a": Figures(2_449, 270_843, 0.58),
        "1b": Figures(989, 94_894, 0.55),
        "2a": Figures(2_449, 350_390, 0.48),
        "2b": Figures(2_449, 301_865, 0.46),
        "3a 3b 3c": Figures(1_525, 293_051, 0.41),
    },
    "kyoto": {
        "1a": Figures(87_085, 3_299_814, 21.80),
        "1b": Figures(87_085, 3_288_461, 46.12),
        "2a": Figures(87_085, 3_781_514, 10.73),
        "2b": Figures(87_085, 3_622_461, 11.06),
        "3a": Figures(87_087, 4_276_066, 10.25),
        "3b": Figures(87_085, 4_275_957, 10.34),
        "3c": Figures(87_085, 3_746_532, 9.33),
    },
    "sumprod14": {
        "1a 1b 2b": Figures(230_233, 10_910_441, 112.25),
        "2a": Figures(230_233, 9_196_772, 89.37),
        "3a 3b 3c": Figures(55_385, 3_078_649, 26.57),
    },
}


def published(name: str, approach: str) -> list[str]:
    for approaches, figures in PAPER.get(name, {}).items():
        if approach in approaches.split():
            return figures.cells()
    return ["-"] * len(Figures._fields)


def main(command_line: list[str] | None = None) -> None:
    parser = make_parser(__doc__, limit=60)
    schedule = BY_NAME["schedule"]
    parser.add_argument("--schedule", choices=schedule.kind, default=schedule.default, help=schedule.help)
    arguments = parser.parse_args(command_line)
    names = [*PAPER, *sorted(path.stem for path in MODELS.glob("integer/*.mzn") if path.stem not in PAPER)]
    cases = choose((f"{name}/{approach}" for name in names for approach in APPROACHES), arguments.only)
    headings = [heading for field in Figures._fields for heading in (field.capitalize(), f"Paper's {field}")]
    print_heading("Table 5.1. The seven approaches", ["Problem", "Approach", "Solutions", *headings])
    flatten = cache(flatten_stored)
    for case in cases:
        name, approach = case.split("/")
        options = Options(all_solutions=True, arithmetic=approach, learning="off", schedule=arguments.schedule)
        result = solve(flatten("integer", name), options, arguments.limit)
        ours = Figures(result.statistics["nodes"], result.statistics.get("propagations", 0), result.seconds)
        pairs = zip(ours.cells(">" * result.timed_out), published(name, approach))
        print_row([name, approach, f"{result.statistics['solutions']:,}", *(cell for pair in pairs for cell in pair)])


if __name__ == "__main__":
    main()
