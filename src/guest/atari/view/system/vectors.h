// The system's vectors that the viewer borrows while it runs.
#pragma once

#include <stdint.h>

// Vertical blanks since the start: 50, 60 or 71 in a second, by the monitor.
extern volatile uint32_t frames;
// The picture that the next vertical blank puts on the monitor, if any.
extern uint8_t *volatile finished_picture;

void take_vectors(void);
void restore_vectors(void);
void wait_for_frames(int count);
