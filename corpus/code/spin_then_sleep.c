// A waiter spins for long before it says that it sleeps.
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    atomic_int ready, sleeping;
    sem_t wake;
    char name[16];
} event_t;

static void *wait_for(void *argument) {
    event_t *event = argument;
    for (int spins = 0; spins < 100000; spins++)
        if (atomic_load(&event->ready))
            return NULL;
    atomic_store_explicit(&event->sleeping, 1, memory_order_relaxed); // STORE
    // FENCE
    if (!atomic_load(&event->ready)) // LOAD
        sem_wait(&event->wake);
    puts(event->name);
    return NULL;
}

int main(int argc, char **argv) {
    event_t event;
    pthread_t waiter;
    memset(&event, 0, sizeof event);
    snprintf(event.name, sizeof event.name, "%s", argv[0]);
    sem_init(&event.wake, 0, 0);
    pthread_create(&waiter, NULL, wait_for, &event);
    atomic_store(&event.ready, 1);
    if (atomic_load(&event.sleeping))
        sem_post(&event.wake);
    pthread_join(waiter, NULL);
}
