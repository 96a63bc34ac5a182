// Directed rounding without touching the rounding mode: each result is corrected by the sign of its exact error.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

// Orders all doubles as integers, with both zeros at 0.
static inline int64_t fz_key_of(double x) {
    int64_t bits;
    std::memcpy(&bits, &x, sizeof bits);
    return bits < 0 ? INT64_MIN - bits : bits;
}

static inline double fz_double_of(int64_t key) {
    int64_t bits = key < 0 ? INT64_MIN - key : key;
    double x;
    std::memcpy(&x, &bits, sizeof x);
    return x;
}

static inline double fz_step_up_if(double x, bool step) { return fz_double_of(fz_key_of(x) + (step & (x < INFINITY))); }

// An overflow or an infinite operand makes the error NaN, which each test below lets through as a step.
static inline double fz_add_up(double a, double b) {
    double sum = a + b, from_b = sum - a, error = (a - (sum - from_b)) + (b - from_b);
    return fz_step_up_if(sum, !(error <= 0));
}

// Near underflow the error itself may be lost.
static inline bool fz_is_tiny(double x) { return std::fabs(x) < 0x1p-960; }

static inline double fz_mul_up(double a, double b) {
    if (a == 0 || b == 0) return 0;
    double product = a * b;
    return fz_step_up_if(product, !(std::fma(a, b, -product) <= 0) | (fz_is_tiny(product) & !((a < 0) != (b < 0) && product == 0)));
}

// For b >= 0. A zero or infinite divisor stands for its limit.
static inline double fz_div_up(double a, double b) {
    if (a == 0 || (b == INFINITY && a < INFINITY)) return 0;
    if (b == 0 || a == INFINITY) return a > 0 ? INFINITY : -0x1.fffffffffffffp1023;
    double quotient = a / b;
    bool uncertain = (fz_is_tiny(a) || fz_is_tiny(quotient)) && !(a < 0 && quotient == 0);
    return fz_step_up_if(quotient, !(std::fma(quotient, b, -a) >= 0) | uncertain);
}
