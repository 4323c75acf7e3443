// The handler changes a variable of whichever thread it interrupts.
// unknown: a signal handler uses the thread-local `interrupted`
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

static atomic_int closed, waiting;

static void *waiter(void *unused) {
    atomic_store(&waiting, 1);
    return atomic_load(&closed) ? unused : NULL;
}

static _Thread_local volatile sig_atomic_t interrupted;

static void on_interrupt(int number) {
    interrupted = 1;
}

int main(void) {
    signal(SIGINT, on_interrupt);
    pthread_t thread;
    pthread_create(&thread, NULL, waiter, NULL);
    while (!interrupted) {
    }
    atomic_store_explicit(&closed, 1, memory_order_release);
    return atomic_load(&waiting);
}
