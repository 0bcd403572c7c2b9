// Floats, in software. They are slow, and serve only to bring a scene of any size into 16 bits.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef union {
    float number;
    uint32_t bits;
} FloatBits;

// The float nearest to mantissa * 2^(exponent - 31). What is too large becomes the largest.
float make_float(bool is_negative, int exponent, uint32_t mantissa);

// The lowest 16 bits of the whole part of number * 2^exponent.
int16_t low_word_of(float number, int exponent);

// A whole number that is in the same order among its kind as `number` is among floats.
static inline int32_t rank_of(float number) {
    int32_t bits = (FloatBits){number}.bits;
    return bits < 0 ? -(bits & INT32_MAX) : bits;
}

static inline bool is_finite(float number) {
    return ((FloatBits){number}.bits & 0x7f800000) != 0x7f800000;
}
