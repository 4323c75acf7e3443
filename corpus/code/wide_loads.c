// One plain load takes in several atomic members. One function is public only by its alias.
#include <emmintrin.h>
#include <stdatomic.h>
#include <stdint.h>

struct lock {
    atomic_char readers[16];
    atomic_int writing;
};

int read_lock(struct lock *lock, int reader) {
    atomic_store(&lock->readers[reader], 1);
    return !atomic_load(&lock->writing);
}

int write_lock_few(struct lock *lock) {
    atomic_store_explicit(&lock->writing, 1, memory_order_release); // STORE
    // FENCE
    return *(uint64_t *)lock->readers == 0; // LOAD
}

static int write_lock_sse(struct lock *lock) {
    atomic_store_explicit(&lock->writing, 1, memory_order_release); // STORE
    // FENCE
    __m128i readers = *(__m128i *)lock->readers; // LOAD
    return _mm_movemask_epi8(readers) == 0;
}

int write_lock(struct lock *lock) __attribute__((alias("write_lock_sse")));
