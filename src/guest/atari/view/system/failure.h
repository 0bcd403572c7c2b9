// Giving up on a scene from anywhere in its loading.
#pragma once

// Runs `work`. Returns NULL, or the message with which it failed.
const char *attempt(void (*work)(void));

// Ends the attempt that is under way.
_Noreturn void fail(const char *message);
