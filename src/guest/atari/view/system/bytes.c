#include "system/bytes.h"

void *memcpy(void *to, const void *from, size_t count) {
    uint8_t *next = to;
    const uint8_t *source = from;
    for (const uint8_t *end = next + count; next != end;) {
        *next++ = *source++;
    }
    return to;
}

void *memset(void *to, int byte, size_t count) {
    uint8_t *next = to;
    for (const uint8_t *end = next + count; next != end;) {
        *next++ = byte;
    }
    return to;
}

size_t strlen(const char *text) {
    size_t length = 0;
    while (text[length]) {
        length++;
    }
    return length;
}

int strcmp(const char *a, const char *b) {
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return (uint8_t)*a - (uint8_t)*b;
}

char *stpcpy(char *to, const char *text) {
    while (*text) {
        *to++ = *text++;
    }
    *to = 0;
    return to;
}
