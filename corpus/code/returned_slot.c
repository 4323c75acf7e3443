// Readers get their slots from a static array, and hand them back as arguments.
#include <stdatomic.h>

struct slot { atomic_int active; };
static struct slot slots[8];
static atomic_int taken, closing;

struct slot *reader_register(void) { return &slots[atomic_fetch_add(&taken, 1)]; }

int reader_enter(struct slot *slot) {
    atomic_store_explicit(&slot->active, 1, memory_order_release); // STORE
    // FENCE
    return !atomic_load(&closing); // LOAD
}

void close_and_wait(void) {
    atomic_store(&closing, 1);
    for (int i = 0; i < 8; i++)
        while (atomic_load(&slots[i].active)) {}
}
