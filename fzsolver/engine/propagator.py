"""What every propagator is: it subscribes to changes, narrows domains, and says why."""

import cython
from cython.cimports.fzsolver.engine.store import Store
from cython.cimports.fzsolver.engine.types import (
    NO_TAG,
    ON_FIXED,
    ON_HOLE,
    Lit,
    Position,
    View,
    Watcher,
    bound_channel,
    variable_channel,
)
from cython.cimports.fzsolver.intervals.machine import i64
from cython.cimports.libcpp.vector import vector


class Propagator:
    identity: cython.int
    priority: cython.int
    changes: vector[cython.int]

    def attach(self, store: Store) -> cython.bint:
        """Subscribes to changes. Called once, at the root, before the first `propagate`."""
        raise NotImplementedError

    def propagate(self, store: Store) -> cython.bint:
        """Returns False on a conflict. Its own changes wake it again, so it need not reach a fixpoint."""
        raise NotImplementedError

    def explain(self, store: Store, data: cython.int, needed: i64, position: Position) -> cython.bint:
        """Notes atoms, all true before `position`, that imply the change made with `lazily(self, data)`.

        For a bound, they need only imply that it reached `needed`.
        """
        raise NotImplementedError

    def inequality(self, store: Store) -> object:
        """For a linear inequality that is in force: `({view: coefficient}, limit, literals that it rests on)`."""
        return None

    def watch_lower(self, store: Store, view: View, tag: cython.int = NO_TAG) -> cython.bint:
        store.watchers[bound_channel(view)].push_back(Watcher(0, self.identity, tag))
        return True

    def watch_bounds(self, store: Store, view: View, tag: cython.int = NO_TAG) -> cython.bint:
        return self.watch_lower(store, view, tag) and self.watch_lower(store, view ^ 1, tag)

    def watch_fixed(self, store: Store, view: View, tag: cython.int = NO_TAG) -> cython.bint:
        store.watchers[variable_channel(view, ON_FIXED)].push_back(Watcher(0, self.identity, tag))
        return True

    def watch_domain(self, store: Store, view: View, tag: cython.int = NO_TAG) -> cython.bint:
        store.watchers[variable_channel(view, ON_HOLE)].push_back(Watcher(0, self.identity, tag))
        return self.watch_bounds(store, view, tag)

    def watch_literal(self, store: Store, literal: Lit, tag: cython.int = NO_TAG) -> cython.bint:
        return store.add_watcher(literal, Watcher(0, self.identity, tag))
