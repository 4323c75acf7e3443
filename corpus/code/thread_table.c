// Any number of threads take their start functions from a table.
#include <pthread.h>
#include <stdatomic.h>

static atomic_int work, asleep;

static void *producer(void *unused) {
    atomic_store_explicit(&work, 1, memory_order_release); // STORE
    // FENCE
    return (void *)(long)atomic_load(&asleep); // LOAD
}

static void *consumer(void *unused) {
    atomic_store(&asleep, 1);
    return (void *)(long)atomic_load(&work);
}

static void *(*roles[])(void *) = {producer, consumer};

int main(int count, char **arguments) {
    pthread_t thread;
    for (int i = 0; i <= count; i++)
        pthread_create(&thread, 0, roles[i % 2], 0);
}
