// Each reader marks its own byte, and the writer looks at eight of them in one load.
#include <stdatomic.h>
#include <stdint.h>

static atomic_int writing;

int reader_enter(_Atomic uint8_t *mark) {
    atomic_store_explicit(mark, 1, memory_order_release); // STORE
    // FENCE
    return !atomic_load(&writing); // LOAD
}

int writer_enter(_Atomic uint64_t *marks) {
    atomic_store(&writing, 1);
    return atomic_load(marks) == 0;
}
