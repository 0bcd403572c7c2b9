#include "system/tos.h"

#include "system/bytes.h"

#define SYSTEM_HEADER (*(volatile uint32_t *)0x4f2)
#define COOKIE_JAR (*(const uint32_t *volatile *)0x5a0)

// In start.s. A call is a struct of its number and its arguments, as TOS wants them on the stack.
int32_t gemdos(const void *call, int size);
int32_t xbios(const void *call, int size);

enum {
    CRAWCIN = 0x07,
    CCONIS = 0x0b,
    DGETDRV = 0x19,
    FSETDTA = 0x1a,
    FOPEN = 0x3d,
    FCLOSE = 0x3e,
    FREAD = 0x3f,
    FWRITE = 0x40,
    FSEEK = 0x42,
    PTERM = 0x4c,
    FSFIRST = 0x4e,
    FSNEXT = 0x4f,
};
enum { PHYSBASE = 2, GETREZ = 4, SETSCREEN = 5, VSETMODE = 88, VGETMONITOR = 89 };

typedef struct {
    int16_t number, argument;
} WordCall;

typedef struct {
    int16_t number;
    const void *pointer;
    int16_t argument;
} PointerCall;

typedef struct {
    int16_t number, handle;
    int32_t count;
    const void *bytes;
} TransferCall;

static int32_t gemdos_with_word(int number, int argument) {
    WordCall call = {number, argument};
    return gemdos(&call, sizeof call);
}

static int32_t gemdos_with_pointer(int number, const void *pointer, int argument) {
    PointerCall call = {number, pointer, argument};
    return gemdos(&call, sizeof call);
}

static int32_t xbios_with_word(int number, int argument) {
    WordCall call = {number, argument};
    return xbios(&call, sizeof call);
}

bool has_rom(void) {
    return SYSTEM_HEADER != 0;
}

uint32_t cookie(uint32_t id) {
    for (const uint32_t *entry = COOKIE_JAR; entry && entry[0] != 0; entry += 2) {
        if (entry[0] == id) {
            return entry[1];
        }
    }
    return 0;
}

int32_t open_file(const char *path, int mode) {
    return gemdos_with_pointer(FOPEN, path, mode);
}

int32_t read_file(int handle, void *bytes, int32_t count) {
    TransferCall call = {FREAD, handle, count, bytes};
    return gemdos(&call, sizeof call);
}

int32_t write_file(int handle, const void *bytes, int32_t count) {
    TransferCall call = {FWRITE, handle, count, bytes};
    return gemdos(&call, sizeof call);
}

int32_t seek_file(int handle, int from) {
    const int16_t call[] = {FSEEK, 0, 0, handle, from};
    return gemdos(call, sizeof call);
}

void close_file(int handle) {
    gemdos_with_word(FCLOSE, handle);
}

void read_start_of_file(const char *path, void *bytes, int32_t count) {
    int32_t handle = open_file(path, FOR_READING);
    if (handle >= 0) {
        read_file(handle, bytes, count);
        close_file(handle);
    }
}

void list_files(const char *pattern, void (*visit)(const Listing *, void *), void *context) {
    // Without a ROM, Hatari lists to address 0, over the exception vectors. The first 8 bytes
    // there can be neither written nor needed.
    enum { FIXED = 8 };
    uint8_t *const vectors = (uint8_t *)FIXED;
    uint8_t saved[sizeof(Listing) - FIXED];
    static Listing listing;

    memcpy(saved, vectors, sizeof saved);
    if (has_rom()) {
        gemdos_with_pointer(FSETDTA, &listing, 0);
    }
    int32_t error = gemdos_with_pointer(FSFIRST, pattern, 0);
    while (error == 0) {
        if (!has_rom()) {
            memcpy((uint8_t *)&listing + FIXED, vectors, sizeof saved);
        }
        visit(&listing, context);
        error = gemdos_with_word(FSNEXT, 0);
    }
    if (!has_rom()) {
        memcpy(vectors, saved, sizeof saved);
    }
}

int current_drive(void) {
    return has_rom() ? gemdos_with_word(DGETDRV, 0) : 'C' - 'A';
}

uint32_t read_tos_key(void) {
    return gemdos_with_word(CCONIS, 0) ? gemdos_with_word(CRAWCIN, 0) : 0;
}

int screen_resolution(void) {
    return (int16_t)xbios_with_word(GETREZ, 0);
}

void *screen_address(void) {
    return (void *)xbios_with_word(PHYSBASE, 0);
}

void set_screen_address(void *address) {
    enum { UNCHANGED = -1 };
    uint32_t bits = (uint32_t)address;
    const int16_t call[] = {SETSCREEN, UNCHANGED, UNCHANGED, bits >> 16,
                            bits,      UNCHANGED, UNCHANGED};
    xbios(call, sizeof call);
}

int falcon_monitor(void) {
    return (int16_t)xbios_with_word(VGETMONITOR, 0);
}

int set_falcon_mode(int mode) {
    return (int16_t)xbios_with_word(VSETMODE, mode);
}

void exit_program(int status) {
    // Hatari without a ROM runs on for a moment before it ends.
    gemdos_with_word(PTERM, status);
    for (;;) {
    }
}
