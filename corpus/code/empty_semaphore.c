// A `sem_trywait` that fails is only a load.
#include <semaphore.h>
#include <stdatomic.h>

static atomic_int idle;
static sem_t jobs;

int take(void) {
    atomic_store_explicit(&idle, 1, memory_order_release); // STORE
    // FENCE
    return sem_trywait(&jobs); // LOAD
}

int give(void) {
    sem_post(&jobs);
    return atomic_load(&idle);
}
