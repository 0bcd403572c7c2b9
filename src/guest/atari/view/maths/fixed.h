// Fixed-point numbers, angles and vectors, in the sizes that a 68000 multiplies in one instruction.
#pragma once

#include <stdint.h>

// A share, a sine or a part of a direction: ONE stands for 1.
typedef int16_t Fixed;
enum { FIXED_BITS = 14, ONE = 1 << FIXED_BITS };

// A whole turn is 65536, so angles wrap round by themselves.
typedef int16_t Angle;
enum { QUARTER_TURN = 1 << 14 };
#define DEGREES(count) ((Angle)(65536 * (count) / 360))

// On EB_MODEL's axes: X to the right, Y up and Z away.
typedef struct {
    int16_t x, y, z;
} Vector;

typedef struct {
    int32_t x, y, z;
} LongVector;

// Left to itself, the compiler often widens both sides and calls a routine.
static inline int32_t product(int16_t a, int16_t b) {
    int32_t result;
    __asm__("muls.w %2,%0" : "=d"(result) : "0"(a), "dm"(b) : "cc");
    return result;
}

static inline uint32_t wide_product(uint16_t a, uint16_t b) {
    uint32_t result;
    __asm__("mulu.w %2,%0" : "=d"(result) : "0"(a), "dm"(b) : "cc");
    return result;
}

// The result must fit 16 bits.
static inline int16_t quotient(int32_t dividend, int16_t divisor) {
    __asm__("divs.w %1,%0" : "+d"(dividend) : "dm"(divisor) : "cc");
    return dividend;
}

static inline int32_t dot(const Vector *a, const Vector *b) {
    return product(a->x, b->x) + product(a->y, b->y) + product(a->z, b->z);
}

// Takes the fraction off a product with a Fixed, if the rest fits 16 bits.
static inline int16_t whole(int32_t number) {
    return (uint32_t)number << (16 - FIXED_BITS) >> 16;
}

static inline int16_t times(int16_t number, Fixed share) {
    return whole(product(number, share) + ONE / 2);
}

static inline uint32_t magnitude(int32_t number) {
    return number < 0 ? -(uint32_t)number : (uint32_t)number;
}

static inline int32_t smaller(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t larger(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline int32_t clamp(int32_t number, int32_t low, int32_t high) {
    return smaller(larger(number, low), high);
}

int32_t long_times(int32_t number, Fixed share);
// `part` must be from 0 to `total`, which must not be 0.
Fixed share_of(uint32_t part, uint32_t total);
// The number that is `share` of the way from `from` to `to`.
int32_t between(int32_t from, int32_t to, Fixed share);
// `number` must be at most 3 * ONE * ONE.
int16_t square_root(uint32_t number);

Fixed sine(Angle angle);
Fixed cosine(Angle angle);
// The angle whose sine and cosine are in this proportion.
Angle angle_of(int16_t opposite, int16_t adjacent);

static inline Vector difference(const Vector *a, const Vector *b) {
    return (Vector){a->x - b->x, a->y - b->y, a->z - b->z};
}

static inline LongVector cross(const Vector *a, const Vector *b) {
    return (LongVector){
        product(a->y, b->z) - product(a->z, b->y),
        product(a->z, b->x) - product(a->x, b->z),
        product(a->x, b->y) - product(a->y, b->x),
    };
}

// Sets `direction` to `vector` at length ONE, and returns the length that it had.
uint32_t normalise(LongVector vector, Vector *direction);
