// The address of a global is published with a tag, which the compiler folds into one constant.
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

struct node {
    atomic_int removed, visited;
};

static struct node sentinel;
static _Atomic uintptr_t head;

static void *visit(void *unused) {
    struct node *node = (struct node *)(head & ~(uintptr_t)1);
    if (!node)
        return unused;
    atomic_store(&node->visited, 1);
    return atomic_load(&node->removed) ? unused : node;
}

int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, visit, NULL);
    head = (uintptr_t)&sentinel | 1;
    atomic_store_explicit(&sentinel.removed, 1, memory_order_release); // STORE
    // FENCE
    return atomic_load(&sentinel.visited); // LOAD
}
