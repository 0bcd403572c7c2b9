#include "system/video.h"

#include "system/tos.h"
#include "system/vectors.h"

#include <stddef.h>

#define SYNC_MODE (*(volatile uint8_t *)0xffff820a)
#define PALETTE ((volatile uint16_t *)0xffff8240)
#define ST_SHIFT_MODE (*(volatile uint8_t *)0xffff8260)
#define TT_SHIFT_MODE (*(volatile uint16_t *)0xffff8262)
#define MFP_INPUTS (*(volatile uint8_t *)0xfffffa01)

// The high word of the _VDO cookie.
enum { VIDEO_COOKIE = 0x5f56444f, ST = 0, TT = 2, FALCON = 3 };
enum { ST_HIGH_RESOLUTION = 2, TT_HIGH_RESOLUTION = 6, TT_RESOLUTION_BITS = 0x0700 };
enum { FIFTY_HERTZ = 2, COLOUR_MONITOR = 0x80 };
enum { FALCON_MONOCHROME = 0 };
enum { SIXTEEN_COLOURS = 2, VGA = 0x10, PAL = 0x20, LIKE_AN_ST = 0x80, DOUBLE_LINES = 0x100 };

static int hardware;
static Mode mode;
static bool keeps_fourth_bits;
static struct {
    void *address;
    uint16_t shift_mode;
    uint16_t pens[PENS];
} desktop;

static Mode mode_for_monitor(void) {
    if (!has_rom()) {
        return MFP_INPUTS & COLOUR_MONITOR ? ST_LOW : ST_HIGH;
    }
    switch (hardware) {
    case FALCON:
        return falcon_monitor() == FALCON_MONOCHROME ? ST_HIGH : ST_LOW;
    case TT:
        return screen_resolution() == TT_HIGH_RESOLUTION ? TT_HIGH : ST_LOW;
    default:
        return screen_resolution() == ST_HIGH_RESOLUTION ? ST_HIGH : ST_LOW;
    }
}

// Without a ROM there is no cookie to ask. An ST reads back whatever was on the bus for these bits.
static bool try_fourth_bits(void) {
    enum { LAST = PENS - 1, FOURTH_BITS = 0x888, TRIES = 16 };
    bool are_kept = true;
    for (int n = 0; n < TRIES; n++) {
        uint16_t bits = n % 2 ? FOURTH_BITS : 0;
        PALETTE[LAST] = bits;
        are_kept &= (PALETTE[LAST] & FOURTH_BITS) == bits;
    }
    return are_kept;
}

bool has_fine_pens(void) {
    return keeps_fourth_bits;
}

Mode examine_video(void) {
    hardware = cookie(VIDEO_COOKIE) >> 16;
    mode = mode_for_monitor();
    desktop.address = has_rom() ? screen_address() : NULL;
    for (int pen = 0; pen < PENS; pen++) {
        desktop.pens[pen] = PALETTE[pen];
    }
    keeps_fourth_bits = has_rom() ? hardware != ST : try_fourth_bits();
    if (hardware == FALCON) {
        desktop.shift_mode = set_falcon_mode(-1);
    } else {
        desktop.shift_mode = hardware == TT ? TT_SHIFT_MODE : ST_SHIFT_MODE;
    }
    return mode;
}

static void set_shift_mode(uint16_t value) {
    // An ST's shifter can lose the order of its planes if the mode changes within a picture.
    wait_for_frames(1);
    if (hardware == FALCON) {
        set_falcon_mode(value);
    } else if (hardware == TT) {
        TT_SHIFT_MODE = value;
    } else {
        ST_SHIFT_MODE = value;
    }
}

static uint16_t shift_mode_for_st_low(void) {
    if (hardware == FALCON) {
        uint16_t monitor = desktop.shift_mode & (VGA | PAL);
        return monitor | LIKE_AN_ST | SIXTEEN_COLOURS | (monitor & VGA ? DOUBLE_LINES : 0);
    }
    return hardware == TT ? desktop.shift_mode & ~TT_RESOLUTION_BITS : 0;
}

void take_video(void) {
    if (!has_rom()) {
        SYNC_MODE = FIFTY_HERTZ;
        PALETTE[0] = 0x777;
        set_shift_mode(mode == ST_LOW ? 0 : ST_HIGH_RESOLUTION);
    } else if (mode == ST_LOW) {
        set_shift_mode(shift_mode_for_st_low());
    }
}

void restore_video(void) {
    finished_picture = NULL;
    if (!has_rom()) {
        return;
    }
    if (mode == ST_LOW) {
        set_shift_mode(desktop.shift_mode);
    }
    set_screen_address(desktop.address);
    for (int pen = 0; mode == ST_LOW && pen < PENS; pen++) {
        PALETTE[pen] = desktop.pens[pen];
    }
}

void set_pens(const uint16_t pens[PENS]) {
    if (mode != ST_LOW) {
        return;
    }
    for (int pen = 0; pen < PENS; pen++) {
        // The lowest bit came later, and was put above the others.
        PALETTE[pen] = (pens[pen] >> 1 & 0x777) | (pens[pen] << 3 & 0x888);
    }
}
