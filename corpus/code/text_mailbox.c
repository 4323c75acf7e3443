// A command is a string, whose first byte also says that there is one.
#include <stdatomic.h>
#include <string.h>

static volatile char command[16];
static atomic_int sleeping;

int post_stop(void) {
    strcpy((char *)command, "stop"); // STORE
    // FENCE
    return atomic_load(&sleeping); // LOAD
}

int has_command(void) {
    return command[0] != 0;
}

int may_sleep(void) {
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    // FENCE
    return strcmp((const char *)command, "stop") != 0; // LOAD
}
