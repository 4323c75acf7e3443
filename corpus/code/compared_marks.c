// The collector compares all marks with zero in one call.
// no witness
#include <pthread.h>
#include <string.h>

static volatile int collecting, marks[2];
static const int none[2];
static int entered;

static void *mutator(void *unused) {
    __atomic_store_n(&marks[1], 1, __ATOMIC_SEQ_CST);
    entered = !collecting;
    return unused;
}

int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, mutator, NULL);
    collecting = 1; // STORE
    // FENCE
    int order = memcmp((const void *)marks, none, sizeof none); // LOAD
    pthread_join(thread, NULL);
    return order;
}
