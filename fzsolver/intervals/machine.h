// What Cython cannot spell: 128-bit integers bit counting, and building a struct in place.
#pragma once

#include <cstdint>
#include <vector>

typedef __int128 fz_int128;

static inline int fz_count_bits(unsigned long long word) { return __builtin_popcountll(word); }
static inline int fz_lowest_bit(unsigned long long word) { return __builtin_ctzll(word); }
static inline int fz_highest_bit(unsigned long long word) { return 63 - __builtin_clzll(word); }

// push_back would build the struct on the stack and read it back whole, which stalls the processor.
template <class T> static inline __attribute__((always_inline, flatten)) T* fz_append(std::vector<T>& items) {
    return &items.emplace_back();
}
