// The video hardware of the four machines.
//
// TOS is not told of the change of mode, and its own screen is never drawn on. So when the
// registers are put back, the desktop is as it was.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { PENS = 16 };

typedef enum {
    // 320 x 200 in 16 colours, on every colour monitor.
    ST_LOW,
    // 640 x 400 in black and white.
    ST_HIGH,
    // 1280 x 960 in black and white.
    TT_HIGH,
} Mode;

// Notes how the hardware is set, and returns the mode that suits the monitor.
Mode examine_video(void);
void take_video(void);
void restore_video(void);
// Whether pens have four bits for each part, as on all but the first STs, which ignore the lowest.
bool has_fine_pens(void);
// Each is 0x0RGB.
void set_pens(const uint16_t pens[PENS]);
