// Two states that only string functions touch.
// flags: --plain-races
#include <string.h>

static char left_state[8], right_state[8];

int left(void) {
    strcpy(left_state, "busy"); // STORE
    // FENCE
    return strcmp(right_state, "busy"); // LOAD
}

int right(void) {
    strcpy(right_state, "busy");
    __sync_synchronize();
    return strcmp(left_state, "busy");
}
