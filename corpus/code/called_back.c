// The event loop is in a file that is not given.
// unknown: may call `on_close`
#include <pthread.h>
#include <stdatomic.h>

static atomic_int closed, waiting;

static void *waiter(void *unused) {
    atomic_store(&waiting, 1);
    return atomic_load(&closed) ? unused : NULL;
}

void run_event_loop(void);

int on_close(void) {
    atomic_store_explicit(&closed, 1, memory_order_release);
    return atomic_load(&waiting);
}

int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, waiter, NULL);
    run_event_loop();
}
