// A thread registers once, and keeps a thread-local pointer to its slot.
#include <stdatomic.h>
static atomic_int readers[4], writer; static __thread atomic_int *mine;
void attach(int i) { mine = &readers[i]; }
int write_lock(int i) { atomic_store(&writer, 1); return !atomic_load(&readers[i]); }
int read_lock(void) {
    atomic_store_explicit(mine, 1, memory_order_release); // STORE
    return !atomic_load(&writer); // LOAD
}
