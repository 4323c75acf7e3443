// Plain flags, between two uses of a counter that could pass for a lock.
#include <pthread.h>
#include <stdatomic.h>

atomic_int arrived;
int x, y, saw_x, saw_y;

static void line_up(void) {
    atomic_fetch_add(&arrived, 1);
    while (atomic_load(&arrived) < 2) {}
}

static void *left(void *unused) {
    line_up();
    x = 1; // STORE
    // FENCE
    saw_y = y; // LOAD
    atomic_fetch_add(&arrived, 1);
    return 0;
}

int main(void) {
    pthread_t thread;
    pthread_create(&thread, 0, left, 0);
    line_up();
    y = 1;
    __sync_synchronize();
    saw_x = x;
    atomic_fetch_add(&arrived, 1);
    pthread_join(thread, 0);
}
