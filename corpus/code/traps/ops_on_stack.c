// A callback reaches unseen code in a struct on the stack.
#include <stdatomic.h>
static atomic_int sleeping, posted;
struct ops { int (*ready)(void); }; void wait_until(struct ops *);
static int ready(void) { return atomic_load(&posted); } // LOAD
int post(void) { atomic_store(&posted, 1); return atomic_load(&sleeping); }
void rest(void) {
    struct ops ops; ops.ready = ready;
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    wait_until(&ops); atomic_thread_fence(memory_order_seq_cst);
}
