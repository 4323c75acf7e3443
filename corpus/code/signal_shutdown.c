// Only a signal leads to the code that shuts down.
// no witness
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

static volatile sig_atomic_t interrupted;
static atomic_int closing, working;

static void on_interrupt(int number) {
    interrupted = 1;
}

static void *worker(void *unused) {
    atomic_store(&working, 1);
    if (!atomic_load(&closing))
        puts("working");
    return unused;
}

int main(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGINT, on_interrupt);
    pthread_t thread;
    pthread_create(&thread, NULL, worker, NULL);
    while (!interrupted) {
    }
    atomic_store_explicit(&closing, 1, memory_order_release); // STORE
    // FENCE
    return atomic_load(&working); // LOAD
}
