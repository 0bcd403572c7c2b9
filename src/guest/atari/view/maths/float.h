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

static inline bool is_finite(float number) {
    return ((FloatBits){number}.bits & 0x7f800000) != 0x7f800000;
}
