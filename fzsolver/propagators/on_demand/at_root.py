"""Keeps a redundant propagator to the root, where it is too costly for every node."""

import cython
from cython.cimports.fzsolver.engine.propagator import Propagator
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import COSTLY


@cython.final
@cython.cclass
class AtRoot(Propagator):
    inner: Propagator

    def __init__(self, inner: Propagator) -> None:
        self.inner = inner
        self.priority = COSTLY

    @cython.ccall
    @cython.exceptval(-1)
    def attach(self, store: Store) -> cython.bint:
        self.inner.identity = self.identity
        return self.inner.attach(store)

    @cython.cfunc
    @cython.exceptval(-1)
    def propagate(self, store: Store) -> cython.bint:
        if store.level > 0:
            return True
        # Nothing asks why a fact of the root holds.
        explaining, store.explaining = store.explaining, False
        try:
            return self.inner.propagate(store)
        finally:
            store.explaining = explaining
