#include "system/failure.h"

#include <stddef.h>

static void *way_back[5];
static const char *reason;

const char *attempt(void (*work)(void)) {
    if (__builtin_setjmp(way_back)) {
        return reason;
    }
    work();
    return NULL;
}

void fail(const char *message) {
    reason = message;
    __builtin_longjmp(way_back, 1);
}
