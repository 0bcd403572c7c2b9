// The calls to TOS. Hatari without a ROM answers only those for files, and exit_program.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// What TOS tells a program about itself.
typedef struct {
    uint8_t *memory_start, *memory_end;
    uint8_t *text;
    uint32_t text_size;
    uint8_t *data;
    uint32_t data_size;
    uint8_t *bss;
    uint32_t bss_size;
    uint8_t unused[96];
    uint8_t command_length;
    char command[127];
} Basepage;

// A file as a folder lists it: TOS's disk transfer area.
typedef struct {
    uint8_t reserved[21];
    uint8_t attributes;
    uint16_t time, date;
    uint32_t size;
    char name[14];
} Listing;

enum { FOR_READING = 0, FOR_WRITING = 1 };
enum { FROM_START = 0, FROM_END = 2 };

bool has_rom(void);
// The value of a cookie, or 0 if there is none.
uint32_t cookie(uint32_t id);

// Negative results are errors.
int32_t open_file(const char *path, int mode);
int32_t read_file(int handle, void *bytes, int32_t count);
int32_t write_file(int handle, const void *bytes, int32_t count);
int32_t seek_file(int handle, int from);
void close_file(int handle);
// Leaves `bytes` alone if there is no such file.
void read_start_of_file(const char *path, void *bytes, int32_t count);

// Calls `visit` for each file that matches `pattern`.
void list_files(const char *pattern, void (*visit)(const Listing *, void *), void *context);
// 0 is A:.
int current_drive(void);

// The next key as its scancode << 16 | its character, or 0 if none is waiting.
uint32_t read_tos_key(void);

int screen_resolution(void);
void *screen_address(void);
void set_screen_address(void *address);
int falcon_monitor(void);
// Returns the mode before. A mode of -1 changes nothing.
int set_falcon_mode(int mode);

_Noreturn void exit_program(int status);
