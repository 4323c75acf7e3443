// Threads are started through a table of platform functions.
#include <pthread.h>
#include <stdatomic.h>
static atomic_int sleeping, posted;
static struct { int (*spawn)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *); } os = {pthread_create};
static void *worker(void *a) { atomic_store(&posted, 1); return (void *)(long)atomic_load(&sleeping); }
int main(void) {
    pthread_t t; os.spawn(&t, 0, worker, 0);
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    int r = atomic_load(&posted); // LOAD
    pthread_join(t, 0); return r;
}
