// A set-up function points a static pointer at the flag.
#include <stdatomic.h>
static atomic_int reader, writer; static atomic_int *mine;
void attach(void) { mine = &reader; }
int write_lock(void) { atomic_store(&writer, 1); return !atomic_load(&reader); }
int read_lock(void) {
    atomic_store_explicit(mine, 1, memory_order_release); // STORE
    return !atomic_load(&writer); // LOAD
}
