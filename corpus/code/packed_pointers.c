// One flag is found by its distance from another object, and one by its address divided by 8.
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

static struct { intptr_t distance; uintptr_t eighth; } table;

static void *sleeper(void *unused) {
    atomic_store((atomic_long *)(table.eighth * 8), 1);
    return (void *)atomic_load((atomic_long *)((char *)&table + table.distance));
}

// no witness
int main(void) {
    atomic_long *ready = calloc(1, 8), *sleeping = calloc(1, 8);
    table.distance = (char *)ready - (char *)&table;
    table.eighth = (uintptr_t)sleeping / 8;
    pthread_t thread;
    pthread_create(&thread, NULL, sleeper, NULL);
    atomic_store_explicit(ready, 1, memory_order_release); // STORE
    // FENCE
    return atomic_load(sleeping); // LOAD
}
