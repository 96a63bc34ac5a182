"""SplitMix64 (Steele, Lea and Flood, 2014): the same numbers from a seed on every platform, callable from hot loops."""

import cython
from cython.cimports.fzsolver.intervals.machine import u64

from fzsolver.common.type_names import Any
from fzsolver.intervals.infinity import Bound

STEP = cython.declare(u64, 0x9E3779B97F4A7C15)
FIRST_MIX = cython.declare(u64, 0xBF58476D1CE4E5B9)
SECOND_MIX = cython.declare(u64, 0x94D049BB133111EB)


class Random:
    def __init__(self, seed: int) -> None:
        self.reseed(seed)

    def reseed(self, seed: int) -> None:
        self.state = seed % 2**64

    def bits(self) -> u64:
        self.state += STEP
        mixed: u64 = (self.state ^ (self.state >> 30)) * FIRST_MIX
        mixed = (mixed ^ (mixed >> 27)) * SECOND_MIX
        return mixed ^ (mixed >> 31)

    def below(self, limit: Bound) -> Bound:
        drawn: Any = cython.cast(object, self.bits())  # else Cython would infer a machine word
        for _ in range((limit.bit_length() + 31) // 64):
            drawn = drawn << 64 | self.bits()
        return drawn % limit

    def fraction(self) -> cython.double:
        return (self.bits() >> 11) / 9007199254740992.0
