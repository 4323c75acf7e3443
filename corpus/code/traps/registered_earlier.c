// A callback is registered first, and a later call of the event loop runs it.
// no witness
#include <pthread.h>
#include <stdatomic.h>
static atomic_int sleeping, posted; static int seen;
void loop_on_idle(void (*)(void)); void loop_run_once(void);
static void idle(void) { seen = atomic_load(&posted); } // LOAD
static void *worker(void *a) { atomic_store(&posted, 1); return (void *)(long)atomic_load(&sleeping); }
int main(void) {
    loop_on_idle(idle); pthread_t t; pthread_create(&t, 0, worker, 0);
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    loop_run_once();
    pthread_join(t, 0); return 0;
}
