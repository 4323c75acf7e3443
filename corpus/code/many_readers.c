// More readers than are unrolled, each with its own slot and an argument on the heap.
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { READERS = 64 };

struct task {
    int slot;
};
static atomic_int reading[READERS], writing;

static void *reader(void *argument) {
    int slot = ((struct task *)argument)->slot;
    atomic_store_explicit(&reading[slot], 1, memory_order_relaxed); // STORE
    // FENCE
    long admitted = !atomic_load(&writing); // LOAD
    atomic_store_explicit(&reading[slot], 0, memory_order_release);
    return (void *)admitted;
}

static void *writer(void *unused) {
    atomic_store(&writing, 1);
    for (int i = 0; i < READERS; i++)
        while (atomic_load(&reading[i]))
            ;
    return NULL;
}

int main(void) {
    pthread_t threads[READERS], other;
    pthread_create(&other, NULL, writer, NULL);
    for (int i = 0; i < READERS; i++) {
        struct task *task = malloc(sizeof *task);
        task->slot = i;
        pthread_create(&threads[i], NULL, reader, task);
    }
    for (int i = 0; i < READERS; i++)
        pthread_join(threads[i], NULL);
    pthread_join(other, NULL);
}
