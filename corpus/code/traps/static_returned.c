// A library hands out the address of its static control block.
#include <stdatomic.h>
struct control { atomic_int busy, stop; };
static struct control control;
struct control *control_block(void) { return &control; }
int enter(void) {
    atomic_store_explicit(&control.busy, 1, memory_order_release); // STORE
    return !atomic_load(&control.stop); // LOAD
}
