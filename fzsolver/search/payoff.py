from fzsolver.search.tree import Tree


class Payoff:
    def __init__(self, tree: Tree, may_stop: bool) -> None:
        self.tree = tree

    def review(self) -> None:
        pass
