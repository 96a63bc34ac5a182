"""The base of costly propagators that another propagator makes redundant. Each runs less often the less it finds."""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store

LONGEST_PAUSE = cython.declare(cython.int, 400)
# A fruitless run lengthens the pause by one step; this many steps make it skip one more call.
STEPS_PER_SKIP = cython.declare(cython.int, 4)


class Sparing(Propagator):
    """With `always` it never pauses, as an annotation that names its consistency demands."""

    always: cython.bint
    pause: cython.int
    waited: cython.int

    def propagate(self, store: Store) -> cython.bint:
        self.waited += STEPS_PER_SKIP
        if self.waited < self.pause and not self.always and store.level > 0:
            return True
        events = store.trail.size()
        consistent = self.filter(store)
        self.waited = 0
        if not consistent:
            self.pause //= 2
        elif store.trail.size() > events:
            self.pause -= self.pause // 16
        elif self.pause < LONGEST_PAUSE:
            self.pause += 1
        return consistent

    def filter(self, store: Store) -> cython.bint:
        raise NotImplementedError
