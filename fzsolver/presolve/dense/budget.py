"""A limit on the work of elimination, counted in operations on coefficients so that runs repeat."""

from fzsolver.common.stop import Stop


class Budget:
    def __init__(self, work: float, stop: Stop) -> None:
        self.left = work
        self.stop = stop

    def spend(self, work: float) -> bool:
        """Whether the work may be done."""
        self.stop.check()
        self.left -= work
        return self.left >= 0
