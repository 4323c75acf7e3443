// The hook comes from code that is not in view, so it is not the one function of its type that is.
// no witness
#include <pthread.h>
#include <stdatomic.h>

typedef void hook(void);
hook *find_hook(void);

static atomic_int ready, sleeping;

static void flush(void) { atomic_thread_fence(memory_order_seq_cst); }

static void *sleeper(void *unused) {
    atomic_store(&sleeping, 1);
    return atomic_load(&ready) ? unused : NULL;
}

int main(void) {
    hook *own = flush, *found = find_hook();
    pthread_t thread;
    pthread_create(&thread, NULL, sleeper, NULL);
    own();
    atomic_store_explicit(&ready, 1, memory_order_release); // STORE
    // FENCE
    found();
    return atomic_load(&sleeping); // LOAD
}
