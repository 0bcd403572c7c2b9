#include "system/log.h"

#include "system/bytes.h"
#include "system/tos.h"

static int32_t handle = -1;

void open_log(void) {
    handle = open_file("VIEW.LOG", FOR_WRITING);
    if (handle >= 0) {
        seek_file(handle, FROM_END);
    }
}

static void add(const char *text) {
    if (handle >= 0) {
        write_file(handle, text, strlen(text));
    }
}

void log_event(const char *event, const char *detail) {
    add(event);
    if (detail) {
        add(" ");
        add(detail);
    }
    add("\r\n");
}

static void add_number(uint32_t number) {
    if (number >= 10) {
        add_number(number / 10);
    }
    const char digit[] = {'0' + number % 10, 0};
    add(digit);
}

void log_turn(uint32_t pictures, uint32_t frames) {
    add("turned ");
    add_number(pictures);
    add(" pictures in ");
    add_number(frames);
    add(" frames\r\n");
}

void signal_picture(void) {
    // "SHOT" and "VIEW". With two registers, no data can hit the breakpoint by chance.
    __asm__ volatile("move.l #0x53484f54,%%d0; move.l #0x56494557,%%d1; moveq #0,%%d0"
                     :
                     :
                     : "d0", "d1", "cc");
}
