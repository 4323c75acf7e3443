// A library hands out the function that has one side of the handshake.
#include <stdatomic.h>
static atomic_int sleeping, posted;

static int may_sleep(void) {
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    // FENCE
    return !posted; // LOAD
}
int post(void) { posted = 1; return sleeping; }
int (*idle_hook(void))(void) { return may_sleep; }
