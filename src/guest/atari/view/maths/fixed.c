#include "maths/fixed.h"

int32_t long_times(int32_t number, Fixed share) {
    // The low half is taken as signed, so the high half is rounded to make up for it.
    int16_t high = (number + 0x8000) >> 16;
    return product(high, share) * 4 + (product(number, share) >> FIXED_BITS);
}

Fixed share_of(uint32_t part, uint32_t total) {
    while (total > UINT16_MAX) {
        part >>= 1;
        total >>= 1;
    }
    return (part << FIXED_BITS) / total;
}

int32_t between(int32_t from, int32_t to, Fixed share) {
    return from + long_times(to - from, share);
}

int16_t square_root(uint32_t number) {
    if (number == 0) {
        return 0;
    }
    int shift = 0;
    for (; number < 1ul << 28; number <<= 2) {
        shift++;
    }
    // The first guess is at most a quarter too large, and each of Newton's steps doubles its
    // digits.
    int16_t root = (number >> 16) + ONE;
    for (int step = 0; step < 3; step++) {
        root = ((int32_t)root + quotient(number, root)) >> 1;
    }
    return root >> shift;
}

Fixed sine(Angle angle) {
    // Mirrored into the quarter turns on either side of 0, where a polynomial is right to 1/5000.
    if (angle > QUARTER_TURN || angle < -QUARTER_TURN) {
        angle = 2 * QUARTER_TURN - angle;
    }
    Fixed square = times(angle, angle);
    Fixed sum = 1301 - times(square, 71);
    sum = 10582 - times(square, sum);
    sum = 25736 - times(square, sum);
    return clamp(times(angle, sum), -ONE, ONE);
}

Fixed cosine(Angle angle) {
    return sine(angle + QUARTER_TURN);
}

Angle angle_of(int16_t opposite, int16_t adjacent) {
    if (opposite == 0 && adjacent == 0) {
        return 0;
    }
    Angle angle = opposite < 0 ? -QUARTER_TURN : QUARTER_TURN;
    for (Angle step = QUARTER_TURN / 2; step != 0; step /= 2) {
        int32_t shortfall = product(opposite, cosine(angle)) - product(adjacent, sine(angle));
        angle += shortfall > 0 ? step : -step;
    }
    return angle;
}

uint32_t normalise(LongVector vector, Vector *direction) {
    uint32_t size = magnitude(vector.x) | magnitude(vector.y) | magnitude(vector.z);
    if (size == 0) {
        return 0;
    }
    // The longest part is brought to 14 bits, so that the root is precise and the squares fit.
    int down = 0;
    int up = 0;
    for (; size >= ONE << 3; size >>= 4) {
        down += 4;
    }
    for (; size >= ONE; size >>= 1) {
        down++;
    }
    for (; size < ONE / 2; size <<= 1) {
        up++;
    }
    Vector scaled = {vector.x >> down << up, vector.y >> down << up, vector.z >> down << up};
    int16_t length = square_root(dot(&scaled, &scaled));
    *direction = (Vector){quotient(scaled.x * ONE, length), quotient(scaled.y * ONE, length),
                          quotient(scaled.z * ONE, length)};
    return (uint32_t)length << down >> up;
}
