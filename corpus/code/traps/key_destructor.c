// A thread's last store is followed by the destructor of its key.
// no witness
#include <pthread.h>
#include <stdatomic.h>
static atomic_int active = 1, waiting; static pthread_key_t key; static int wake;
static void leave(void *a) { wake = atomic_load(&waiting); } // LOAD
static void *worker(void *a) {
    pthread_setspecific(key, &key);
    atomic_store_explicit(&active, 0, memory_order_release); // STORE
    return 0;
}
int main(void) { pthread_key_create(&key, leave); pthread_t t; pthread_create(&t, 0, worker, 0); atomic_store(&waiting, 1); int r = atomic_load(&active); pthread_join(t, 0); return r; }
