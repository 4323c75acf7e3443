// At most one of two threads passes, if each sees the other's flag.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

static atomic_int wants[2], passed;

static void *enter(void *argument) {
    long me = (long)argument;
    atomic_store_explicit(&wants[me], 1, memory_order_release);
    // FENCE
    int other = atomic_load(&wants[1 - me]);
    if (!other)
        assert(atomic_fetch_add(&passed, 1) == 0); // FAILS
    assert(other <= 1); // HOLDS
    return NULL;
}

int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, enter, (void *)1);
    enter(NULL);
    return pthread_join(thread, NULL);
}
