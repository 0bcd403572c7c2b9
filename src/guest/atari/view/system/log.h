// What the viewer tells the host. It is added to VIEW.LOG, but only if that file exists.
// docs/show.md lists the lines.
#pragma once

#include <stdint.h>

void open_log(void);
// `detail` may be NULL.
void log_event(const char *event, const char *detail);
void log_turn(uint32_t pictures, uint32_t frames);

// Passes a value through a register, on which `sceneferry show` has set a breakpoint.
void signal_picture(void);
