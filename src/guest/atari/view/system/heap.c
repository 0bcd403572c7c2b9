#include "system/heap.h"

#include "system/failure.h"

static uint8_t *heap_start, *next;
static const uint8_t *heap_end;

void set_heap(uint8_t *start, const uint8_t *end) {
    heap_start = next = start;
    heap_end = end;
}

void empty_heap(void) {
    next = heap_start;
}

void *reserve(uint32_t size) {
    if (size >= (uint32_t)(heap_end - next)) {
        fail("The scene is too large for this machine's memory. Try --faces 500.");
    }
    uint8_t *block = next;
    next += size + size % 2;
    return block;
}
