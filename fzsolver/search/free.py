from fzsolver.search.restarts import luby
from fzsolver.search.tree import EXHAUSTED, SOLUTION


class FreeSearch:
    def __init__(self, driver, follows_plan):
        self.driver = driver

    def run(self):
        d = self.driver
        tree = d.tree
        activity = tree.track_activity()
        tree.brancher = d.in_order(activity, *d.plan.branchers)
        for limit in luby(100):
            outcome = tree.explore(limit)
            if outcome == EXHAUSTED:
                return
            if outcome == SOLUTION:
                activity.remember_solution()
                yield
            tree.restart()
