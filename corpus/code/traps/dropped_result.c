// A callback is called through a pointer whose type drops its result.
#include <pthread.h>
#include <stdatomic.h>
static atomic_int left, right;
static int first;
static long enter(int *seen) {
    atomic_store_explicit(&left, 1, memory_order_release); // STORE
    // FENCE
    return *seen = atomic_load(&right); // LOAD
}
static void idle(int *seen) { *seen = 1; }
static void (*volatile callbacks[2])(int *) = { (void (*)(int *))enter, idle };
static void *run(void *unused) { callbacks[0](&first); return 0; }
int main(void) {
    pthread_t thread;
    pthread_create(&thread, 0, run, 0);
    atomic_store(&right, 1);
    int second = atomic_load(&left);
    pthread_join(thread, 0);
    return first + second == 0;
}
