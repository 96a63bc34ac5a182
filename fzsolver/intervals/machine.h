// What Cython cannot spell: 128-bit integers and bit counting.
#pragma once

#include <cstdint>

typedef __int128 fz_int128;

static inline int fz_count_bits(unsigned long long word) { return __builtin_popcountll(word); }
static inline int fz_lowest_bit(unsigned long long word) { return __builtin_ctzll(word); }
static inline int fz_highest_bit(unsigned long long word) { return 63 - __builtin_clzll(word); }
