// The time that the user lives in, which is not the machine's while Hatari runs ahead.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A frame of a 50 Hz monitor, in milliseconds.
enum { FRAME = 20 };

// In milliseconds, as last read.
extern uint32_t now;

void read_clock(void);
// Lets Hatari run as fast as the host can, or brings it back to true speed. It must have been
// started with --natfeats on: anywhere else, this is an illegal instruction.
void hurry(bool is_on);
