// The little of the C library that is needed, and numbers at any address.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

void *memcpy(void *to, const void *from, size_t count);
void *memset(void *to, int byte, size_t count);
size_t strlen(const char *text);
int strcmp(const char *a, const char *b);
// Copies `text` to `to`, and returns the place of its NUL there.
char *stpcpy(char *to, const char *text);

// A text header can leave a file's numbers at odd addresses, where a 68000 cannot read a word.
static inline uint16_t word_at(const uint8_t *bytes) {
    if ((uint32_t)bytes % 2 == 0) {
        return *(const volatile uint16_t *)bytes;
    }
    // Were they not volatile, the compiler would join the two reads into one.
    const volatile uint8_t *each = bytes;
    return each[0] << 8 | each[1];
}

static inline uint32_t long_at(const uint8_t *bytes) {
    return (uint32_t)word_at(bytes) << 16 | word_at(bytes + 2);
}
