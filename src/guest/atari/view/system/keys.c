#include "system/keys.h"

#include "system/bytes.h"
#include "system/clock.h"
#include "system/options.h"
#include "system/tos.h"

#define KEYBOARD_CONTROL (*(volatile uint8_t *)0xfffffc00)
#define KEYBOARD_VECTOR (*(void (*volatile *)(void))0x118)
#define MFP_ENABLE_B (*(volatile uint8_t *)0xfffffa09)
#define MFP_MASK_B (*(volatile uint8_t *)0xfffffa15)
#define MFP_VECTOR_BASE (*(volatile uint8_t *)0xfffffa17)

enum { RELEASED = 0x80, FIRST_PACKET = 0xf6 };
// In milliseconds.
enum { REPEAT_DELAY = 300, REPEAT_INTERVAL = 60 };

// TOS knows the keyboard's language, so its character decides where there is one. The scancodes
// are those of a British or American keyboard.
static const struct {
    uint8_t scancode;
    char character;
    Key key;
} KEYS[] = {
    {0x4b, 0, KEY_LEFT},      {0x4d, 0, KEY_RIGHT},       {0x48, 0, KEY_UP},
    {0x50, 0, KEY_DOWN},      {0x4e, '+', KEY_CLOSER},    {0x0d, '=', KEY_CLOSER},
    {0x4a, '-', KEY_FARTHER}, {0x0c, '-', KEY_FARTHER},   {0x39, ' ', KEY_TURN},
    {0x2e, 'c', KEY_CAMERA},  {0x11, 'w', KEY_WIREFRAME}, {0x31, 'n', KEY_NEXT},
    {0x23, 'h', KEY_HELP},    {0x62, 0, KEY_HELP},        {0x10, 'q', KEY_QUIT},
    {0x01, 0x1b, KEY_QUIT},
};

// The interrupt writes to the queue, and next_key reads it. Both places wrap round with their type.
static volatile uint8_t queue[256], queue_end;
static uint8_t queue_start;
static volatile uint8_t held;
static uint32_t repeats_at;
static void (*their_handler)(void);

// In start.s. It calls receive_from_keyboard.
void on_keyboard(void);

// TOS would repeat a key by the machine's time, in which a tap can last for seconds.
static bool asks_tos(void) {
    return has_rom() && !options.hurries_drawing;
}

void open_keyboard(void) {
    enum { INTERRUPT_ON_RECEIPT = 0x96, KEYBOARD_BIT = 1 << 6, USUAL_VECTORS = 0x40 };
    if (asks_tos()) {
        return;
    }
    their_handler = KEYBOARD_VECTOR;
    KEYBOARD_VECTOR = on_keyboard;
    MFP_VECTOR_BASE = USUAL_VECTORS;
    MFP_ENABLE_B |= KEYBOARD_BIT;
    MFP_MASK_B |= KEYBOARD_BIT;
    KEYBOARD_CONTROL = INTERRUPT_ON_RECEIPT;
}

void close_keyboard(void) {
    if (!asks_tos()) {
        KEYBOARD_VECTOR = their_handler;
    }
}

void receive_from_keyboard(int byte) {
    // The mouse, the clock and the joysticks send packets, whose bytes are no keys.
    static const uint8_t PACKET_LENGTHS[] = {7, 5, 2, 2, 2, 2, 6, 2, 1, 1};
    static uint8_t to_skip;

    if (to_skip > 0) {
        to_skip--;
    } else if (byte >= FIRST_PACKET) {
        to_skip = PACKET_LENGTHS[byte - FIRST_PACKET];
    } else if (byte & RELEASED) {
        held = 0;
    } else {
        queue[queue_end++] = held = byte;
    }
}

static Key key_for(uint8_t scancode, char character) {
    if (character >= 'A' && character <= 'Z') {
        character += 'a' - 'A';
    }
    for (int n = 0; n < COUNT(KEYS); n++) {
        if (character ? KEYS[n].character == character : KEYS[n].scancode == scancode) {
            return KEYS[n].key;
        }
    }
    return scancode || character ? KEY_OTHER : KEY_NONE;
}

Key next_key(void) {
    if (asks_tos()) {
        uint32_t code = read_tos_key();
        return code ? key_for(code >> 16, code) : KEY_NONE;
    }
    if (queue_start != queue_end) {
        repeats_at = now + REPEAT_DELAY;
        return key_for(queue[queue_start++], 0);
    }
    if (held && now >= repeats_at) {
        repeats_at += REPEAT_INTERVAL;
        Key key = key_for(held, 0);
        bool moves_the_view = key >= KEY_LEFT && key <= KEY_FARTHER;
        return moves_the_view ? key : KEY_NONE;
    }
    return KEY_NONE;
}
