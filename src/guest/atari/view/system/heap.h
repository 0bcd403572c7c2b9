// The memory of the scene, which is handed out in order and taken back all at once.
#pragma once

#include <stdint.h>

void set_heap(uint8_t *start, const uint8_t *end);
void empty_heap(void);

// Fails the attempt if there is no room. The bytes are not cleared.
void *reserve(uint32_t size);
