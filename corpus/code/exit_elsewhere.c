// The exit handler runs on the thread that calls `exit`.
// unknown: `on_exit_close` runs at this exit
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_int closed, waiting;

static void *waiter(void *unused) {
    atomic_store(&waiting, 1);
    return atomic_load(&closed) ? unused : NULL;
}

static void on_exit_close(void) {
    atomic_store_explicit(&closed, 1, memory_order_release);
    atomic_load(&waiting);
}

static void *quit(void *unused) {
    exit(0);
}

int main(void) {
    atexit(on_exit_close);
    pthread_t thread;
    pthread_create(&thread, NULL, waiter, NULL);
    pthread_create(&thread, NULL, quit, NULL);
    for (;;)
        pause();
}
