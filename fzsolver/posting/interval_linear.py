"""The internal constraint `interval_linear`, which presolve derives from dense linear systems."""

from __future__ import annotations

from fzsolver.flatzinc.model import Variable
from fzsolver.posting.builder import Builder
from fzsolver.posting.linear import FITS_128_BITS
from fzsolver.propagators.linear.interval_inequality import IntervalLinear


def post(
    builder: Builder, lows: tuple[int, ...], highs: tuple[int, ...], variables: tuple[Variable, ...], limit: int
) -> None:
    """Some weights between `lows` and `highs` make the sum at most `limit`.

    The constraint is always redundant, so it is left out where its sums would not fit the propagator.
    """
    if any(map(builder.is_wide, variables)):
        return
    reaches = [max(-builder.lower(variable), builder.upper(variable), 1) for variable in variables]
    size = abs(limit) + sum([max(-low, high) * reach for low, high, reach in zip(lows, highs, reaches)])
    if size < FITS_128_BITS and max(reaches, default=0) < 2**60:
        terms = [
            (view ^ 1, -high, -low) if high < 0 else (view, low, high)
            for view, low, high in zip(map(builder.view, variables), lows, highs)
        ]
        builder.add(IntervalLinear(terms, limit))
