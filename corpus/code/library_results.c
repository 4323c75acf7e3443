// Each branch is taken only if a library call gives something other than 0.
// no witness
#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static atomic_int closed, waiting;

static void *waiter(void *unused) {
    atomic_store(&waiting, 1);
    return atomic_load(&closed) ? unused : NULL;
}

static volatile int mode;

int main(int count, char **words) {
    pthread_t thread;
    pthread_create(&thread, NULL, waiter, NULL);
    time_t now = 0;
    time(&now);
    sscanf(words[1], "%d", &mode);
    if (sleep(1)) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (pthread_tryjoin_np(thread, NULL)) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (atoi(words[2]) < 0) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (now) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (mode) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
}
