"""The values of `types.pxd` that code which is not compiled needs."""

TRUE = 0
FALSE = 1
NO_VIEW = -1
MODERATE = 2
COSTLY = 3
