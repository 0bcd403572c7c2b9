#include "system/vectors.h"

#include "system/bytes.h"
#include "system/tos.h"

typedef void Handler(void);

// In start.s.
Handler on_frame, on_disk_error, on_exception, end_interrupt;

#define VECTOR(address) (*(Handler *volatile *)(address))

enum {
    BUS_ERROR = 0x08,
    ADDRESS_ERROR = 0x0c,
    ILLEGAL_INSTRUCTION = 0x10,
    DIVISION_BY_ZERO = 0x14,
    VERTICAL_BLANK = 0x70,
    CRITICAL_ERROR = 0x404,
};

static const struct {
    uint32_t address;
    Handler *handler;
} OURS[] = {
    {BUS_ERROR, on_exception},        {ADDRESS_ERROR, on_exception},
    {DIVISION_BY_ZERO, on_exception}, {ILLEGAL_INSTRUCTION, on_exception},
    {VERTICAL_BLANK, on_frame},       {CRITICAL_ERROR, on_disk_error},
};

static Handler *theirs[COUNT(OURS)];

volatile uint32_t frames;
uint8_t *volatile finished_picture;
// on_frame goes on to this.
Handler *volatile next_frame_handler;

void take_vectors(void) {
    next_frame_handler = has_rom() ? VECTOR(VERTICAL_BLANK) : end_interrupt;
    for (int n = 0; n < COUNT(OURS); n++) {
        theirs[n] = VECTOR(OURS[n].address);
        VECTOR(OURS[n].address) = OURS[n].handler;
    }
    // Without a ROM, the program starts with interrupts masked.
    __asm__ volatile("move.w #0x2300,%%sr" : : : "cc", "memory");
}

void restore_vectors(void) {
    for (int n = 0; n < COUNT(OURS); n++) {
        VECTOR(OURS[n].address) = theirs[n];
    }
}

void wait_for_frames(int count) {
    uint32_t start = frames;
    while (frames - start < (uint32_t)count) {
        __asm__ volatile("stop #0x2300" : : : "cc");
    }
}
