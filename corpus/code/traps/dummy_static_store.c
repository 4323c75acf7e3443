// A seq_cst store to a static that nothing loads stands in for a fence.
#include <stdatomic.h>
static atomic_int sleeping, posted, dummy;
int post(void) { atomic_store(&posted, 1); return atomic_load(&sleeping); }
int rest(void) {
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    atomic_store(&dummy, 0);
    return atomic_load(&posted); // LOAD
}
