// The routines that the compiler calls for 32-bit arithmetic. Those in its own library need a
// 68020.

#include "maths/fixed.h"

uint32_t __mulsi3(uint32_t a, uint32_t b) {
    uint16_t middle = wide_product(a >> 16, b) + wide_product(a, b >> 16);
    return ((uint32_t)middle << 16) + wide_product(a, b);
}

uint32_t __udivsi3(uint32_t dividend, uint32_t divisor) {
    if (dividend >> 16 < divisor && divisor <= UINT16_MAX) {
        __asm__("divu.w %1,%0" : "+d"(dividend) : "d"((uint16_t)divisor) : "cc");
        return (uint16_t)dividend;
    }
    uint32_t quotient = 0;
    uint32_t bit = 1;
    while (divisor < dividend && (int32_t)divisor > 0) {
        divisor <<= 1;
        bit <<= 1;
    }
    for (; bit != 0; bit >>= 1, divisor >>= 1) {
        if (dividend >= divisor) {
            dividend -= divisor;
            quotient |= bit;
        }
    }
    return quotient;
}

int32_t __divsi3(int32_t dividend, int32_t divisor) {
    uint32_t quotient = __udivsi3(magnitude(dividend), magnitude(divisor));
    return (dividend < 0) == (divisor < 0) ? quotient : -quotient;
}

uint32_t __umodsi3(uint32_t dividend, uint32_t divisor) {
    return dividend - __udivsi3(dividend, divisor) * divisor;
}

int32_t __modsi3(int32_t dividend, int32_t divisor) {
    return dividend - __divsi3(dividend, divisor) * divisor;
}
