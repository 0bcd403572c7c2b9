// The routines that the compiler calls for floats. No result is ever infinite, NaN or denormal.

#include "maths/float.h"

#include "maths/fixed.h"

#define SIGN 0x80000000u
#define TOP_BIT 0x80000000u

enum { BIAS = 127, LARGEST_EXPONENT = 127 };

static inline uint32_t bits_of(float number) {
    return (FloatBits){number}.bits;
}

static inline int exponent_of(float number) {
    return (uint8_t)((uint16_t)(bits_of(number) >> 16) >> 7) - BIAS;
}

static inline bool is_zero(float number) {
    return (bits_of(number) & 0x7f800000) == 0;
}

// With its leading one in the top bit.
static inline uint32_t mantissa_of(float number) {
    return bits_of(number) << 8 | TOP_BIT;
}

static inline bool signs_differ(float a, float b) {
    return (bits_of(a) ^ bits_of(b)) & SIGN;
}

float make_float(bool is_negative, int exponent, uint32_t mantissa) {
    if (mantissa == 0) {
        return 0;
    }
    while (!(mantissa & TOP_BIT)) {
        mantissa <<= 1;
        exponent--;
    }
    if (exponent <= -BIAS) {
        return 0;
    }
    // The leading one adds 1 to the exponent, and rounding may carry into it too.
    uint32_t bits = ((uint32_t)(exponent + BIAS - 1) << 23) + (((mantissa >> 7) + 1) >> 1);
    if (exponent > LARGEST_EXPONENT || bits > 0x7f7fffff) {
        bits = 0x7f7fffff;
    }
    return (FloatBits){.bits = is_negative ? bits | SIGN : bits}.number;
}

float __addsf3(float a, float b) {
    bool a_is_larger = (bits_of(a) & ~SIGN) >= (bits_of(b) & ~SIGN);
    float large = a_is_larger ? a : b;
    float small = a_is_larger ? b : a;
    if (is_zero(small)) {
        return large;
    }
    int gap = exponent_of(large) - exponent_of(small);
    if (gap > 30) {
        return large;
    }
    // Both are halved, to leave room for a carry.
    uint32_t sum = mantissa_of(large) >> 1;
    uint32_t part = mantissa_of(small) >> (gap + 1);
    sum = signs_differ(a, b) ? sum - part : sum + part;
    return make_float(bits_of(large) & SIGN, exponent_of(large) + 1, sum);
}

float __subsf3(float a, float b) {
    return __addsf3(a, (FloatBits){.bits = bits_of(b) ^ SIGN}.number);
}

float __mulsf3(float a, float b) {
    if (is_zero(a) || is_zero(b)) {
        return 0;
    }
    uint32_t first = mantissa_of(a);
    uint32_t second = mantissa_of(b);
    uint32_t product = wide_product(first >> 16, second >> 16) +
                       (wide_product(first >> 16, second) >> 16) +
                       (wide_product(first, second >> 16) >> 16);
    return make_float(signs_differ(a, b), exponent_of(a) + exponent_of(b) + 1, product);
}

float __divsf3(float a, float b) {
    if (is_zero(a)) {
        return 0;
    }
    uint32_t rest = mantissa_of(a) >> 1;
    uint32_t divisor = mantissa_of(b) >> 1;
    uint32_t quotient = 0;
    for (uint32_t bit = TOP_BIT; bit != 0; bit >>= 1) {
        if (rest >= divisor) {
            rest -= divisor;
            quotient |= bit;
        }
        rest <<= 1;
    }
    return make_float(signs_differ(a, b), exponent_of(a) - exponent_of(b), quotient);
}

float __floatsisf(int32_t number) {
    return make_float(number < 0, 31, magnitude(number));
}

int32_t __fixsfsi(float number) {
    int exponent = exponent_of(number);
    if (exponent < 0) {
        return 0;
    }
    int32_t whole = exponent > 30 ? INT32_MAX : mantissa_of(number) >> (31 - exponent);
    return bits_of(number) & SIGN ? -whole : whole;
}

int16_t low_word_of(float number, int exponent) {
    int shift = 31 - exponent_of(number) - exponent;
    if (is_zero(number) || shift > 31 || shift < -7) {
        return 0;
    }
    uint32_t mantissa = mantissa_of(number);
    int16_t word = shift < 0 ? mantissa << -shift : mantissa >> shift;
    return bits_of(number) & SIGN ? -word : word;
}

int __cmpsf2(float a, float b) {
    if (rank_of(a) == rank_of(b)) {
        return 0;
    }
    return rank_of(a) < rank_of(b) ? -1 : 1;
}

// The comparisons differ only in what they make of NaN.
int __eqsf2(float, float) __attribute__((alias("__cmpsf2")));
int __nesf2(float, float) __attribute__((alias("__cmpsf2")));
int __ltsf2(float, float) __attribute__((alias("__cmpsf2")));
int __lesf2(float, float) __attribute__((alias("__cmpsf2")));
int __gtsf2(float, float) __attribute__((alias("__cmpsf2")));
int __gesf2(float, float) __attribute__((alias("__cmpsf2")));
