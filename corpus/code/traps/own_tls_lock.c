// Each thread holds its own thread-local mutex.
#include <pthread.h>
#include <stdatomic.h>
static __thread pthread_mutex_t mine = PTHREAD_MUTEX_INITIALIZER; static atomic_int flag[2];
int enter(int me) {
    pthread_mutex_lock(&mine);
    atomic_store_explicit(&flag[me], 1, memory_order_release); // STORE
    int r = atomic_load(&flag[1 - me]); // LOAD
    pthread_mutex_unlock(&mine); return r;
}
