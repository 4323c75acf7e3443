// A reader finds its slot through a thread-specific key.
#include <pthread.h>
#include <stdatomic.h>

struct slot { atomic_int active; };
static struct slot slots[8];
static atomic_int taken, closing;
static pthread_key_t key;

void reader_register(void) { pthread_setspecific(key, &slots[atomic_fetch_add(&taken, 1)]); }

int reader_enter(void) {
    struct slot *slot = pthread_getspecific(key);
    atomic_store_explicit(&slot->active, 1, memory_order_release); // STORE
    // FENCE
    return !atomic_load(&closing); // LOAD
}

void close_and_wait(void) {
    atomic_store(&closing, 1);
    for (int i = 0; i < 8; i++)
        while (atomic_load(&slots[i].active)) {}
}
