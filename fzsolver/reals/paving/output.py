"""`--pave`: encloses a model's whole solution set in boxes, and writes them as JSON or draws them as SVG."""

from __future__ import annotations

import json
import math
from pathlib import Path

from fzsolver.common.options import Options
from fzsolver.common.type_names import Any
from fzsolver.errors import FzsolverError
from fzsolver.flatzinc.model import FLOAT, SET, Model, Variable, element_names
from fzsolver.posting.builder import Builder
from fzsolver.reals.contractors.strategies import make_contractor
from fzsolver.reals.paving.paver import Paver

FORMAT_VERSION = 1
# Without --precision, about this many boxes fit across the widest variable, by dimension.
DEFAULT_DIVISIONS = {1: 10_000, 2: 400, 3: 60}
FEWEST_DIVISIONS = 12


def named_outputs(model: Model) -> dict[str, Any]:
    named = [pair for output in model.outputs if output.kind is FLOAT for pair in element_names(output)]
    return {name: each for name, each in named if isinstance(each, Variable)}


class Paving:
    """Boxes are flat lists: the low and high end of each variable in turn."""

    def __init__(self, model: Model, options: Options) -> None:
        self.options = options
        self.variables = named_outputs(model)
        self.path = Path(options.pave)
        self.paver: Paver | None = None
        self.statistics: dict[str, Any] = {}
        if self.path.suffix.lower() not in (".json", ".svg"):
            raise FzsolverError(f"--pave needs a file name that ends in .json or .svg, not '{self.path}'")
        if not self.path.parent.is_dir():
            raise FzsolverError(f"--pave: there is no folder '{self.path.parent}'")
        if not self.variables:
            raise FzsolverError("--pave needs a float variable in the model's output")
        self.axes = self.choose_axes() if self.path.suffix.lower() == ".svg" else []

    def choose_axes(self) -> list[int]:
        names = list(self.variables)
        text = self.options.pave_axes or ",".join(names[:2])
        # An array element's name may hold commas itself.
        splits = [(text[:at].strip(), text[at + 1 :].strip()) for at, character in enumerate(text) if character == ","]
        for pair in splits:
            if pair[0] != pair[1] and set(pair) <= set(names):
                return [names.index(name) for name in pair]
        raise FzsolverError(
            f"a picture needs two variables, as in --pave-axes x,y; the model has {', '.join(names[:20])}"
        )

    def run(self, builder: Builder) -> bool:
        """Writes the file, even if it is stopped. Returns whether any box is left."""
        reals = builder.reals
        for variable in builder.model.variables:
            if variable.kind is not FLOAT and variable not in builder.model.eliminated:
                if variable.kind is SET or builder.lower(variable) != builder.upper(variable):
                    raise FzsolverError(f"--pave needs a model of floats alone, but '{variable.name}' is not fixed")
        root = [(max(low, a), min(high, b)) for (low, high), (a, b) in zip(reals.link.root_box(), reals.declared)]
        root = [(min(pair), max(pair)) for pair in root]
        for variable, (low, high) in zip(reals.leaves, root):
            if not math.isfinite(high - low):
                raise FzsolverError(f"--pave needs bounded variables, but '{variable.name}' is unbounded")
        widest = max([high - low for low, high in root])
        precision = self.options.precision or widest / DEFAULT_DIVISIONS.get(len(root), FEWEST_DIVISIONS)
        name = "fbpd" if self.options.contractor == "auto" else self.options.contractor
        contractor = make_contractor(reals.system, name, self.options.box_width, reals.is_linear)
        self.paver = Paver(contractor, root, [reals.nodes[each] for each in self.variables.values()], precision)
        try:
            self.paver.run()
        finally:
            self.save()
        return bool(self.statistics["innerBoxes"] + self.statistics["boundaryBoxes"])

    def save(self) -> None:
        flat = self.paver.finish() if self.paver else ([], [])
        size = 2 * len(self.variables)
        inner, boundary = (
            [list(zip(ends[at : at + size : 2], ends[at + 1 : at + size : 2])) for at in range(0, len(ends), size)]
            for ends in flat
        )
        for name, boxes in (("inner", inner), ("boundary", boundary)):
            self.statistics[f"{name}Boxes"] = len(boxes)
            self.statistics[f"{name}Volume"] = math.fsum(
                [math.prod([high - low for low, high in box]) for box in boxes]
            )
        if self.axes:
            from fzsolver.reals.paving.picture import draw

            shadows = [[[box[axis] for axis in self.axes] for box in boxes] for boxes in (inner, boundary)]
            text = draw([list(self.variables)[axis] for axis in self.axes], *shadows)
        else:
            document = {
                "version": FORMAT_VERSION,
                "variables": list(self.variables),
                "inner": inner,
                "boundary": boundary,
            }
            text = json.dumps(document, separators=(",", ":")) + "\n"
        self.path.write_text(text, encoding="utf-8")
