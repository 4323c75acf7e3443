// Each branch is taken only if a library call gives or stores the right value.
// no witness
#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static atomic_int closed, waiting;

static void *waiter(void *unused) {
    atomic_store(&waiting, 1);
    return atomic_load(&closed) ? unused : NULL;
}

static volatile int mode;

atomic_int *shared_setting(void);

int main(int count, char **words) {
    atomic_int *outside = shared_setting();
    pthread_t thread;
    pthread_create(&thread, NULL, waiter, NULL);
    time_t now = 0;
    time(&now);
    char line[64], pair[] = "a=b";
    fgets(line, sizeof line, stdin);
    *strchr(pair, '=') = 0;
    // FENCE
    sscanf(words[1], "%d", &mode);
    // FENCE
    if (sleep(1)) {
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
    if (line[count] == 'q') {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (pair[1] == 0) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (atomic_load(outside) == 7) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (mode) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
    if (pthread_tryjoin_np(thread, NULL)) {
        atomic_store_explicit(&closed, 1, memory_order_release); // STORE
        // FENCE
        return atomic_load(&waiting); // LOAD
    }
}
